"""The error rate of a decoder with no model, beside the reference's on the same frames."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf

from polar_flow.flows.fer import levels
from polar_flow.flows.fer.trial import ErrorCounter, Trial
from polar_model.decoding.error_rate import Point
from polar_tb.checking.statistics import Gap


def snrs(counter: ErrorCounter, trial: Trial, errors: int, *down_to: float) -> list[float]:
    """Return points of the reference's own curve. A faulty decoder's may never come down."""
    points, _ = levels.descend(counter, replace(trial, engine="reference"), errors, down_to)
    return [point.snr_db for point in points]


def measure(
    counter: ErrorCounter, trial: Trial, points: Sequence[Point]
) -> tuple[Gap, list[Point]]:
    """Return the gap over all of the RTL's `points`, and the reference's own.

    Only counts are stored, so the interval is the wider one of unrelated frames.
    """
    reference, allowed = replace(trial, engine="reference"), trial.dut.checks.gap_db
    same, louder = (
        [counter.point(reference, round(one.snr_db - less, 4), inf, one.frames) for one in points]
        for less in (0, allowed)
    )
    lost = [sum(one.frame_errors for one in curve) for curve in (points, same, louder)]
    frames = sum(one.frames for one in points)
    return Gap(allowed, frames, lost[0], lost[1], lost[2], lost[0] + lost[2]), same


def keys(loss: Gap) -> dict[str, object]:
    interval = [end if end < inf else None for end in loss.interval]
    gap = {"db": loss.db, "interval": interval, "allowed_db": loss.allowed}
    return {"passed": loss.is_shown, "gap": gap}


def verdict(loss: Gap, list_size: int) -> str:
    text = f"gap to the reference with L={list_size}: {loss}; allowed is {loss.allowed} dB"
    if loss.is_shown or loss.is_exceeded(at_the_end=True):
        return f"{'PASS' if loss.is_shown else 'FAIL'} {text}"
    more = "choose an SNR at which the curve falls, or more ERRORS"
    return f"FAIL {text}\nThese frames cannot tell whether that is met; {more}."
