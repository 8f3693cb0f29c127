"""The means of measuring one top, which every study is given."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from polar_flow.flows import synth, timing
from polar_flow.flows.fer import levels
from polar_flow.flows.fer.trial import ErrorCounter, Trial
from polar_flow.run import replay
from polar_flow.tools import Build, harness_of, yosys
from polar_model.decoding.error_rate import Point
from polar_model.nr.plain import Config
from polar_tb.dut import BuildConfig, Dut
from polar_tb.harness.cpp.harness import Harness

_TRANSISTORS_A_BIT = 6


class StudyContext:
    """Keywords are the top's parameters, laid over the user's. Error counts are kept in `out`."""

    def __init__(self, dut: Dut, pool: Executor, errors: int = 100, out: Path = Path("out")):
        self.dut, self.pool, self.errors, self._counter = dut, pool, errors, ErrorCounter(pool, out)
        self._out = out
        self.panels = defaultdict[str, dict[str, list[Point]]](dict)  # The curves, by code.

    def model(self, **changes: object) -> Any:
        return self.dut.changed(**changes).model

    @contextmanager
    def harness(self, **changes: object) -> Iterator[Harness]:
        dut = self.dut.changed(**changes)
        with replay.saving(dut, "study", 1, self._out), harness_of(dut) as harness:
            yield harness

    def reaches(
        self, label: str, config: Config, fer: float = 1e-3, floating: bool = False, **changes: Any
    ) -> float:
        """Return the Eb/N0 at which the model reaches `fer`. Its curve is kept for a plot."""
        trial = Trial(self.dut.changed(**changes), config, "floating" if floating else "fixed")
        down_to = (*(level for level in levels.LEVELS if level > fer), fer)
        points, crossings = levels.descend(self._counter, trial, self.errors, down_to)
        self.panels[f"{config.a} bits in {config.g}"][label] = points
        return crossings[-1].snr_db

    def area(self, top: str = "", **changes: object) -> int:
        """Return the transistors of this top or of another, memories included."""
        return area_of(yosys.synthesise(Build.of(self._dut(top, changes)))[0])

    def timing(self, top: str = "", **changes: object) -> dict[str, Any]:
        """Return the figures of `make timing`, for this top or for another."""
        found: dict[str, Any] = timing.figures(self._dut(top, changes), None, self._out, True)
        if found["problem"]:
            raise yosys.Rejected(found["problem"])
        return found

    def synthesise(self, design: BuildConfig) -> dict[str, Any]:
        return yosys.synthesise(Build(self.dut.spec, design, self.dut.rtl))[0]

    def bits(self, **changes: object) -> dict[str, int]:
        return synth.bits_by_block(Build.of(self.dut.changed(**changes)))

    def _dut(self, top: str, changes: Mapping[str, object]) -> Dut:
        return replace(self.dut, name=top, chosen={}) if top else self.dut.changed(**changes)


def area_of(figures: Mapping[str, int]) -> int:
    return figures["transistors"] + _TRANSISTORS_A_BIT * figures["memory_bits"]
