"""Sign-off's error rates: what the widths lose, and how often noise passes a CRC."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import hypot, inf, log, sqrt
from typing import Any, TypeVar

from polar_flow.flows.fer import gap, levels
from polar_flow.flows.fer.trial import ErrorCounter, Missing, Trial
from polar_flow.signoff.verdict import NOTHING, Verdict
from polar_model.decoding import error_rate
from polar_model.decoding.decoder import codes_of, lacks_of
from polar_model.decoding.error_rate import Point, Signal
from polar_model.nr.config import NrConfig
from polar_model.nr.plain import Config
from polar_tb.checking.statistics import Gap
from polar_tb.core.no_model import has_model
from polar_tb.core.outcome import Mismatch
from polar_tb.dut import Dut

_ERRORS, _NOISE_FRAMES = 100, 100_000
_GAP_ERRORS = 400
_MOST_ERRORS = 3200  # For a loss whose interval still contains the limit.
# A loss is looked at up to six times. With this many deviations each time, and not 1.645, the
# intervals together still miss it on each side only once in twenty.
LOOK_DEVIATIONS = 2.3
_SLOPE_RATIO = 4  # Of the error rates at the two points that give the slope.
_MOST_FRAMES = 10_000  # Of one point on the RTL.
# One of the middle, one with heavy repetition, and one with a rate near 1.
_CODES = NrConfig("dl", 140, 216), NrConfig("dl", 12, 1728), NrConfig("ul", 200, 216)
_ONE_OF_EACH_CRC = NrConfig("ul", 16, 64), NrConfig("ul", 32, 128), NrConfig("dl", 40, 108)
_DEVIATIONS = 3.3  # A right count lies farther out once in a thousand.

_Found = TypeVar("_Found")
_Measure = Callable[[Trial], Iterator[_Found]]


@dataclass(frozen=True)
class Loss:
    """Both arithmetics on the same frames, near one error rate."""

    config: Config
    floating: levels.Crossing
    fixed: Point
    spread: float  # Half the 90% interval of the loss, in dB.

    @property
    def db(self) -> float:
        return self.floating.loss(self.fixed)

    def __str__(self) -> str:
        errors = f"{self.fixed.frame_errors} errors against {self.floating.point.frame_errors}"
        loss = f"{self.db:+.3f} ± {self.spread:.3f} dB"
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


def of(dut: Dut, counter: ErrorCounter, most_db: float) -> dict[str, Any]:
    """Return each measurement by its field of `Evidence`."""
    modelled = has_model(dut.model)
    return {
        "losses": losses(dut, counter, most_db) if modelled else None,
        "gaps": None if modelled else gaps(dut, counter),
        "alarms": alarms(dut, counter),
    }


def losses(dut: Dut, counter: ErrorCounter, most_db: float) -> list[Loss] | None:
    """The errors of a point are doubled until its interval lies on one side of `most_db`."""

    def measure(trial: Trial) -> Iterator[Loss]:
        for crossing in levels.descend(counter, replace(trial, engine="floating"), _ERRORS)[1]:
            loss = _loss(counter, trial, crossing, errors := _ERRORS)
            while abs(abs(loss.db) - most_db) < loss.spread and errors < _MOST_ERRORS:
                loss = _loss(counter, trial, crossing, errors := 2 * errors)
            yield loss

    return _on_each(dut, _CODES, measure)


def _loss(counter: ErrorCounter, fixed: Trial, crossing: levels.Crossing, errors: int) -> Loss:
    """Both get the same frames, until each has made `errors` errors."""
    trials, snr_db = (replace(fixed, engine="floating"), fixed), crossing.point.snr_db
    frames = max(counter.point(trial, snr_db, errors).frames for trial in trials)
    exact, rounded = (counter.point(trial, snr_db, inf, frames) for trial in trials)
    higher = counter.point(trials[0], snr_db - log(_SLOPE_RATIO) / crossing.slope, errors)
    fall = log(higher.fer / exact.fer)
    floating = replace(crossing, point=exact, slope=fall / (snr_db - higher.snr_db))
    of_slope = sqrt(1 / higher.frame_errors + 1 / exact.frame_errors) / fall
    of_ratio = paired_deviation(*(counter.by_chunk(trial, snr_db, frames) for trial in trials))
    deviation = hypot(of_ratio / floating.slope, of_slope * floating.loss(rounded))
    return Loss(fixed.config, floating, rounded, LOOK_DEVIATIONS * deviation)


def paired_deviation(first: Sequence[int], second: Sequence[int]) -> float:
    """Return the standard error of log(sum(second) / sum(first)), for counts on the same chunks.

    This is the delta method. A frame that both lose adds next to nothing.
    """
    total_a, total_b = sum(first), sum(second)
    squares = sum((b / total_b - a / total_a) ** 2 for a, b in zip(first, second, strict=True))
    return sqrt(squares * len(first) / (len(first) - 1))


def gaps(dut: Dut, counter: ErrorCounter) -> list[tuple[Config, Gap]] | None:
    """With no model the RTL itself is measured, which is slower, so it stops at the first level."""

    def measure(trial: Trial) -> Iterator[tuple[Config, Gap]]:
        snrs = gap.snrs(counter, trial, _ERRORS, levels.LEVELS[0])
        points = [counter.point(trial, snr_db, _GAP_ERRORS, _MOST_FRAMES) for snr_db in snrs]
        yield trial.config, gap.measure(counter, trial, points)[0]

    return _on_each(dut, _CODES, measure)


def alarms(dut: Dut, counter: ErrorCounter) -> list[Alarms] | None:
    def measure(trial: Trial) -> Iterator[Alarms]:
        config, noise = trial.config, replace(trial, signal=Signal.NOISE)
        if config.code.check.crc.length and "crc_ok" not in lacks_of(trial.model):
            frames = _MOST_FRAMES if trial.engine == "rtl" else _NOISE_FRAMES
            point = counter.point(noise, error_rate.threshold(config), 4 * _ERRORS, frames)
            least, most = error_rate.alarm_range(trial.model, config)
            # Nothing says how few paths a decoder with no model tries.
            is_known = has_model(trial.model) and dut.checks.crc_aided
            yield Alarms(config, point, (least * is_known, most))

    return _on_each(dut, _ONE_OF_EACH_CRC, measure)


def judge_losses(found: Sequence[Loss] | None, most_db: float) -> Verdict:
    if not found:
        return NOTHING
    within = all(abs(loss.db) + loss.spread <= most_db for loss in found)
    return within, "; ".join(map(str, found))


def judge_gaps(found: Sequence[tuple[Config, Gap]] | None) -> Verdict:
    if not found:
        return NOTHING
    within = all(loss.is_shown and loss.db <= loss.allowed for _, loss in found)
    return within, "; ".join(f"{config}: {loss}" for config, loss in found)


def judge_alarms(found: Sequence[Alarms] | None) -> Verdict:
    if found is None:
        return NOTHING
    return all(one.agrees for one in found), "; ".join(map(str, found)) or "its code has no CRC"


def _on_each(dut: Dut, codes: Sequence[Config], measure: _Measure[_Found]) -> list[_Found] | None:
    """A decoder that takes none of the codes is measured on its own first few.

    Return None if counts are missing, or if the RTL fails a check, as it then does elsewhere.
    """
    own, engine = codes_of(model := dut.model), "fixed" if has_model(model) else "rtl"
    codes = [one for one in codes if own.takes(one) and not own.only] or own.examples()[
        : len(codes)
    ]
    try:
        return [found for config in codes for found in measure(Trial(dut, config, engine))]
    except (Missing, Mismatch):
        return None
