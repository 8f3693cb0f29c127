"""What the model expects of one frame, and what the RTL did, in one form."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from polar_model.decoding.decoder import Decoder, Trace
from polar_tb.harness.cpp.process import Observation
from polar_tb.seq_lib import Frame


class Survivor(NamedTuple):
    slot: int
    parent: int
    metric: int


@dataclass(frozen=True)
class Side:
    name: str
    records: Trace
    cycles: list[int]  # Of the records. A model may know none.
    result: bytes | None

    def has(self, field: str) -> bool:
        return field in (self.records.dtype.names or ())

    def attempt(self, node: int) -> int:
        return int(self.records[node]["attempt"]) if self.has("attempt") else 0

    def survivors(self, node: int) -> list[Survivor]:
        if not self.has("path_metric") or node >= len(self.records):
            return []
        metrics = np.atleast_1d((record := self.records[node])["path_metric"])
        parents = np.atleast_1d(record["parent"]) if self.has("parent") else range(len(metrics))
        alive = np.flatnonzero(record["alive"]) if self.has("alive") else range(len(metrics))
        return [Survivor(int(slot), int(parents[slot]), int(metrics[slot])) for slot in alive]


def predicted(model: Decoder, frame: Frame, seen: Observation | None) -> Side:
    """With no run to go by, cycles count from the frame's last LLR beat."""
    due, start = model.predict(frame.config, frame.llrs), seen and seen.llrs[0].last
    return Side("expected", due.trace, [(start or 0) + at for at in due.record_cycles], due.result)


def observed(model: Decoder, seen: Observation) -> Side:
    cycles = seen.record_cycles[0]
    result = seen.results[0].data if seen.results else None
    return Side("observed", np.frombuffer(seen.records[0], model.trace_type), cycles, result)


def differing(sides: list[Side], node: int) -> list[str]:
    """Return the fields in which the sides differ at a node, in causal order."""
    if len(sides) < 2:
        return []
    if any(node >= len(side.records) for side in sides):
        return ["missing" if node < len(sides[0].records) else "extra"]
    want, got = (side.records[node] for side in sides)
    late = sides[0].cycles and sides[0].cycles[node] != sides[1].cycles[node]
    fields = [name for name in want.dtype.names if np.any(want[name] != got[name])]
    return fields + ["cycle"] * bool(late)


def node_count(sides: list[Side]) -> int:
    """A design that runs away is cut off a little after its last due node."""
    return min(max(len(side.records) for side in sides), len(sides[0].records) + 8)
