"""What a decoder declares about itself. The flow knows a top by its declaration alone."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from polar_model.errors import InputError
from polar_tb.core import paths
from polar_tb.core.check_config import CheckConfig
from polar_tb.core.options import StimulusOptions
from polar_tb.dut.parameter import Parameter, Settings
from polar_tb.dut.source_set import SourceSet, gather, packages_first

if TYPE_CHECKING:
    from polar_model.decoding.decoder import Decoder
    from polar_tb.coverage.covergroup import CoverGroup
    from polar_tb.seq_lib.stimulus import Scenario


@dataclass(frozen=True)
class BuildConfig:
    """One module to elaborate."""

    module: str
    parameters: Mapping[str, Any]  # Whole numbers, or what prints as a literal.
    defines: Mapping[str, int | str] = field(default_factory=dict)
    # Sources that a generator wrote, by their path in the RTL folder. A file that is there wins.
    generated: Mapping[str, str] = field(default_factory=dict)
    label: str = ""  # What they were generated for.
    traced: bool = True  # It has the trace port.
    public: tuple[str, ...] = ()  # Signals of inner modules that a test may read.
    probes: tuple[str, ...] = ()  # The same, each by its path within the module.
    is_bench: bool = False  # It is not the top, but has a top's ports.


@dataclass(frozen=True)
class Block:
    """A test of one module by itself."""

    build_config: Callable[[Settings], BuildConfig]
    tests: str  # The cocotb module.
    probes: Sequence[str] = ()  # The internal signals that it reads, by their paths.


@dataclass(frozen=True)
class BlockSweep:
    """Every case of some blocks, which a bench puts behind the three ports of the batch harness.

    `check` raises `Mismatch` at the first case of a part that fails.
    """

    name: str
    cases: str  # What is counted, in the plural.
    bench: Path  # Its module has the file's name.
    parts: Callable[[str], Mapping[int, int]]  # For a link: how many cases each part has.
    check: Callable[[Any, str, int], None]  # Takes a harness's process, a link and a part.


@dataclass(frozen=True)
class InjectedBug:
    """A datapath bug, as an edit of one RTL file, that has to be reported at `position`."""

    file: str
    right: str
    wrong: str
    options: StimulusOptions
    position: int


@dataclass(frozen=True)
class AreaComparison:
    """Two blocks to synthesise side by side: ours, and the one that it improves on."""

    name: str
    ours: BuildConfig
    other: BuildConfig
    published: str  # What the paper says of the two.


@dataclass(frozen=True)
class Budget:
    """The longest path and the area that `make timing` allows one set of parameters."""

    path_fo4: float
    area_ge: int
    chosen: Mapping[str, str] = field(default_factory=dict)  # Those that are not the defaults.


@dataclass(frozen=True)
class LossLimit:
    """What fixed point may lose, where a top's widths cannot meet the checklist's limit."""

    db: float
    reason: str

    def __post_init__(self) -> None:
        if not self.reason.strip():
            raise InputError("a top's own loss limit needs a reason")


@dataclass(frozen=True)
class ExternalSources:
    """Where an external top lies."""

    declaration: Path
    rtl: Path  # The folder for which RTL= can stand.
    patterns: tuple[str, ...]  # Within it, in compile order, and file lists.
    depends: tuple[str, ...] = ()

    def gather(self, rtl: Path) -> SourceSet:
        return gather(self.patterns, self.rtl, self.rtl if rtl == paths.RTL else rtl)

    def files(self, rtl: Path) -> Iterator[tuple[str, Path]]:
        yield from self.gather(rtl).files.items()

    def model_files(self) -> list[Path]:
        """Return the Python beside the declaration and in its folders, and what it `depends` on."""
        home = self.declaration.parent
        for pattern in self.depends:
            if Path(pattern).is_absolute() or not any(home.glob(pattern)):
                raise InputError(f"depends: {pattern} matches nothing from {home}")
        return python_beside(self.declaration, *self.depends)


@dataclass(frozen=True)
class RtlSpec:
    """The sources, and how they are elaborated."""

    folders: tuple[str, ...]  # Of the shipped RTL. Packages compile in this order.
    parameters: tuple[Parameter, ...]
    build_config: Callable[[Settings], BuildConfig]  # Raises InputError for values that clash.
    parameter_sets: tuple[Mapping[str, str], ...] = ()  # That are verified beside the defaults.
    # These name the code, if a build decodes only one. Each of its packets is one beat.
    code_parameters: tuple[str, ...] = ()
    # What a wave viewer shows below the ports: groups of names within the top module.
    signals: Callable[[Settings], Mapping[str, Sequence[str]]] = lambda _: {}
    external: ExternalSources | None = None
    chip_lint: bool = True  # A run on the chip's build fails on warnings such as an initial value.
    chip_sets: int = 1  # So many of the first parameter sets also run a test on the chip's build.
    warnings: Callable[[Settings], Iterable[str]] = lambda _: ()  # Of values that seem wrong.
    # Those of `parameter_sets` whose code coverage is measured too, such as the two extremes.
    coverage_sets: tuple[Mapping[str, str], ...] = ()


@dataclass(frozen=True)
class TbSpec:
    """The tests and the functional coverage."""

    scenarios: Callable[[], Mapping[str, Scenario]]
    covergroups: Callable[[], Sequence[CoverGroup]]
    blocks: Mapping[str, Block] = field(default_factory=dict)
    uvm_tests: Mapping[str, Any] = field(default_factory=dict)  # Classes, which EXTEND adds.
    extension_files: tuple[Path, ...] = ()
    # Takes a harness, a Stimulus and codes, where a frame at each code's threshold would not do.
    sweep: Callable[..., list[Any]] | None = None
    in_flight: int = 64  # Frames that a test queues ahead: more than the decoder can hold.
    reset_cycles: int = 1  # The shortest reset that the decoder takes.
    synchronous_reset: bool = True  # It ignores a pulse between two rising edges of the clock.
    checks: Callable[[Settings], CheckConfig] = lambda _: CheckConfig()  # But for the options'.
    check: str = ""  # The default of CHECK, if it is not the deepest.
    has_model: bool = True
    narrowed: bool = False  # Some tests, bins and entries of its plan may not apply.
    left_out: tuple[str, ...] = ()  # What its plan may name, and a lesser CHECK does not have.
    block_sweeps: Callable[[], Sequence[BlockSweep]] = tuple  # Beside the sweep's classes.


@dataclass(frozen=True)
class SignoffSpec:
    """What only sign-off and the studies need."""

    self_checks: Callable[[], tuple[int, list[str]]] | None = None  # How many, and which failed.
    injected_bug: InjectedBug | None = None
    area_comparisons: tuple[AreaComparison, ...] = ()
    node_statistics: Callable[[], str] | None = None
    paper: Callable[[], Any] | None = None  # That of a shipped top lies with its studies.
    budgets: Sequence[Budget] = ()
    # Holds the model, as it is built, against a reference. It returns what `self_checks` does.
    reference: Callable[[Decoder], tuple[int, list[str]]] | None = None
    loss_limit: LossLimit | None = None


@dataclass(frozen=True)
class DutSpec:
    """The callables import what they need when called, so that commands start fast."""

    name: str
    rtl: RtlSpec
    model: Callable[[Settings], Decoder]
    tb: TbSpec
    signoff: SignoffSpec = SignoffSpec()

    def changed(self, **values: Any) -> DutSpec:
        """Return a copy with these fields set, in whichever part has them."""
        for name in "rtl", "tb", "signoff":
            part = getattr(self, name)
            own = {one.name: values.pop(one.name) for one in fields(part) if one.name in values}
            values[name] = replace(part, **own)
        return replace(self, **values)

    @property
    def home(self) -> Path:
        external = self.rtl.external
        return external.declaration.parent if external else paths.DECODERS / self.name

    @property
    def plans(self) -> Path:
        """The folder of its test plan, waivers and lists of mutants and proofs."""
        return self.home if self.rtl.external else self.home / "plans"

    @property
    def formal(self) -> Path:
        return self.home / ("proofs" if self.rtl.external else "formal")

    @property
    def module(self) -> str:
        return self.name + "_dv" * bool(self.rtl.external)

    @property
    def one_code(self) -> bool:
        return bool(self.rtl.code_parameters)

    def settings(self, chosen: Mapping[str, str]) -> Settings:
        """Return the defaults with `chosen` laid over them."""
        known = {parameter.name: parameter for parameter in self.rtl.parameters}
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
        self.rtl.build_config(values)
        return values

    def budget(self, settings: Settings) -> Budget | None:
        fitting = (one for one in self.signoff.budgets if self.settings(one.chosen) == settings)
        return next(fitting, None)

    def constraints(self, rtl: Path) -> Path:
        """Return its SDC file. A copy of the RTL, or a declaration, need not have one."""
        if self.rtl.external:
            own, shipped = self.home / f"{self.name}.sdc", "common/wrapper.sdc"
        else:
            own = rtl / (shipped := f"{self.name}/{self.name}.sdc")
        return own if own.exists() else paths.RTL / shipped

    def unreached_ends(self) -> list[str]:
        """Return each end of a parameter that neither the defaults nor a parameter set have."""
        sets = [self.settings(chosen) for chosen in ({}, *self.rtl.parameter_sets)]
        return [
            f"{one.name}={end}"
            for one in self.rtl.parameters
            for end in dict.fromkeys(one.ends)
            if one.parse(end) not in (values[one.name] for values in sets)
        ]

    def files(self, rtl: Path) -> dict[str, Path]:
        """Return the headers, packages and modules in compile order, by their names in a build."""
        root = paths.RTL if self.rtl.external else rtl
        for folder in self.rtl.folders:
            if not any((root / folder).glob("*.sv")):
                raise InputError(f"{root} is no copy of the RTL: it has no {folder}/*.sv")
        found = (path for name in self.rtl.folders for path in sorted((root / name).glob("[!.]*")))
        ours = packages_first(path for path in found if path.suffix in (".sv", ".svh"))
        files = {f"{path.parent.name}/{path.name}": path for path in ours}
        own = self.rtl.external.files(rtl) if self.rtl.external else ()
        return files | {f"{self.name}/{name}": path for name, path in own}

    def sources(self, rtl: Path) -> list[Path]:
        return list(self.files(rtl).values())

    def copy_rtl(self, rtl: Path, copy: Path) -> dict[str, Path]:
        """Fill a folder that can be given as RTL=, and return its files by their names."""
        prefix, made = f"{self.name}/" * bool(self.rtl.external), {}
        for name, path in self.files(rtl).items():
            if name.startswith(prefix):
                made[name] = copy / name.removeprefix(prefix)
                made[name].parent.mkdir(parents=True, exist_ok=True)
                made[name].write_bytes(path.read_bytes())
        return made


def python_beside(file: Path, *more: str) -> list[Path]:
    """Return the modules that a user's file can import from its folder, and what `more` matches."""
    packages = (f"{init.parent.name}/**/*.py" for init in file.parent.glob("*/__init__.py"))
    patterns = "*.py", "[!.]*/*.py", *packages, *more
    return sorted({path for one in patterns for path in file.parent.glob(one) if path.is_file()})


def against(module: str, together: int = 1) -> Callable[[Decoder], tuple[int, list[str]]]:
    """Return the comparison with the `decode` of a module of `polar_model.reference`."""

    def check(model: Decoder, **more: Any) -> Any:
        reference = importlib.import_module(module).decode
        comparison = importlib.import_module("polar_model.reference.comparison")
        return comparison.compare(model, reference, together=together, **more)

    return check


def lazy(module: str, name: str) -> Callable[..., Any]:
    """Return a callable that imports a value, or a function and calls it."""

    def fetch(*arguments: object) -> Any:
        found = getattr(importlib.import_module(module), name)
        return found(*arguments) if callable(found) else found

    return fetch
