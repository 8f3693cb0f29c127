"""How deeply a decoder is checked, and what its declaration says for that."""

from collections.abc import Callable
from dataclasses import dataclass

DEPTHS = BEHAVIOUR, RESULTS, NODES = "behaviour", "results", "nodes"  # Of CHECK, the least first.
TIMINGS = EXACT, BOUNDED, REPORT = "exact", "bounded", "report"
SLACK = 8  # Cycles, for TIMING=bounded.

_UNCHECKED = {
    BEHAVIOUR: "which result a noisy frame gives, every node, and every cycle count",
    RESULTS: "every node, path metric and partial sum",
}


@dataclass(frozen=True)
class CheckConfig:
    depth: str = NODES
    timing: str = EXACT
    slack: int = SLACK
    in_order: bool = True  # Results leave in the order of their frames.
    timing_dependent: bool = False  # A result can depend on the frames around it.
    gap_db: float = 0.5  # The most that it may lose against the reference list decoder,
    crc_aided: bool = True  # whose CRC chooses among the paths if this one's does.
    # Turns an adapter's result, with the frame's configuration, into a result packet.
    read_result: Callable[[bytes, bytes], bytes] | None = None

    def unchecked(self, lacks: tuple[str, ...] = (), is_timed: bool = True) -> list[str]:
        """Return what a run that passes says nothing about."""
        found = [_UNCHECKED[self.depth]] if self.depth in _UNCHECKED else []
        if self.depth != BEHAVIOUR and (self.timing == REPORT or not is_timed):
            found.append("every cycle count")
        elif self.depth != BEHAVIOUR and self.timing == BOUNDED:
            found.append(f"delays of up to {self.slack} cycles, and how far frames overlap")
        return found + [f"the result's {', '.join(lacks)}"] * bool(lacks)
