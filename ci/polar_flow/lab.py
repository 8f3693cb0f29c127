"""The means of measuring one top, as `polar_tb.lab.Lab` describes them."""

from argparse import Namespace
from collections import defaultdict
from collections.abc import Mapping
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from polar_flow import asked, out_folder, storage, toolchain, yosys
from polar_flow.build import Build
from polar_flow.fer import levels
from polar_flow.fer.trial import Counter, Trial
from polar_model.error_rate import Point
from polar_model.plain import Config
from polar_tb.catalogue import load_top
from polar_tb.native.harness import Harness
from polar_tb.tops import Design, Top

_TRANSISTORS_A_BIT = 6


class Laboratory:
    """Counts of errors are kept under `out`."""

    def __init__(self, top: Top, args: Namespace, pool: Executor, out: Path) -> None:
        self.top, self.args, self.pool, self.cores = top, args, pool, toolchain.cores()
        self.panels = defaultdict[str, dict[str, list[Point]]](dict)  # The curves, by code.
        self._counter, self._rtl = Counter(pool, out), asked.rtl(args)

    def model(self, **changes: object) -> Any:
        return self.top.model(self.top.settings(self._chosen(changes)))

    def build(self, **changes: object) -> Build:
        return Build.chosen(self.top, self._chosen(changes), self._rtl)

    def harness(self, **changes: object) -> Harness:
        return Harness(self.build(**changes).ensure() / "native", self.model(**changes))

    def hold(self, path: Path) -> Path:
        out_folder.held.enter_context(out_folder.locked(path.parent, path.name))
        return path

    def sources(self) -> dict[str, bytes]:
        return self.build().sources()

    def reaches(
        self,
        label: str,
        config: Config,
        fer: float = 1e-3,
        floating: bool = False,
        **changes: object,
    ) -> float:
        engine = "floating" if floating else "fixed"
        trial = Trial(self.top.name, config, self._chosen(changes), engine)
        down_to = (*(level for level in levels.LEVELS if level > fer), fer)
        points, crossings = levels.descend(self._counter, trial, self.args.errors, down_to)
        self.panels[f"{config.a} bits in {config.g}"][label] = points
        return crossings[-1].snr_db

    def area(self, top: str = "", **changes: object) -> int:
        build = Build.chosen(load_top(top), {}, self._rtl) if top else self.build(**changes)
        return area_of(yosys.synthesise(build)[0])

    def synthesise(self, design: Design) -> dict[str, Any]:
        return yosys.synthesise(Build(self.top, design, self._rtl))[0]

    def bits(self, **changes: object) -> dict[str, int]:
        return storage.bits_by_block(self.build(**changes))

    def _chosen(self, changes: Mapping[str, object]) -> dict[str, str]:
        return {**self.args.parameters, **{name: str(value) for name, value in changes.items()}}


def area_of(figures: Mapping[str, int]) -> int:
    return figures["transistors"] + _TRANSISTORS_A_BIT * figures["memory_bits"]
