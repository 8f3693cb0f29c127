"""The signals of the trace port."""

from typing import Any

from polar_tb.uvm.agents.base import AgentConfig


class TraceConfig(AgentConfig):
    is_active = False
    valid: Any  # A bit for each lane,
    records: Any  # and a record.
