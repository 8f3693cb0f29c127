"""Synthesise each kernel at many sizes, and fit a model of its delay."""

from collections import defaultdict
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from polar_flow.run import in_threads
from polar_flow.studies.context import StudyContext
from polar_flow.util import out_folder
from polar_model.arithmetic import Arithmetic
from polar_model.crc import CRC6, NO_CRC
from polar_model.nr.config import NrConfig
from polar_model.nr.plain import Config, PlainConfig
from polar_model.unrolled import delays
from polar_model.unrolled.generator import tal_vardy
from polar_model.unrolled.model import MOST_LLRS, Unrolled
from polar_model.unrolled.netlist import Kernel
from polar_tb.core.outcome import write_json
from polar_tb.dut import BuildConfig

_WIDTHS = (6, 8), (4, 6), (8, 8), (6, 12)
_RUNS = {"rate1_spc": 32, "sorter": 16, "h": 4, "hard": 1}  # Other kernels get 8.
_MOST_CANDIDATES = 48  # A larger sorter takes a minute to synthesise, and is extrapolated.
_PLAIN = (32, CRC6), (128, CRC6), (128, NO_CRC), (1024, CRC6)
_5G = NrConfig("ul", 12, 26), NrConfig("dl", 40, 200)

_Sample = tuple[Kernel, int, int]  # With the two widths.


def run(context: StudyContext, out: Path) -> None:
    def depth(sample: _Sample) -> int:
        kernel, llr_w, pm_w = sample
        widths = {"POLAR_LLR_W": llr_w, "POLAR_PM_W": pm_w}
        design = BuildConfig(f"unrolled_{kernel.module}", kernel.parameters, widths)
        return int(context.synthesise(design)["longest_path"])

    path = out_folder.hold(out / delays.FILE.name)
    fits = {}
    print(f"{'kernel':12}{'runs':>5}{'gates':>10}{'rms error':>11}{'worst':>7}")
    for module, samples in sorted(_samples().items()):
        depths = in_threads(depth, samples)
        fits[module] = found = fit([delays.terms(*sample) for sample in samples], depths)
        span, errors = f"{min(depths)} to {max(depths)}", "{rms:11.1f}{worst:7.1f}".format(**found)
        print(f"{module:12}{len(samples):5}{span:>10}{errors}", flush=True)
    write_json(path, {"format": delays.FORMAT, "kernels": fits})
    print(f"wrote {path}; the generator reads {delays.FILE}")


def fit(rows: list[dict[str, float]], depths: list[int]) -> dict[str, Any]:
    terms = np.array([list(row.values()) for row in rows])
    weights = np.linalg.lstsq(terms, np.array(depths, float))[0].round(2) + 0.0
    errors = terms @ weights - depths
    return {
        "weights": dict(zip(rows[0], weights.tolist(), strict=True)),
        "runs": len(rows),
        "rms": round(float(np.sqrt((errors**2).mean())), 1),
        "worst": round(float(np.abs(errors).max()), 1),
    }


def _samples() -> dict[str, list[_Sample]]:
    """Take kernels from real decoders: the smallest of each shape, spread over all shapes."""
    plain = (tal_vardy.construct(n, n // 2, crc, 0) for n, crc in _PLAIN)
    codes: list[Config] = [*map(PlainConfig, plain), *_5G]
    shapes: dict[str, dict[tuple[float, ...], _Sample]] = defaultdict(dict)
    for config, size, widths in product(codes, (1, 2, 4, 8), _WIDTHS):
        if config.n * size <= MOST_LLRS:
            model = Unrolled(config, size, arithmetic=Arithmetic.fixed(*widths))
            for kernel in filter(_is_small, model.wiring.kernels):
                known, shape = shapes[kernel.module], tuple(delays.terms(kernel, *widths).values())
                if shape not in known or _bits(kernel) < _bits(known[shape][0]):
                    known[shape] = kernel, *widths
    chosen = {name: _spread(sorted(known), _RUNS.get(name, 8)) for name, known in shapes.items()}
    return {name: [shapes[name][shape] for shape in chosen[name]] for name in shapes}


def _is_small(kernel: Kernel) -> bool:
    count = kernel.parameters.get("Count")
    return not isinstance(count, int) or count <= _MOST_CANDIDATES


def _bits(kernel: Kernel) -> int:
    return sum(wire.bits for wire in (*kernel.reads, *kernel.outputs.values()))


def _spread(shapes: list[tuple[float, ...]], count: int) -> list[tuple[float, ...]]:
    """Choose each next shape as far as can be from those before it."""
    points = np.array(shapes) / np.maximum(np.ptp(shapes, axis=0), 1)
    chosen = [0]
    while len(chosen) < min(count, len(shapes)):
        distances = ((points[:, None] - points[chosen]) ** 2).sum(axis=2).min(axis=1)
        chosen.append(int(distances.argmax()))
    return [shapes[index] for index in chosen]
