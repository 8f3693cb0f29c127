"""What a decoder declares about itself. The flow knows a top by its declaration alone.

A top is a sub-package of `polar_tb` with a module `declaration` that defines `TOP`.
"""

from __future__ import annotations

import importlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from polar_model.errors import InputError

if TYPE_CHECKING:
    from polar_model.decoder import Decoder
    from polar_model.nr.config import NrConfig
    from polar_tb.claims import Paper
    from polar_tb.coverage import Group
    from polar_tb.native.harness import Harness, Verdict
    from polar_tb.stimulus import Scenario, Stimulus

Settings = Mapping[str, Any]  # A value for each parameter, by its make variable.


@dataclass(frozen=True)
class Parameter:
    """A make variable that changes the hardware, or how its host configures it."""

    name: str
    meaning: str
    legal: str
    default: Any
    parse: Callable[[str], Any]  # Raises ValueError for an illegal value.
    is_path: bool = False

    @classmethod
    def among(
        cls, name: str, meaning: str, values: Sequence[int], default: int | None
    ) -> Parameter:
        def parse(text: str) -> int:
            return values[values.index(int(text))]

        span = isinstance(values, range)
        legal = f"{values[0]} to {values[-1]}" if span else ", ".join(map(str, values))
        return cls(name, meaning, legal, default, parse)


@dataclass(frozen=True)
class Design:
    """One module to elaborate."""

    module: str
    parameters: Mapping[str, Any]  # Whole numbers, or what prints as a literal.
    defines: Mapping[str, int] = field(default_factory=dict)
    # Sources that a generator wrote, by their path in the RTL folder. A file that is there wins.
    generated: Mapping[str, str] = field(default_factory=dict)
    label: str = ""  # What they were generated for.


@dataclass(frozen=True)
class Block:
    """A test of one module by itself."""

    design: Callable[[Settings], Design]
    tests: str  # The cocotb module.


@dataclass(frozen=True)
class Options:
    """The user's choice of stimulus. What is None is left to the test."""

    link: str | None = None
    a: int | None = None
    g: int | None = None
    snr: float | None = None  # Eb/N0 over the A payload bits, in dB.
    frames: int | None = None
    vectors: str | None = None


@dataclass(frozen=True)
class Planted:
    """A datapath bug, as an edit of one RTL file, that has to be reported at `position`."""

    file: str
    right: str
    wrong: str
    options: Options
    position: int


@dataclass(frozen=True)
class Rivals:
    """Two blocks to synthesise side by side: ours, and the one that it improves on."""

    name: str
    ours: Design
    other: Design
    published: str  # What the paper says of the two.


@dataclass(frozen=True)
class Command:
    """A command of `polardv` that only one top has. It takes that top's parameters too."""

    purpose: str
    options: str  # Names from `polar_flow.options`.
    module: str  # It defines `main(lab: Lab) -> int`.


@dataclass(frozen=True)
class Top:
    """The callables import what they need when called, so that commands start fast.

    `testplan.yaml` and `waivers.yaml` lie beside the declaration.
    """

    name: str
    folders: tuple[str, ...]  # Of the RTL. Packages compile in this order.
    parameters: tuple[Parameter, ...]
    design: Callable[[Settings], Design]  # Raises InputError for values that do not go together.
    model: Callable[[Settings], Decoder]
    scenarios: Callable[[], Mapping[str, Scenario]]
    blocks: Mapping[str, Block]
    parameter_sets: tuple[Mapping[str, str], ...]  # Beside the defaults, for lint and regression.
    coverage: Callable[[], Sequence[Group]]
    self_checks: Callable[[], tuple[int, list[str]]]  # Of the model: how many, and which failed.
    planted: Planted
    node_statistics: Callable[[], str] | None = None
    paper: Callable[[], Paper] | None = None
    rivals: tuple[Rivals, ...] = ()
    uses: tuple[str, ...] = ()  # Other tops whose Python it imports, if `folders` lacks them.
    # Checks one frame of each code, where a frame at the code's threshold would not do.
    sweep: Callable[[Harness, Stimulus, Sequence[NrConfig]], list[Verdict]] | None = None
    commands: Mapping[str, Command] = field(default_factory=dict)
    in_flight: int = 64  # Frames that a test queues ahead: more than the decoder can hold.

    @property
    def home(self) -> Path:
        return Path(__file__).parent / self.name

    def settings(self, chosen: Mapping[str, str]) -> Settings:
        """Return the defaults with `chosen` laid over them."""
        known = {parameter.name: parameter for parameter in self.parameters}
        values = {name: parameter.default for name, parameter in known.items()}
        for name, text in chosen.items():
            if name not in known:
                raise InputError(
                    f"{name} is neither an option of this command nor a parameter of "
                    f"{self.name} ({', '.join(known)})"
                )
            try:
                values[name] = known[name].parse(text)
            except ValueError:
                legal = known[name].legal
                raise InputError(f"{name}={text} is illegal for {self.name}: use {legal}") from None
        self.design(values)
        return values

    def sources(self, rtl: Path) -> list[Path]:
        """Return the headers, packages and modules under `rtl`, in compile order."""
        for folder in self.folders:
            if not any((rtl / folder).glob("*.sv")):
                raise InputError(f"{rtl} is no copy of the RTL: it has no {folder}/*.sv")
        found = [path for name in self.folders for path in sorted((rtl / name).glob("[!.]*"))]
        files = [path for path in found if path.suffix in (".sv", ".svh")]
        return sorted(files, key=lambda path: not path.name.endswith("_pkg.sv"))


def later(module: str, name: str) -> Callable[..., Any]:
    """Return a callable that imports a value, or a function and calls it."""

    def fetch(*arguments: object) -> Any:
        found = getattr(importlib.import_module(module), name)
        return found(*arguments) if callable(found) else found

    return fetch


def top_names() -> list[str]:
    return sorted(path.parent.name for path in Path(__file__).parent.glob("*/declaration.py"))


def load_top(name: str) -> Top:
    if name not in top_names():
        raise InputError(f"unknown TOP {name!r}; choose from {', '.join(top_names())}")
    top: Top = importlib.import_module(f"polar_tb.{name}.declaration").TOP
    return top
