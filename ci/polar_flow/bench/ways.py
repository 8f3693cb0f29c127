"""The ways to run frames on the RTL, beside each other.

All take the same classes, drawn evenly from the whole sweep, in short turns. Frames are made before
the clock starts, except by `sweep`, which does all that a sweep does for a class.
"""

import tempfile
from argparse import Namespace
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from polar_flow import launch
from polar_flow.bench.meter import Figure, Meter, one_core
from polar_flow.build import Build
from polar_model.decoder import OneCode
from polar_model.nr.classes import class_map
from polar_model.nr.config import LINKS, NrConfig
from polar_tb.catalogue import load_top
from polar_tb.job import Job
from polar_tb.native.classes import check_classes
from polar_tb.native.harness import BATCH, Harness
from polar_tb.outcome import Failure, Mismatch, Outcome
from polar_tb.stimulus import Stimulus
from polar_tb.tops import Options
from polar_tb.transfer import Transfer

ROUNDS = 10
_PYUVM_TURNS = 3, 8  # The rounds in which it runs. Each needs a new simulator.


def measure(args: Namespace) -> list[Figure]:
    with ExitStack() as stack:
        rigs = [_Rig(stack, args.top, args.parameters, args.seed, full=not args.against)]
        if args.against:
            rigs.append(_Rig(stack, args.against, {}, args.seed, full=False))
        stack.enter_context(one_core())
        count = max((args.frames or 3000) // ROUNDS, 8)
        for rig in rigs:
            rig.start(count)
        for turn, rig in product(range(ROUNDS), rigs):
            rig.round(count, turn in _PYUVM_TURNS)
    if args.against:
        own, other = rigs
        return [
            Figure(f"{way} cycles / {args.against}'s", own.speed(way) / other.speed(way))
            for way in ("checked", "pyuvm")
        ]
    rig, rate = rigs[0], rigs[0].meter.rate
    making_too = 1 / (1 / rate("making") + 1 / rate("unchecked"))
    return [
        Figure("checked / unchecked harness", rate("checked") / rate("unchecked"), least=0.8),
        Figure("the same with the frames made: the sweep", rate("sweep") / making_too, least=0.8),
        Figure("checked harness / pyuvm", rate("checked") / rate("pyuvm"), least=10),
        Figure("pyuvm / a clock loop that feeds the frames", rate("pyuvm") / rate("loop"), 0.5),
        Figure("pyuvm / a clock loop on an idle design", rate("pyuvm") / rate("idle"), 0.5),
    ]


class _Rig:
    """One top's ways to run frames, and what each has done. Without `full`, checked and pyuvm."""

    def __init__(
        self, stack: ExitStack, name: str, chosen: dict[str, str], seed: int, full: bool
    ) -> None:
        top, self.stack = load_top(name), stack
        settings = top.settings(chosen)
        self.make, design = Stimulus(top.model(settings), seed, "bench"), top.design(settings)
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="polardv-")))
        self.job = Job(name, chosen, "vectors", 1, str(self.folder / "job"))
        traces = (True, False) if full else (True,)
        self.programs = [Build(top, design, fast=True, trace=on).ensure() for on in traces]
        self.cocotb = Build(top, design).ensure() / "cocotb"
        self.meter, self.cycles = Meter(), Counter[str]()

    def start(self, count: int) -> None:
        self.checking, *self.bare = (
            self.stack.enter_context(Harness(folder / "native", self.make.model))
            for folder in self.programs
        )
        check_classes(self.job.top, self.checking, self.make, _draw(self.make, count))  # Warms up.

    def round(self, count: int, with_cocotb: bool) -> None:
        codes, make = _draw(self.make, count), self.make
        with self.meter.timed("making", count):
            transfers = [make.noisy(nr)[0] for nr in codes]
        with self.meter.timed("checked", count):
            entries = list(self.checking.passing(transfers))
        ends = [entry.result.last for entry in entries if entry.result]
        self.cycles["checked"] += sum(max(ends[at : at + BATCH]) for at in range(0, count, BATCH))
        for bare in self.bare:
            with self.meter.timed("unchecked", count):
                list(bare.run(transfers))
            with self.meter.timed("sweep", count):
                fresh = [replace(nr) for nr in codes]
                for verdict in check_classes(self.job.top, self.checking, make, fresh):
                    if isinstance(verdict, Failure):
                        raise Mismatch(verdict)
        if with_cocotb:
            self._under_cocotb(transfers)

    def speed(self, way: str) -> float:
        return self.cycles[way] / self.meter.seconds[way]

    def _under_cocotb(self, transfers: Sequence[Transfer]) -> None:
        """A run of one frame is subtracted from each, so that start-up does not count."""
        short = Meter()
        for meter, sign, part in (self.meter, 1, transfers), (short, -1, transfers[:1]):
            (vectors := self.folder / "frames.jsonl").write_text(
                "\n".join(map(Transfer.line, part))
            )
            with meter.timed("pyuvm", len(part)):
                outcome = launch.run_job(replace(self.job, options=Options(vectors=str(vectors))))
            self.cycles["pyuvm"] += sign * (cycles := _cycles(outcome))
            for way, fed in ("loop", str(vectors)), ("idle", None):
                with meter.timed(way, len(part)):
                    loop = replace(self.job, options=Options(frames=cycles, vectors=fed))
                    launch.simulate(loop, self.cocotb, "polar_tb.uvm.clock_loop")
                self.cycles[way] += sign * _cycles(Outcome.load(loop.outcome_file))
        for way in short.work:
            self.meter.seconds[way] -= short.seconds[way]
            self.meter.work[way] -= short.work[way]


def _cycles(outcome: Outcome) -> int:
    for failure in outcome.failures:
        raise Mismatch(failure)
    if not outcome.finished:
        raise Mismatch(Failure("run", "a simulator that finishes", "a crash"))
    return max(filter(None, outcome.frame_ends))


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
