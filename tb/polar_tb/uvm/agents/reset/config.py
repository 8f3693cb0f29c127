"""The signals of the reset."""

from polar_tb.uvm.agents.base import AgentConfig


class ResetConfig(AgentConfig):
    """No reset that it drives is shorter than `reset_cycles`."""
