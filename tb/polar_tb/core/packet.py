"""What a monitor reports."""

from typing import NamedTuple


class Packet(NamedTuple):
    """A packet that crossed a port, and when."""

    data: bytes
    offered: int  # The first cycle with tvalid,
    first: int  # the first handshake,
    last: int  # and the last.
    gaps: int = 0  # Cycles after `offered` without tvalid,
    stalls: int = 0  # and with tvalid but without tready.
    withdrawn: int | None = None  # The first cycle in which a stalled beat changed.
    waits: tuple[tuple[int, int], ...] = ()  # If known: each stalled beat, and when it was taken.
