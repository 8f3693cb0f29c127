"""Verilator builds, cached by content and made once however many processes ask."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from polar_flow.tools import build_cache, cxx, includes, miswiring, toolchain
from polar_flow.util import say, temporary_folder
from polar_model.errors import InputError
from polar_tb.checking.checker import Checker
from polar_tb.core import paths
from polar_tb.core.verilator import machine_fault
from polar_tb.dut.configured import Dut
from polar_tb.dut.job import Job
from polar_tb.dut.source_set import HEADERS, SourceSet
from polar_tb.dut.spec import BuildConfig, DutSpec
from polar_tb.harness.cpp.harness import Harness

# Loops stay rolled: written out, the C++ is four times as long and runs slower.
_BUILDS_FAST = ("--unroll-count", "1", "--expand-limit", "4")
_RUNS_FAST = ("--unroll-count", "1", "--expand-limit", "32")
# `$error` at elaboration stops the build, as in other tools.
_STRICT = ["-Werror-USERERROR", "-Werror-USERFATAL"]
_CHIP = ["-DSYNTHESIS", "-UVERILATOR", "-Uverilator", "-Uverilator3", "-Wwarn-PROCASSINIT"]
CLOCK_GATES = "-DPOLAR_CLOCK_GATES"  # The shipped tops then stop the clock of an idle core.
# Where Verilator may do what no chip does. A build lists these warnings in `DOUBTS`.
_DOUBTFUL = re.compile(
    r"^%Warning-((?:WIDTHTRUNC|SELRANGE|MULTIDRIVEN|LATCH|PROCASSINIT): .*)", re.M
)
DOUBTS = "doubts.txt"
_TOGGLES = paths.HARNESS / "toggles.h"
# For others' RTL: delays are ignored, and a `unique case` does not fail on the state that a
# register powers up in. An adapter's wire that nothing drives shows a port that is the wrong way.
_FOREIGN = ["--no-timing", "--no-assert-case", "-Wwarn-UNDRIVEN"]
_PRAGMA = rb"(?://|/\*)\s*(?:synthesis|synopsys|pragma|cadence)\s+translate_%s\b(?:\s*\*/)?"
_TRANSLATE_OFF = re.compile(_PRAGMA % b"off" + rb".*?" + _PRAGMA % b"on", re.DOTALL)

# The trace port is not in the chip, so it has no coverage. Nor has a generated file, which only
# joins ports that have their own.
# Only ports are public. Logic behind an output that may be written would run at every input change.
_PORTS = """\
`verilator_config
public_flat_rw -module "{module}" -var "*_i"
public_flat_rw -module "{module}" -var "*_ni"
public_flat_rd -module "{module}" -var "*_o"
coverage_off -file "*_trace.sv"
"""


class RtlRejected(InputError):
    """Verilator does not elaborate the design."""


@dataclass(frozen=True)
class Build:
    """One design with one set of flags. It gives a cocotb simulator and, for a top, the harness."""

    top: DutSpec
    config: BuildConfig
    rtl: Path = paths.RTL
    waves: bool = False
    coverage: bool = False
    fast: bool = False  # Slower to build and faster to run.
    trace: bool = True
    chip: bool = False  # As synthesis sees it: with SYNTHESIS defined, and no trace port.
    toggles: bool = True  # Its coverage includes toggles and expressions, which are slow to count.

    @classmethod
    def of(cls, dut: Dut, **flags: bool) -> "Build":
        return cls(dut.spec, dut.build_config, dut.rtl, **flags)

    @classmethod
    def for_job(cls, job: Job) -> "Build":
        dut, flags = job.dut, {"chip": job.chip, "toggles": not (job.coverage and job.dut.chosen)}
        return cls(dut.spec, job.build_config, dut.rtl, job.waves, job.coverage, **flags)

    def __str__(self) -> str:
        values = {**self.config.parameters, **self.config.defines}
        words = [self.config.module, *(f"{name}={value}" for name, value in values.items())]
        words += [f"for {self.config.label}"] * bool(self.config.label)
        marks = {
            "waves": self.waves,
            "coverage": self.coverage,
            "optimised": self.fast,
            "no trace": not self.trace,
            "as in the chip": self.chip,
            f"probing {' '.join(self.config.probes)}": bool(self.config.probes),
        }
        return ", ".join([" ".join(words), *(mark for mark, on in marks.items() if on)])

    @property
    def programs(self) -> tuple[str, ...]:
        if self.config.is_bench:
            return ("native",)
        return ("cocotb", "native") if self.config.module == self.top.module else ("cocotb",)

    @property
    def harness(self) -> Path:
        return paths.HARNESS / "harness.cpp"

    @property
    def optimisation(self) -> str:
        """With -Og the C++ compiles in half the time of -O1, and runs a fifth slower."""
        return "-O2" if self.fast else "-O1" if self.coverage else "-Og"

    @property
    def controls(self) -> str:
        """Verilator's control file: which signals are public, and which files have no coverage."""
        wiring = "".join(f'coverage_off -file "{name}"\n' for name in self.config.generated)
        if self.config.public:
            wiring += f'public_flat_rw -module "{self.config.module}" -var "*"\n'
            wiring += "".join(
                f'public_flat_rd -module "*" -var "{n}"\n' for n in self.config.public
            )
        wiring += "".join(f'public_flat_rd -module "*" -var "{n}"\n' for n in self.probed_names)
        return _PORTS.format(module=self.config.module) + wiring

    @property
    def probed_names(self) -> list[str]:
        """The last name in the path of each probe."""
        return sorted({path.rpartition(".")[2] for path in self.config.probes})

    def sources(self) -> dict[str, bytes]:
        """Return the files, by their path in the RTL folder and in compile order."""
        files = self.top.files(self.rtl)
        generated = {
            n: text.encode() for n, text in self.config.generated.items() if n not in files
        }
        texts = {name: path.read_bytes() for name, path in files.items()} | generated
        return {name: _translated(text) for name, text in texts.items()} if self.chip else texts

    @property
    def names(self) -> list[str]:
        return [*{**self.top.files(self.rtl), **self.config.generated}]

    @property
    def declared(self) -> SourceSet:
        """What the declaration of an external top says of its sources."""
        return self.top.rtl.external.gather(self.rtl) if self.top.rtl.external else SourceSet()

    @property
    def modules(self) -> list[str]:
        """The names of the files that are compiled, and not only included."""
        own = self.declared
        compiled = {f"{self.top.name}/{name}": name not in own.headers for name in own.files}
        return [name for name in self.names if compiled.get(name, not name.endswith(HEADERS))]

    @property
    def folders(self) -> list[str]:
        """Where an included file is looked for, in order."""
        given = (PurePosixPath(self.top.name, name) for name in self.declared.include_dirs)
        parents = (PurePosixPath(name).parent for name in self.names)
        return [*map(str, dict.fromkeys([*given, *parents]))]

    @property
    def defines(self) -> dict[str, int | str]:
        return {**self.declared.defines, **self.config.defines}

    def copy_sources(self, folder: Path) -> None:
        includes.write(self.sources(), folder)

    def included(self) -> list[Path]:
        """Return what a compiler reads besides `sources`, for a simulation or for the chip."""
        sources, own = self.sources(), [f"-D{n}={v}" for n, v in self.defines.items()]
        ways = own, [*own, "-DPOLAR_TRACE"], [*own, *_CHIP]
        return sorted({path for defines in ways for path in includes.outside(sources, defines)})

    def elaboration(self) -> list[str]:
        """Return the arguments that name the design, in a folder that `copy_sources` filled."""
        return [
            *(f"-I{folder}" for folder in self.folders),
            *(f"-D{name}={value}" for name, value in self.defines.items()),
            *(f"-G{name}={value}" for name, value in self.config.parameters.items()),
            *self.modules,
        ]

    def version(self) -> str:
        """Return that of the simulator."""
        return toolchain.find(toolchain.VERILATOR).version

    def flags(self) -> list[str]:
        flags = ["--cc", "--vpi", "--assert", "--prefix", "Vtop", "--timescale", "1ns/1ps"]
        flags += ["-Wno-fatal", "--top-module", self.config.module, "--output-groups", "0"]
        flags += _RUNS_FAST if self.fast else _BUILDS_FAST
        flags += _STRICT + _FOREIGN * bool(self.top.rtl.external) + _CHIP * self.chip
        flags += [CLOCK_GATES] * (self.chip and not self.top.rtl.external)
        if self.trace and self.config.traced and not self.chip:
            flags += ["-DPOLAR_TRACE", "-CFLAGS", "-DPOLAR_TRACE"]
        if self.coverage and not self.toggles:
            flags += ["--coverage-line", "--coverage-fsm", "--coverage-user"]
        elif self.coverage:  # Toggles of wider signals would make the build four times as slow.
            flags += ["--coverage", "--coverage-max-width", "256"]
            flags += ["--compiler-include", _TOGGLES.name]
        else:  # An x takes a value from the seed. A run that measures coverage starts from zeros.
            flags += ["--x-assign", "unique"]
        if self.waves:
            flags += ["--trace-fst", "--trace-structs", "--trace-max-width", "65536"]
        return flags + self.elaboration()

    def ensure(self) -> Path:
        """Return the folder that holds the programs, building them if the cache has none."""
        tool, sources = toolchain.find(toolchain.VERILATOR), self.sources()

        def fill(folder: Path) -> None:
            say(f"building {self}")
            with temporary_folder() as scratch:
                self.copy_sources(scratch)
                if self.sources() != sources:
                    raise InputError(f"{self.rtl} changed while it was being read; run again")
                self._make(scratch, folder)

        tools = tool.path, tool.version, cxx.recipe(), self.optimisation
        return build_cache.folder(
            [
                sources,
                *self.included(),
                self.harness,
                *[_TOGGLES] * self.coverage,
                self.controls,
                self.flags(),
                tools,
            ],
            fill,
        )

    def _make(self, scratch: Path, folder: Path) -> None:
        """Build from copies, so that no path reaches the C++ and ccache serves any RTL folder."""
        tool = toolchain.find(toolchain.VERILATOR)
        (scratch / "ports.vlt").write_text(self.controls)
        status, log = tool.run("ports.vlt", *self.flags(), cwd=scratch)
        if status and (cause := machine_fault(status, log)):
            raise InputError(f"Verilator could not build {self}: {cause}")
        files, wrapper = self.top.rtl.external, "".join(self.config.generated.values())
        if files and (wrong := miswiring.problems(log, files.declaration, wrapper)):
            raise InputError("\n".join([f"the ports of {self.top.name} do not fit:", *wrong]))
        if status:
            raise RtlRejected(f"Verilator rejects the RTL of {self.top.name}:\n{_errors(log)}")

        (folder / DOUBTS).write_text("\n".join(_DOUBTFUL.findall(log)), "utf-8")

        objects = scratch / "obj_dir"
        shutil.copyfile(self.harness, objects / "harness.cpp")
        shutil.copy(_TOGGLES, objects)
        status, log = cxx.make(objects, self.programs, self.optimisation)
        if status:
            cause = machine_fault(status, log) or "it was killed, perhaps for want of memory" * (
                "Killed signal" in log
            )
            raise InputError(f"the C++ of {self} does not build: {cause}\n{_errors(log)}")
        for program in self.programs:
            shutil.move(objects / program, folder / program)


def _translated(text: bytes) -> bytes:
    """Leave out what synthesis tools are told to skip. Every line keeps its number."""
    return _TRANSLATE_OFF.sub(lambda skipped: b"\n" * skipped[0].count(b"\n"), text)


def _errors(log: str) -> str:
    lines = log.strip().splitlines()
    first = next((n for n, line in enumerate(lines) if "error" in line.lower()), len(lines) - 12)
    return "\n".join(lines[max(first, 0) :][:12])


def harness_of(dut: Dut, **flags: bool) -> Harness:
    """Return the batch harness on a build of `dut`."""
    build = Build.of(dut, **flags)
    traced = build.trace and not build.chip
    more = dut.spec.tb.reset_cycles, Checker(model := dut.model, dut.checks)
    return Harness(build.ensure() / "native", model, 1, traced, *more)
