"""Functional coverage of an unrolled decoder. Each node is its own hardware, with its own bins."""

from collections.abc import Callable, Iterator
from itertools import product

import numpy as np

from polar_model.unrolled.model import Unrolled
from polar_model.unrolled.tree import Kind
from polar_tb.coverage.common import COMMON, PASSING, STATUS
from polar_tb.coverage.covergroup import CoverGroup, CoverPoint, Cross
from polar_tb.coverage.fields import HEADER_FIELDS, LLR
from polar_tb.coverage.observed import ObservedFrame


def _slots(model: Unrolled, seen: ObservedFrame) -> Iterator[str]:
    for node, parents in zip(model.nodes, seen.trace["parent"].tolist(), strict=False):
        for to, by in enumerate(parents[: node.paths] if node.sorts else ()):
            yield f"{node}, slot {to} from {by}"


def _legal_slots(model: Unrolled) -> Iterator[str]:
    """Flips cost nothing to the best word of a Rate-1 node, so there no path overtakes another."""
    ordered = True
    for node in model.nodes:
        for to, by in product(range(node.paths * node.sorts), range(node.before)):
            if by <= to or not (ordered and node.kind == Kind.R1):
                yield f"{node}, slot {to} from {by}"
        ordered = node.sorts


def _values(model: Unrolled, seen: ObservedFrame) -> Iterator[str]:
    for node, record in zip(model.nodes, seen.trace, strict=False):
        sizes = np.abs(record["llr"][: node.before, : node.size])
        if not sizes.all():
            yield f"{node}, zero LLR"
        if sizes.max() == model.arithmetic.llr_max:
            yield f"{node}, saturated LLR"
        if len(set(record["path_metric"][: node.paths].tolist())) < node.paths:
            yield f"{node}, tied metrics"


def _legal_values(model: Unrolled) -> Iterator[str]:
    for node in model.nodes:
        cases = "zero LLR", "saturated LLR", *["tied metrics"] * (node.paths > 1)
        yield from (f"{node}, {case}" for case in cases)


def _passing(model: Unrolled, seen: ObservedFrame) -> list[str]:
    return [PASSING[min(seen.verdict["passing"], 2)]] * seen.decoded


def _later(test: Callable[[ObservedFrame], bool], *labels: str) -> CoverPoint[bool]:
    """Of the frames that follow another."""
    return CoverPoint(
        lambda _, seen: [test(seen)] * bool(seen.previous), (False, True), lambda on: labels[on]
    )


def _after_a_bubble(seen: ObservedFrame) -> bool:
    return bool(seen.previous and seen.arrived > seen.previous.arrived + 1)


_BEFORE = _later(_after_a_bubble, "after a frame", "after a bubble")
_HELD = _later(lambda seen: seen.held > 0, "LLRs flowing", "LLRs held back")
_RESULT = _later(lambda one: "result stall" in one.pauses, "result taken at once", "result stalled")
GROUPS = (
    *(group for group in COMMON if group.name in ("winner", "input", "reset")),
    CoverGroup("slot", CoverPoint(_slots, _legal_slots)),
    CoverGroup("value", CoverPoint(_values, _legal_values)),
    CoverGroup("crc", CoverPoint(_passing, PASSING)),
    CoverGroup("pauses", Cross(_BEFORE, _RESULT), Cross(_HELD, _RESULT)),
    CoverGroup("status", STATUS),
    CoverGroup("field", LLR, *(field.point for field in HEADER_FIELDS)),
)
