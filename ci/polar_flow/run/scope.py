"""How deeply a run checked, and what it leaves unchecked: for its files and for the console."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from polar_model.decoding.decoder import lacks_of
from polar_tb.core.check_config import BEHAVIOUR, EXACT, NODES
from polar_tb.core.outcome import CheckCounts, Outcome
from polar_tb.dut import Dut, depth

_NAMED = 4  # Of the most frequent changes of a cycle count.


def keys(
    duts: Sequence[Dut],
    not_applicable: Mapping[str, str] | None = None,
    tally: CheckCounts | None = None,
) -> dict[str, Any]:
    """With several tops, `check` is the least of their depths."""
    unchecked = [
        text for dut in duts for text in dut.checks.unchecked(lacks_of(dut.model), dut.is_timed)
    ]
    if tally and tally.unpredicted:
        frames = f"{tally.unpredicted:,} frames"
        unchecked.append(f"the data of {frames} that depend on the moved cycles of others")
    check = depth.least(*(dut.checks.depth for dut in duts))
    return {
        "check": check,
        "timing": None if check == BEHAVIOUR else duts[0].checks.timing,
        "unchecked": [*dict.fromkeys(unchecked)],
        "not_applicable": dict(not_applicable or {}),
    }


def lines(scope: Mapping[str, Any], tally: CheckCounts | None = None) -> Iterator[str]:
    """`scope` is what `keys` returned. A run that checks everything has nothing to add."""
    if scope["check"] != NODES or scope["unchecked"]:
        timing = f" TIMING={scope['timing']}" * (scope["timing"] not in (None, EXACT))
        yield f"CHECK={scope['check']}{timing} leaves unchecked: {'; '.join(scope['unchecked'])}"
    if tally and tally.excused:
        yield excused(tally.excused, tally.frames)
    if tally and tally.moved:
        counts = sorted(tally.moved.items(), key=lambda item: (-item[1], item[0]))
        named = [f"{cycles} in {frames:,}" for cycles, frames in counts[:_NAMED]]
        span = sorted(map(int, tally.moved))
        more = f", and others from {span[0]:+} to {span[-1]:+}" * (len(counts) > _NAMED)
        yield f"cycles moved, of frames that found the decoder empty: {', '.join(named)}{more}"
    elif tally and tally.timed and scope["timing"] != EXACT:
        yield f"cycles: {tally.timed:,} of {tally.frames:,} frames had just those of the model"


def excused(count: int, frames: int) -> str:
    share = f"{count:,} of {frames:,} frames ({100 * count / frames:.1f}%)"
    return f"{share} were excused: they differ from the model's only by the side of a tie"


def of_cycles_alone(outcomes: Sequence[Outcome]) -> Iterator[str]:
    """Say so if every test ran to its end, and only cycle counts were wrong."""
    failures = [failure for outcome in outcomes for failure in outcome.failures]
    whole = all(outcome.finished for outcome in outcomes)
    if failures and whole and all(one.field.startswith("cycles") for one in failures):
        some = any(outcome.tally.unpredicted for outcome in outcomes)
        data = "the data that could be compared" if some else "the data"
        yield f"Only cycles differ, and all {data} are right. TIMING=report would accept that."
