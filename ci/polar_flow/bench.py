"""`polardv bench`: the speed of each way to run frames, as ratios within one run.

All ways take the same classes, drawn evenly from the whole sweep, on one core. They take turns in
short rounds, so that a change in the machine's load falls on all alike. Frames are made before
the clock starts, except by `sweep`, which does all that a sweep does for a class.
"""

import json
import os
import tempfile
import time
from argparse import Namespace
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from polar_flow.build import Build
from polar_flow.console import say
from polar_flow.launch import RESULTS, run_job
from polar_model.nr.classes import class_map
from polar_model.nr.config import LINKS, NrConfig
from polar_tb.job import Job
from polar_tb.native.classes import check_classes
from polar_tb.native.harness import Harness
from polar_tb.outcome import Failure, Mismatch
from polar_tb.stimulus import Stimulus
from polar_tb.tops import Options, load_top
from polar_tb.transfer import Transfer

FORMAT = 1
ROUNDS = 10
_PYUVM_SHARE = 4  # It runs every fourth frame.


def main(args: Namespace) -> int:
    top = load_top(args.top)
    settings = top.settings(args.parameters)
    model, design = top.model(settings), top.design(settings)
    make = Stimulus(model, args.seed, "bench")
    count = max(args.frames or 3000, 2 * ROUNDS * _PYUVM_SHARE) // ROUNDS
    traced, bare = (
        Build(top, design, fast=True, trace=on).ensure() / "native" for on in (True, False)
    )
    Build(top, design).ensure()
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})  # The simulators inherit it.
    seconds, frames = defaultdict[str, float](float), Counter[str]()
    with Harness(traced, model) as checking, Harness(bare, model) as running:
        ways: dict[str, Callable[[list[NrConfig], list[Transfer]], Iterable[object]]] = {
            "unchecked": lambda _, transfers: running.run(transfers),
            "checked": lambda _, transfers: checking.check(transfers),
            "sweep": lambda codes, _: check_classes(checking, make, [replace(nr) for nr in codes]),
        }
        try:
            check_classes(checking, make, _draw(make, count))  # Warms up, on other classes.
            for _ in range(ROUNDS):
                codes = _draw(make, count)
                part = [make.noisy(nr)[0] for nr in codes]
                for name, way in ways.items():
                    began = time.perf_counter()
                    for verdict in way(codes, part):
                        if isinstance(verdict, Failure):
                            raise Mismatch(verdict)
                    seconds[name] += time.perf_counter() - began
                    frames[name] += len(part)
                some = part[::_PYUVM_SHARE]
                seconds["pyuvm"] += _pyuvm_seconds(args, some)
                frames["pyuvm"] += len(some) - 1
        except Mismatch as mismatch:
            say(f"FAIL: {mismatch}")
            return 1

    rates = {name: frames[name] / seconds[name] for name in frames}
    pairs = ("checked", "unchecked"), ("checked", "pyuvm"), ("sweep", "pyuvm")
    ratios = {f"{one} / {other}": rates[one] / rates[other] for one, other in pairs}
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


def _pyuvm_seconds(args: Namespace, transfers: Sequence[Transfer]) -> float:
    """Time a test of all frames, less one of the first alone, so that start-up does not count."""
    lines, times = [transfer.line() for transfer in transfers], []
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
