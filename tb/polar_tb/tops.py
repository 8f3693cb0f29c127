"""What a decoder declares about itself. The flow knows a top by its declaration alone."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from polar_model.errors import InputError
from polar_tb import paths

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

    @classmethod
    def named(cls, name: str, meaning: str, words: Sequence[str], default: str | None) -> Parameter:
        """One of `words`, in any case."""

        def parse(text: str) -> str:
            return words[[word.lower() for word in words].index(text.lower())]

        return cls(name, meaning, ", ".join(words), default, parse)


@dataclass(frozen=True)
class Design:
    """One module to elaborate."""

    module: str
    parameters: Mapping[str, Any]  # Whole numbers, or what prints as a literal.
    defines: Mapping[str, int] = field(default_factory=dict)
    # Sources that a generator wrote, by their path in the RTL folder. A file that is there wins.
    generated: Mapping[str, str] = field(default_factory=dict)
    label: str = ""  # What they were generated for.
    traced: bool = True  # It has the trace port.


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
class OwnSources:
    """Where a top from outside polar-dv lies."""

    declaration: Path
    rtl: Path  # The folder for which RTL= can stand.
    patterns: tuple[str, ...]  # Within it, in compile order.
    depends: tuple[str, ...] = ()

    def files(self, rtl: Path) -> Iterator[tuple[str, Path]]:
        root = self.rtl if rtl == paths.RTL else rtl
        for pattern in self.patterns:
            if (
                Path(pattern).is_absolute()
                or ".." in Path(pattern).parts
                or not pattern.strip("./")
            ):
                raise InputError(f"the source {pattern!r} must lie inside `rtl`, here {root}")
            if not (found := sorted(path for path in root.glob(pattern) if path.is_file())):
                raise InputError(f"{root} has no source {pattern}")
            for path in _packages_first(found):
                yield path.relative_to(root).as_posix(), path

    def model_files(self) -> list[Path]:
        """Return the Python beside the declaration and in its folders, and what it `depends` on."""
        home = self.declaration.parent
        packages = (f"{init.parent.name}/**/*.py" for init in home.glob("*/__init__.py"))
        for pattern in self.depends:
            if Path(pattern).is_absolute() or not any(home.glob(pattern)):
                raise InputError(f"depends: {pattern} matches nothing from {home}")
        patterns = "*.py", "[!.]*/*.py", *packages, *self.depends
        return sorted({path for one in patterns for path in home.glob(one) if path.is_file()})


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
    coverage: Callable[[], Sequence[Group]]
    blocks: Mapping[str, Block] = field(default_factory=dict)
    parameter_sets: tuple[Mapping[str, str], ...] = ()  # Beside the defaults.
    self_checks: Callable[[], tuple[int, list[str]]] | None = None  # How many, and which failed.
    planted: Planted | None = None
    # What a wave viewer shows below the ports: groups of names within the top module.
    signals: Callable[[Settings], Mapping[str, Sequence[str]]] = lambda _: {}
    # These name the code, if a build decodes only one. Each of its packets is one beat.
    code_parameters: tuple[str, ...] = ()
    node_statistics: Callable[[], str] | None = None
    paper: Callable[[], Paper] | None = None
    rivals: tuple[Rivals, ...] = ()
    uses: tuple[str, ...] = ()  # Other tops whose Python it imports, if `folders` lacks them.
    # Checks one frame of each code, where a frame at the code's threshold would not do.
    sweep: Callable[[Harness, Stimulus, Sequence[NrConfig]], list[Verdict]] | None = None
    commands: Mapping[str, Command] = field(default_factory=dict)
    in_flight: int = 64  # Frames that a test queues ahead: more than the decoder can hold.
    own: OwnSources | None = None

    @property
    def home(self) -> Path:
        return self.own.declaration.parent if self.own else Path(__file__).parent / self.name

    @property
    def module(self) -> str:
        return self.name + "_dv" * bool(self.own)

    @property
    def one_code(self) -> bool:
        return bool(self.code_parameters)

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

    def files(self, rtl: Path) -> dict[str, Path]:
        """Return the headers, packages and modules in compile order, by their names in a build."""
        root = paths.RTL if self.own else rtl
        for folder in self.folders:
            if not any((root / folder).glob("*.sv")):
                raise InputError(f"{root} is no copy of the RTL: it has no {folder}/*.sv")
        found = (path for name in self.folders for path in sorted((root / name).glob("[!.]*")))
        ours = _packages_first(path for path in found if path.suffix in (".sv", ".svh"))
        files = {f"{path.parent.name}/{path.name}": path for path in ours}
        own = self.own.files(rtl) if self.own else ()
        return files | {f"{self.name}/{name}": path for name, path in own}

    def sources(self, rtl: Path) -> list[Path]:
        return list(self.files(rtl).values())

    def copy_rtl(self, rtl: Path, copy: Path) -> dict[str, Path]:
        """Fill a folder that can be given as RTL=, and return its files by their names."""
        prefix, made = f"{self.name}/" * bool(self.own), {}
        for name, path in self.files(rtl).items():
            if name.startswith(prefix):
                made[name] = copy / name.removeprefix(prefix)
                made[name].parent.mkdir(parents=True, exist_ok=True)
                made[name].write_bytes(path.read_bytes())
        return made


def _packages_first(files: Iterable[Path]) -> list[Path]:
    return sorted(files, key=lambda path: not path.name.endswith("_pkg.sv"))


def later(module: str, name: str) -> Callable[..., Any]:
    """Return a callable that imports a value, or a function and calls it."""

    def fetch(*arguments: object) -> Any:
        found = getattr(importlib.import_module(module), name)
        return found(*arguments) if callable(found) else found

    return fetch
