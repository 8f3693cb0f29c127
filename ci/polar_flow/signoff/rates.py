"""Sign-off's error rates: what the widths lose, and how often noise passes a CRC."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf, sqrt
from typing import TypeVar

from polar_flow.fer import levels
from polar_flow.fer.trial import Counter, Missing, Trial
from polar_flow.signoff.verdict import NOTHING, Verdict
from polar_model import error_rate
from polar_model.decoder import OneCode
from polar_model.error_rate import Point, Signal
from polar_model.nr.config import NrConfig
from polar_model.plain import Config
from polar_tb.tops import Top

MAX_LOSS_DB = 0.1
_ERRORS, _NOISE_FRAMES = 100, 100_000
_MORE_ERRORS = 400  # For a loss that is near the limit or beyond it, where noise would decide.
# One of the middle, one with heavy repetition, and one with a rate near 1.
_CODES = NrConfig("dl", 140, 216), NrConfig("dl", 12, 1728), NrConfig("ul", 200, 216)
_ONE_OF_EACH_CRC = NrConfig("ul", 16, 64), NrConfig("ul", 32, 128), NrConfig("dl", 40, 108)
_DEVIATIONS = 3.3  # A right count lies farther out once in a thousand.

_Found = TypeVar("_Found")


@dataclass(frozen=True)
class Loss:
    """Both arithmetics on the same frames, near one error rate."""

    config: Config
    floating: levels.Crossing
    fixed: Point

    @property
    def db(self) -> float:
        return self.floating.loss(self.fixed)

    def __str__(self) -> str:
        spread = self.floating.spread(self.fixed)
        errors = f"{self.fixed.frame_errors} errors against {self.floating.point.frame_errors}"
        loss = f"{self.db:+.3f} ± {spread:.2f} dB"
        return f"{self.config} at {self.floating.level:.0e}: {loss}, {errors}"


@dataclass(frozen=True)
class Alarms:
    config: Config
    point: Point
    expected: tuple[float, float]  # The least and the most, a frame.

    @property
    def agrees(self) -> bool:
        least, most = (rate * self.point.frames for rate in self.expected)
        low, high = least - _DEVIATIONS * sqrt(least), most + _DEVIATIONS * sqrt(most) + 1
        return low <= self.point.frame_errors <= high

    def __str__(self) -> str:
        point, expected = self.point, dict.fromkeys(f"{rate:.2g}" for rate in self.expected)
        seen = f"{point.fer:.2g}" if point.frame_errors > 9 else f"under {point.interval[1]:.1e}"
        return f"CRC{self.config.code.check.crc.length} {seen} for {' to '.join(expected)}"


def losses(top: Top, counter: Counter) -> list[Loss] | None:
    def measure(trial: Trial) -> Iterator[Loss]:
        for crossing in levels.descend(counter, replace(trial, engine="floating"), _ERRORS)[1]:
            loss = _loss(counter, trial, crossing, _ERRORS)
            is_clear = abs(loss.db) <= MAX_LOSS_DB / 2
            yield loss if is_clear else _loss(counter, trial, crossing, _MORE_ERRORS)

    return _on_each(top, _CODES, measure)


def _loss(counter: Counter, fixed: Trial, crossing: levels.Crossing, errors: int) -> Loss:
    """Both get the same frames, until each has made `errors` errors."""
    trials, snr_db = (replace(fixed, engine="floating"), fixed), crossing.point.snr_db
    frames = max(counter.point(trial, snr_db, errors).frames for trial in trials)
    exact, rounded = (counter.point(trial, snr_db, inf, frames) for trial in trials)
    return Loss(fixed.config, replace(crossing, point=exact), rounded)


def alarms(top: Top, counter: Counter) -> list[Alarms] | None:
    def measure(trial: Trial) -> Iterator[Alarms]:
        config, noise = trial.config, replace(trial, signal=Signal.NOISE)
        if config.code.check.crc.length:
            point = counter.point(noise, error_rate.threshold(config), 4 * _ERRORS, _NOISE_FRAMES)
            yield Alarms(config, point, error_rate.alarm_range(trial.model, config))

    return _on_each(top, _ONE_OF_EACH_CRC, measure)


def judge_losses(found: Sequence[Loss] | None) -> Verdict:
    if not found:
        return NOTHING
    return all(abs(loss.db) <= MAX_LOSS_DB for loss in found), "; ".join(map(str, found))


def judge_alarms(found: Sequence[Alarms] | None) -> Verdict:
    if found is None:
        return NOTHING
    return all(one.agrees for one in found), "; ".join(map(str, found)) or "its code has no CRC"


def _on_each(
    top: Top, codes: Sequence[Config], measure: Callable[[Trial], Iterator[_Found]]
) -> list[_Found] | None:
    """A decoder of one code is measured on that. Return None if counts are missing."""
    model = top.model(top.settings({}))
    codes = [model.config] if isinstance(model, OneCode) else codes
    try:
        return [found for config in codes for found in measure(Trial(top.name, config))]
    except Missing:
        return None
