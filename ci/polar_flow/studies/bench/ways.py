"""The ways to run frames on the RTL, beside each other.

All take the same classes, drawn evenly from the whole sweep, in short turns. Frames are made before
the clock starts, except by `sweep`, which does all that a sweep does for a class. It and the making
of frames both start from codes that have not been constructed.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from polar_flow.flows.sweep.store import CHUNK
from polar_flow.run import launcher
from polar_flow.studies.bench.meter import Benchmark, Figure, Meter, one_core
from polar_flow.tools import Build
from polar_flow.util import temporary_folder
from polar_model.decoding.decoder import OneCode
from polar_model.errors import InputError
from polar_model.nr.classes import class_map
from polar_model.nr.config import LINKS, NrConfig
from polar_tb.core.options import StimulusOptions
from polar_tb.core.outcome import Failure, Mismatch, Outcome
from polar_tb.dut import Dut, Job
from polar_tb.harness.cpp.class_check import check_classes
from polar_tb.harness.cpp.harness import BATCH, Harness
from polar_tb.seq_lib import Frame, Stimulus

ROUNDS = 10
_LOOP = "polar_tb.uvm.clock_loop"
_PYUVM_TURNS = 3, 8  # The rounds in which it runs. Each needs a new simulator.


def measure(bench: Benchmark) -> list[Figure]:
    with ExitStack() as stack:
        tops = [_Runs(stack, bench.dut, bench.seed, full=not bench.against)]
        if bench.against:
            tops.append(_Runs(stack, Dut(bench.against), bench.seed, full=False))
        stack.enter_context(one_core())
        count = max((bench.frames or 2 * ROUNDS * CHUNK) // ROUNDS, 8)
        for runs in tops:
            runs.start(count)
        for turn, runs in product(range(ROUNDS), tops):
            runs.round(count, turn in _PYUVM_TURNS)
    if bench.against:
        own, other = tops
        ratios = {way: own.speed(way) / other.speed(way) for way in ("checked", "pyuvm")}
        return [Figure(f"{way} cycles / {bench.against}'s", ratios[way]) for way in ratios]
    runs, rate = tops[0], tops[0].meter.rate
    making_too = 1 / (1 / rate("making") + 1 / rate("unchecked"))
    return [
        Figure("checked / unchecked harness", rate("checked") / rate("unchecked"), least=0.8),
        Figure("the same with the frames made: the sweep", rate("sweep") / making_too, least=0.8),
        Figure("checked harness / pyuvm", rate("checked") / rate("pyuvm"), least=10),
        Figure("pyuvm / a clock loop that feeds the frames", rate("pyuvm") / rate("loop"), 0.5),
        Figure("pyuvm / a clock loop on an idle design", rate("pyuvm") / rate("idle"), 0.5),
    ]


class _Runs:
    """One top's ways to run frames, and what each has done. Without `full`, checked and pyuvm."""

    def __init__(self, stack: ExitStack, dut: Dut, seed: int, full: bool) -> None:
        self.stack, self.make = stack, Stimulus(dut.model, seed, "bench")
        self.folder = stack.enter_context(temporary_folder())
        self.job = Job(dut, "vectors", 1, str(self.folder / "job"))
        traces = (True, False) if full else (True,)
        self.programs = [Build.of(dut, fast=True, trace=on).ensure() for on in traces]
        self.cocotb = Build.of(dut).ensure() / "cocotb"
        self.meter, self.cycles = Meter(), Counter[str]()

    def start(self, count: int) -> None:
        harnesses = (Harness(folder / "native", self.make.model) for folder in self.programs)
        self.checking, *self.bare = map(self.stack.enter_context, harnesses)
        warm_up = _draw(self.make, count)
        check_classes(self.job.dut.spec, self.checking, self.make, warm_up)
        launcher.simulate(replace(self.job, options=StimulusOptions(frames=1)), self.cocotb, _LOOP)

    def round(self, count: int, with_cocotb: bool) -> None:
        codes, make = _draw(self.make, count), self.make
        with self.meter.timed("making", count):
            frames = [make.noisy(replace(nr))[0] for nr in codes]
        with self.meter.timed("checked", count):
            entries = list(self.checking.passing(frames))
        ends = [entry.result.last for entry in entries if entry.result]
        self.cycles["checked"] += sum(max(ends[at : at + BATCH]) for at in range(0, count, BATCH))
        for bare in self.bare:
            with self.meter.timed("unchecked", count):
                list(bare.run(frames))
            with self.meter.timed("sweep", count):
                for first in range(0, count, CHUNK):
                    self._sweep([replace(nr) for nr in codes[first : first + CHUNK]])
        if with_cocotb:
            self._under_cocotb(frames)

    def _sweep(self, codes: Sequence[Any]) -> None:
        for verdict in check_classes(self.job.dut.spec, self.checking, self.make, codes):
            if isinstance(verdict, Failure):
                raise Mismatch(verdict)

    def speed(self, way: str) -> float:
        return self.cycles[way] / self.meter.seconds[way]

    def _under_cocotb(self, frames: Sequence[Frame]) -> None:
        """A run of one frame is subtracted from each, so that start-up does not count."""
        short = Meter()
        for meter, sign, part in (self.meter, 1, frames), (short, -1, frames[:1]):
            (vectors := self.folder / "frames.jsonl").write_text("\n".join(map(Frame.line, part)))
            job = replace(self.job, options=StimulusOptions(vectors=str(vectors)))
            with meter.timed("pyuvm", len(part)):
                outcome = launcher.run_job(job)
            if outcome.error:
                raise InputError(outcome.error)
            self.cycles["pyuvm"] += sign * (cycles := _cycles(outcome))
            for way, fed in ("loop", str(vectors)), ("idle", None):
                with meter.timed(way, len(part)):
                    loop = replace(self.job, options=StimulusOptions(frames=cycles, vectors=fed))
                    launcher.simulate(loop, self.cocotb, _LOOP)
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
