"""Functional coverage of an unrolled decoder. Each node is its own hardware, with its own bins."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from polar_model.ports import Status
from polar_model.unrolled.model import Unrolled
from polar_model.unrolled.tree import Kind
from polar_tb.coverage import COMMON, PASSING, Group, Seen

_BEFORE = "after a frame", "after a bubble"
_HELD = "flowing", "held back"
_RESULT = "taken at once", "stalled"


def _slots(model: Unrolled, seen: Seen) -> Iterator[str]:
    for node, parents in zip(model.nodes, seen.trace["parent"].tolist(), strict=False):
        if node.sorts:
            yield from (
                f"{node}, slot {to} from {by}" for to, by in enumerate(parents[: node.paths])
            )


def _legal_slots(model: Unrolled) -> Iterator[str]:
    """Flips cost nothing to the best word of a Rate-1 node, so there no path overtakes another."""
    ordered = True
    for node in model.nodes:
        for to, by in product(range(node.paths * node.sorts), range(node.before)):
            if by <= to or not (ordered and node.kind == Kind.R1):
                yield f"{node}, slot {to} from {by}"
        ordered = node.sorts


def _values(model: Unrolled, seen: Seen) -> Iterator[str]:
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


def _passing(model: Unrolled, seen: Seen) -> list[str]:
    return [PASSING[min(seen.verdict["passing"], 2)]] * seen.decoded


def _pauses(model: Unrolled, seen: Seen) -> Iterator[str]:
    if seen.previous:
        bubble, stalled = seen.arrived > seen.previous.arrived + 1, "result stall" in seen.pauses
        yield f"{_BEFORE[bubble]}, result {_RESULT[stalled]}"
        yield f"LLRs {_HELD[seen.held > 0]}, result {_RESULT[stalled]}"


def _legal_pauses(model: Unrolled) -> list[str]:
    inputs = *_BEFORE, *(f"LLRs {state}" for state in _HELD)
    return [f"{first}, result {second}" for first, second in product(inputs, _RESULT)]


GROUPS = (
    *(group for group in COMMON if group.name in ("winner", "input", "reset")),
    Group("slot", _legal_slots, _slots),
    Group("value", _legal_values, _values),
    Group("crc", lambda _: PASSING, _passing),
    Group("pauses", _legal_pauses, _pauses),
    Group(
        "status",
        lambda model: [status.name for status in model.statuses],
        lambda _, seen: [Status(seen.verdict["status"]).name],
    ),
)
