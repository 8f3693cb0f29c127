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
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from polar_flow.build import Build
from polar_flow.console import say
from polar_flow.launch import RESULTS, run_job
from polar_model.decoder import OneCode
from polar_model.nr.classes import class_map
from polar_model.nr.config import LINKS, NrConfig
from polar_tb.job import Job
from polar_tb.native.classes import check_classes
from polar_tb.native.harness import BATCH, Harness
from polar_tb.outcome import Failure, Mismatch
from polar_tb.stimulus import Stimulus
from polar_tb.tops import Options, load_top
from polar_tb.transfer import Transfer

FORMAT = 1
ROUNDS = 10
_PYUVM_SHARE = 4  # It runs every fourth frame.


def main(args: Namespace) -> int:
    try:
        with ExitStack() as stack:
            rigs = [_Rig(stack, args.top, args.parameters, args.seed, full=not args.against)]
            if args.against:
                rigs.append(_Rig(stack, args.against, {}, args.seed, full=False))
            os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})  # The simulators inherit it.
            count = max(args.frames or 3000, 2 * ROUNDS * _PYUVM_SHARE) // ROUNDS
            for rig in rigs:
                rig.start(count)
            for _, rig in product(range(ROUNDS), rigs):
                rig.round(count)
    except Mismatch as mismatch:
        say(f"FAIL: {mismatch}")
        return 1

    rates = rigs[0].rates(rigs[0].frames)
    if args.against:
        own, other = (rig.rates(rig.cycles) for rig in rigs)
        ratios = {f"{way} cycles / {args.against}'s": own[way] / other[way] for way in own}
    else:
        pairs = ("checked", "unchecked"), ("checked", "pyuvm"), ("sweep", "pyuvm")
        ratios = {f"{one} / {other}": rates[one] / rates[other] for one, other in pairs}
    if args.json:
        print(json.dumps({"format": FORMAT, "frames_a_second": rates, "ratios": ratios}))
    else:
        print(*(f"{name:32}{rate:7.0f} frames a second" for name, rate in rates.items()), sep="\n")
        print(*(f"{name:32}{ratio:7.2f}" for name, ratio in ratios.items()), sep="\n")
    return 0


class _Rig:
    """One top's ways to run frames, and what each has done. Without `full`, checked and pyuvm."""

    def __init__(
        self, stack: ExitStack, name: str, chosen: dict[str, str], seed: int, full: bool
    ) -> None:
        top, self.stack = load_top(name), stack
        settings = top.settings(chosen)
        self.make, design = Stimulus(top.model(settings), seed, "bench"), top.design(settings)
        self.job = Job(name, chosen, "vectors", 1, "")
        traces = (True, False) if full else (True,)
        self.programs = [Build(top, design, fast=True, trace=on).ensure() for on in traces]
        Build(top, design).ensure()
        self.seconds = defaultdict[str, float](float)
        self.frames, self.cycles = Counter[str](), Counter[str]()

    def start(self, count: int) -> None:
        self.checking, *self.bare = (
            self.stack.enter_context(Harness(folder / "native", self.make.model))
            for folder in self.programs
        )
        check_classes(self.job.top, self.checking, self.make, _draw(self.make, count))  # Warms up.

    def round(self, count: int) -> None:
        codes, make = _draw(self.make, count), self.make
        transfers = [make.noisy(nr)[0] for nr in codes]
        with self._timed("checked", count):
            entries = list(self.checking.passing(transfers))
        ends = [entry.result.last for entry in entries if entry.result]
        self.cycles["checked"] += sum(max(ends[at : at + BATCH]) for at in range(0, count, BATCH))
        for bare in self.bare:
            with self._timed("unchecked", count):
                list(bare.run(transfers))
            with self._timed("sweep", count):
                fresh = [replace(nr) for nr in codes]
                for verdict in check_classes(self.job.top, self.checking, make, fresh):
                    if isinstance(verdict, Failure):
                        raise Mismatch(verdict)
        some = transfers[::_PYUVM_SHARE]
        for sign, part in (1, some), (-1, some[:1]):  # So that start-up does not count.
            seconds, cycles = _pyuvm(self.job, part)
            self.seconds["pyuvm"] += sign * seconds
            self.frames["pyuvm"] += sign * len(part)
            self.cycles["pyuvm"] += sign * cycles

    def rates(self, counts: Counter[str]) -> dict[str, float]:
        return {way: count / self.seconds[way] for way, count in counts.items()}

    @contextmanager
    def _timed(self, way: str, frames: int) -> Iterator[None]:
        began = time.perf_counter()
        yield
        self.seconds[way] += time.perf_counter() - began
        self.frames[way] += frames


def _draw(make: Stimulus, count: int) -> list[Any]:
    if isinstance(make.model, OneCode):
        return [make.model.config] * count
    sizes = np.array([len(class_map(link)) for link in LINKS])
    codes: list[NrConfig] = []
    while len(codes) < count:
        found = class_map(LINKS[make.rng.choice(len(LINKS), p=sizes / sizes.sum())])
        if make.takes(nr := found.example(make.below(len(found)))):
            codes.append(nr)
    return codes


def _pyuvm(job: Job, transfers: Sequence[Transfer]) -> tuple[float, int]:
    """Return the seconds and the cycles of a test of these frames."""
    with tempfile.TemporaryDirectory(prefix="polardv-") as scratch:
        vectors, folder = Path(scratch) / "frames.jsonl", Path(scratch) / "job"
        vectors.write_text("\n".join(transfer.line() for transfer in transfers))
        outcome = run_job(replace(job, folder=str(folder), options=Options(vectors=str(vectors))))
        for failure in outcome.failures:
            raise Mismatch(failure)
        [case] = ElementTree.parse(folder / RESULTS).iter("testcase")
    return float(case.attrib["time"]), max(filter(None, outcome.frame_ends))
