"""Draws a heatmap of a link's pairs: A upwards, G to the right on a logarithmic scale.

A pixel stands for many pairs and shows the worst of them, so one missing class is still seen.
"""

import base64
import io
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from polar_flow.flows.sweep.store import BEYOND_BUILD, NOT_RUN, LinkStanding
from polar_model.nr.classes import class_map
from polar_model.nr.config import PAYLOAD_RANGE, coded_range
from polar_model.util.arrays import Indices
from polar_tb.harness.cpp.class_check import FAILED

WIDTH, MAX_HEIGHT = 480, 340

# From the best to the worst.
STATES = {
    "covered": "#3f9b6b",
    "beyond this build": "#b9cde5",
    "not run": "#8a8f98",
    "failed": "#d1242f",
}
RAMP = ("#fdf1b8", "#7fcdbb", "#2c7fb8", "#101c5c")


@dataclass(frozen=True)
class Heatmap:
    """Two images as data addresses, and the ticks of their axes as (share of the axis, value)."""

    link: str
    coverage: str
    cycles: str
    max_cycles: int
    g_ticks: list[tuple[float, int]]
    a_ticks: list[tuple[float, int]]


def draw(standing: LinkStanding) -> Heatmap:
    link, sizes = standing.link, PAYLOAD_RANGE[standing.link]
    least, most = coded_range(link, sizes[0])[0], coded_range(link, sizes[-1])[-1]
    columns = np.geomspace(least, most, WIDTH, endpoint=False).astype(np.int64)
    rows = min(len(sizes), MAX_HEIGHT)
    state, cycles = np.zeros((2, rows, WIDTH), np.int64)  # 0 where no pair is legal.
    uncovered = [standing.cycles == code for code in (BEYOND_BUILD, NOT_RUN, FAILED)]
    severity = np.select(uncovered, [2, 3, 4], 1)
    for a in sizes:
        classes, g = class_map(link).row(a), coded_range(link, a)
        row = rows - 1 - (a - sizes[0]) * rows // len(sizes)
        for image, values in (state, severity[classes]), (cycles, standing.frame_cycles(a)):
            line = np.zeros(most + 1, np.int64)
            line[g.start : g.stop] = values
            image[row] = np.maximum(image[row], np.maximum.reduceat(line, columns))

    palette = np.array([[0, 0, 0, 0], *map(_colour, STATES.values())])
    stops = np.linspace(0, max(cycles.max(), 1), len(RAMP))
    ramp = np.array(list(map(_colour, RAMP)))
    shaded = np.stack([np.interp(cycles, stops, channel) for channel in ramp.T], axis=-1)
    shaded[cycles == 0] = 0
    powers = [g for g in 2 ** np.arange(5, 15) if least <= g <= most]
    step = 400 if len(sizes) > 400 else 40
    g_ticks = [(float(np.log(g / least) / np.log(most / least)), int(g)) for g in powers]
    a_ticks = [((a - sizes[0]) / len(sizes), a) for a in (sizes[0], *range(step, sizes[-1], step))]
    images = _address(palette[state]), _address(shaded)
    return Heatmap(link, *images, int(cycles.max()), g_ticks, a_ticks)


def _colour(text: str) -> list[int]:
    return [*bytes.fromhex(text[1:]), 255]


def _address(pixels: NDArray[np.float64] | Indices) -> str:
    data = io.BytesIO()
    Image.fromarray(pixels.astype(np.uint8)).save(data, "PNG")
    return "data:image/png;base64," + base64.b64encode(data.getvalue()).decode()
