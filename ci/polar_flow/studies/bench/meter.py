"""CPU time, and the figures that a benchmark gives."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from math import inf

from polar_flow.studies.bench.trees import Tree
from polar_flow.tools.toolchain import cpu_seconds
from polar_model.nr.config import NrConfig
from polar_tb.dut import Dut

CODE, SNR_DB = NrConfig("ul", 512, 1024), 2.0  # Of the model's speed, and of `fer`.


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    least: float = -inf
    most: float = inf

    @property
    def met(self) -> bool:
        return self.least <= self.value <= self.most

    def __str__(self) -> str:
        target = f"at least {self.least:g}" if self.least > -inf else f"at most {self.most:g}"
        aim = f"  {target}: {'met' if self.met else 'MISSED'}"
        return f"{self.name:60}{self.value:10.2f}{aim * ((self.least, self.most) != (-inf, inf))}"


class Meter:
    """Adds up the work and the CPU time of several ways, which take turns."""

    def __init__(self) -> None:
        self.seconds, self.work = defaultdict[str, float](float), Counter[str]()

    @contextmanager
    def timed(self, way: str, work: int) -> Iterator[None]:
        began = cpu_seconds()
        yield
        self.seconds[way] += cpu_seconds() - began
        self.work[way] += work

    def rate(self, way: str) -> float:
        return self.work[way] / self.seconds[way]


@contextmanager
def one_core() -> Iterator[None]:
    """Processes that start meanwhile inherit it."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


@dataclass(frozen=True)
class Benchmark:
    dut: Dut
    seed: int = 1
    frames: int | None = None
    against: str | None = None  # Another top, on its defaults.
    baseline: Tree | None = None

    @property
    def trees(self) -> list[Tree]:
        return [Tree(), *filter(None, [self.baseline])]

    def beside(
        self, name: str, values: Sequence[float], own_most: float = inf, **ratio: float
    ) -> list[Figure]:
        """Return the figure of each of `trees`, and their ratio with the limits given for it."""
        own, *other = values
        figures = [Figure(name, own, most=own_most)]
        for theirs in other:
            figures.append(Figure(f"{name}: baseline", theirs))
            figures.append(Figure(f"{name} / baseline", own / theirs, **ratio))
        return figures
