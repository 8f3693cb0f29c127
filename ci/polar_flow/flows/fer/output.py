"""Curves as a table, as CSV, as JSON and as a plot."""

import csv
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from polar_model.decoding.error_rate import Point
from polar_tb.core.outcome import write_json

FORMAT = 1
FILES = "fer.csv", "fer.json", "fer.png"

Curves = Mapping[str, Sequence[Point]]


def record(point: Point) -> dict[str, Any]:
    return asdict(point) | {"fer": point.fer, "interval": point.interval}


def table(points: Sequence[Point], rate: str) -> str:
    lines = [f"{'Eb/N0':>6}{'frames':>12}{'errors':>8}{rate:>13}   95% interval"]
    for point in points:
        low, high = point.interval
        counts = f"{point.snr_db:6.2f}{point.frames:12,}{point.frame_errors:8}"
        lines.append(f"{counts}{point.fer:13.2e}   {low:.2e} to {high:.2e}")
    return "\n".join(lines)


def write(out: Path, panels: Mapping[str, Curves], rate: str, **more: object) -> None:
    """A panel is one code, with a curve for each decoder."""
    rows = [
        {"code": code, "decoder": decoder, **record(point)}
        for code, curves in panels.items()
        for decoder, points in curves.items()
        for point in points
    ]
    write_json(out / "fer.json", {"format": FORMAT, "rate": rate, **more, "points": rows})
    with (out / "fer.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["format", *[*rows[0]][:-1], "low", "high"])
        writer.writerows([FORMAT, *[*row.values()][:-1], *row["interval"]] for row in rows)
    plot(out / "fer.png", panels, rate)


def plot(path: Path, panels: Mapping[str, Curves], rate: str = "FER") -> None:
    """Bars are 95% intervals. A point with no error shows its upper bound as an arrow."""
    from matplotlib.figure import Figure

    columns = min(len(panels), 3)
    rows = -(-len(panels) // columns)
    figure = Figure((4.4 * columns, 3.6 * rows), layout="constrained")
    for index, (title, curves) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(rows, columns, index, yscale="log")
        axes.set(title=title, xlabel="Eb/N0 over the payload bits, dB", ylabel=rate)
        for (name, curve), marker in zip(curves.items(), "os^Dv" * len(curves), strict=False):
            points = sorted(curve, key=lambda point: point.snr_db)
            shown = [point.fer or point.interval[1] for point in points]
            bars = [
                (
                    max(y - point.interval[0], 0) if point.fer else y / 2,
                    max(point.interval[1] - y, 0),
                )
                for point, y in zip(points, shown, strict=True)
            ]
            snrs, bounds = [point.snr_db for point in points], [not point.fer for point in points]
            style: dict[str, Any] = {"marker": marker, "markersize": 4, "linewidth": 1}
            axes.errorbar(snrs, shown, np.transpose(bars), uplims=bounds, label=name, **style)
        axes.grid(which="both", alpha=0.3)
        axes.legend(fontsize="small")
    figure.savefig(path, dpi=90, metadata={"Software": None})
