"""`polardv bench`: the speed of each way to run frames, as ratios within one run.

All ways take the same classes, drawn evenly from the whole sweep, on one core. They take turns in
short rounds, so that a change in the machine's load falls on all alike.
"""

import json
import tempfile
import time
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from polar_flow.build import Build
from polar_flow.console import say
from polar_flow.launch import RESULTS, run_job
from polar_model.nr.classes import class_map
from polar_model.nr.config import LINKS, NrConfig
from polar_tb.job import Job
from polar_tb.native.classes import check_class
from polar_tb.native.harness import Harness
from polar_tb.outcome import Mismatch
from polar_tb.stimulus import Stimulus
from polar_tb.tops import Options, load_top

FORMAT = 1
ROUNDS = 5
_PYUVM_SHARE = 4  # It runs every fourth frame.


def main(args: Namespace) -> int:
    top = load_top(args.top)
    settings = top.settings(args.parameters)
    model, design = top.model(settings), top.design(settings)
    make = Stimulus(model, args.seed, "bench")
    codes = _draw(make, max(args.frames or 2000, 2 * ROUNDS * _PYUVM_SHARE))
    traced, bare = (
        Build(top, design, fast=True, trace=on).ensure() / "native" for on in (True, False)
    )
    seconds, frames = Counter[str](), Counter[str]()
    with Harness(traced, model) as checking, Harness(bare, model) as running:
        ways: dict[str, Callable[[NrConfig], object]] = {
            "unchecked": lambda nr: running.run(make.noisy(nr)[0]),
            "checked": lambda nr: checking.check(make.noisy(nr)[0], 0),
            "whole class": lambda nr: check_class(checking, make, nr, 0),
        }
        try:
            for nr in codes:  # Fills the caches that stay full in a sweep.
                check_class(checking, make, nr, 0)
            for part in (codes[start::ROUNDS] for start in range(ROUNDS)):
                for name, way in ways.items():
                    began = time.perf_counter()
                    for nr in part:
                        way(NrConfig(nr.link, nr.a, nr.g))
                    seconds.update({name: time.perf_counter() - began})
                    frames[name] += len(part)
                seconds.update({"pyuvm": _pyuvm_seconds(args, make, part[::_PYUVM_SHARE])})
                frames["pyuvm"] += len(part[::_PYUVM_SHARE]) - 1
        except Mismatch as mismatch:
            say(f"FAIL: {mismatch}")
            return 1

    rates = {name: frames[name] / seconds[name] for name in frames}
    ratios = {
        f"{fast} / {slow}": rates[fast] / rates[slow]
        for fast in ("checked", "whole class")
        for slow in ("unchecked", "pyuvm")
    }
    if args.json:
        print(json.dumps({"format": FORMAT, "frames_a_second": rates, "ratios": ratios}))
    else:
        print(*(f"{name:24}{rate:7.0f} frames a second" for name, rate in rates.items()), sep="\n")
        print(*(f"{name:24}{ratio:7.2f}" for name, ratio in ratios.items()), sep="\n")
    return 0


def _draw(make: Stimulus, count: int) -> list[NrConfig]:
    sizes = np.array([len(class_map(link)) for link in LINKS])
    codes: list[NrConfig] = []
    while len(codes) < count:
        found = class_map(LINKS[make.rng.choice(len(LINKS), p=sizes / sizes.sum())])
        if make.takes(nr := found.example(make.below(len(found)))):
            codes.append(nr)
    return codes


def _pyuvm_seconds(args: Namespace, make: Stimulus, codes: Sequence[NrConfig]) -> float:
    """Time a test of all `codes`, less one of the first alone, so that start-up does not count."""
    lines, times = [make.noisy(nr)[0].line() for nr in codes], []
    with tempfile.TemporaryDirectory(prefix="polardv-") as scratch:
        vectors, folder = Path(scratch) / "frames.jsonl", Path(scratch) / "job"
        job = Job(
            args.top,
            args.parameters,
            "vectors",
            1,
            str(folder),
            options=Options(vectors=str(vectors)),
        )
        for some in lines, lines[:1]:
            vectors.write_text("\n".join(some))
            for failure in run_job(job).failures:
                raise Mismatch(failure)
            times += [
                float(case.attrib["time"])
                for case in ElementTree.parse(folder / RESULTS).iter("testcase")
            ]
    return times[0] - times[1]
