"""What the trace monitor reports."""

from typing import NamedTuple


class TraceItem(NamedTuple):
    record: bytes
    cycle: int
