"""Where a curve reaches an error rate, and how far another lies from it there."""

import csv
from dataclasses import dataclass
from itertools import pairwise
from math import log, sqrt
from pathlib import Path

from polar_flow.flows.fer.trial import ErrorCounter, Trial
from polar_model.decoding.error_rate import Point, threshold
from polar_model.errors import InputError
from polar_model.formats.text import read_lines
from polar_model.nr.config import NrConfig

LEVELS = 1e-2, 1e-3
_GRID_DB = 0.05
_NEAR = 1.6  # A point within this factor of a level stands for it.
_COLUMNS = "link", "A", "G", "snr_db", "frames", "frame_errors"


@dataclass(frozen=True)
class Crossing:
    """A point near an error rate, and how fast the logarithm of the rate falls there, per dB."""

    level: float
    point: Point
    slope: float

    @property
    def snr_db(self) -> float:
        return self.point.snr_db + log(self.point.fer / self.level) / self.slope

    def loss(self, other: Point) -> float:
        """Return how many dB later another decoder gets there, from its point at the same SNR."""
        rate = other.fer or other.interval[1]
        return log(rate / self.point.fer) / self.slope

    def spread(self, other: Point) -> float:
        """Half the 95% interval of that loss. It is less if both saw the same frames."""
        return 1.96 * sqrt(1 / self.point.frame_errors + 1 / (other.frame_errors or 1)) / self.slope


def descend(
    counter: ErrorCounter, trial: Trial, errors: int, levels: tuple[float, ...] = LEVELS
) -> tuple[list[Point], list[Crossing]]:
    """Go down the curve from the code's threshold, aiming each point at the next level.

    Only the point that is taken for a level gets all `errors`; those on the way get a third.
    """
    config = trial.config
    start = threshold(config, trial.over)
    points = [counter.point(trial, _on_grid(start + step), errors) for step in (-0.4, 0)]
    crossings = []
    for level in levels:
        for _ in range(16):
            last, slope = points[-1], _slope(points)
            if level / _NEAR <= last.fer <= level * _NEAR or not last.frame_errors:
                break
            step = min(log(last.fer / level), 2.5) / slope * 0.8  # The curve steepens.
            snr_db = _on_grid(last.snr_db + min(step, 1))
            points.append(counter.point(trial, snr_db, -(-errors // 3)))
        points[-1] = counter.point(trial, points[-1].snr_db, errors)
        if not level / _NEAR**2 <= points[-1].fer <= level * _NEAR**2:
            raise InputError(f"no SNR was found at which {config} has a FER near {level:g}")
        crossings.append(Crossing(level, points[-1], _slope(points)))
    return sorted(set(points), key=lambda point: point.snr_db), crossings


def _on_grid(snr_db: float) -> float:
    return round(round(snr_db / _GRID_DB) * _GRID_DB, 2)


def _slope(points: list[Point]) -> float:
    """From the last point to the nearest that is far enough above it for noise not to matter."""
    last = points[-1]
    above = [one for one in points if one.fer > 2.5 * last.fer] or points[:1]
    other = max(above, key=lambda one: one.snr_db)
    if not last.frame_errors or other.snr_db >= last.snr_db:
        return 1
    return max(log(other.fer / last.fer) / (last.snr_db - other.snr_db), 0.3)


def crossing(points: list[Point], level: float) -> Crossing:
    """Of a given curve: at its point nearest to the level, with the slope towards the level."""
    ordered = sorted((one for one in points if one.frame_errors), key=lambda one: one.snr_db)
    pairs = [(a, b) for a, b in pairwise(ordered) if a.fer > b.fer and a.snr_db < b.snr_db]
    if not pairs or not pairs[-1][1].fer / _NEAR <= level <= pairs[0][0].fer * _NEAR:
        raise InputError(f"a reference curve does not come near a FER of {level:g}")
    low, high = next(((a, b) for a, b in pairs if b.fer <= level), pairs[-1])
    nearest = min(low, high, key=lambda one: abs(log(one.fer / level)))
    return Crossing(level, nearest, log(low.fer / high.fer) / (high.snr_db - low.snr_db))


def read_curves(path: Path) -> dict[NrConfig, list[Point]]:
    """Read a CSV file of other decoders' points. Further columns are ignored."""
    lines = [(n, line) for n, line in read_lines(path) if line.strip(" \t,;")]
    lines = [(n, line) for n, line in lines if not line.lower().startswith(("sep=", "#"))]
    delimiter = max(",;\t", key=lines[0][1].count) if lines else ","
    rows = csv.reader((line for _, line in lines), delimiter=delimiter, skipinitialspace=True)
    curves: dict[NrConfig, list[Point]] = {}
    number = 1
    try:
        names = [name.strip().lower() for name in next(rows, [])]
        if missing := [name for name in _COLUMNS if name.lower() not in names]:
            raise InputError(f"the header line has no column {missing[0]}")
        for (number, _), row in zip(lines[1:], rows, strict=False):  # noqa: B007
            link, a, g, snr, *counts = (row[names.index(n.lower())].strip() for n in _COLUMNS)
            if not all(cell.isdecimal() for cell in (a, g, *counts)):
                raise InputError("sizes and counts must be digits alone, with no separator")
            point = Point(float(snr.replace(",", ".")), *map(int, counts))
            if point.frames < max(point.frame_errors, 1) or not abs(point.snr_db) < 100:
                raise InputError(
                    "a row needs an SNR in dB, at least one frame, and no more errors than frames"
                )
            curves.setdefault(NrConfig(link.lower(), int(a), int(g)), []).append(point)
    except (ValueError, IndexError, OverflowError, csv.Error) as error:
        reason = "a cell is missing" if isinstance(error, IndexError) else error
        raise InputError(f"{path}, line {number}: {reason}") from None
    if not curves:
        raise InputError(f"{path} holds no points")
    return curves
