"""Verilator builds, cached by content and made once however many processes ask."""

import importlib.util
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from polar_flow import cached, toolchain
from polar_flow.console import say
from polar_model.cache import cache_dir
from polar_model.errors import InputError
from polar_tb import paths
from polar_tb.job import Job
from polar_tb.tops import Design, Top

NATIVE = Path(paths.__file__).parent / "native"
_UNIT_BYTES = 3 << 20  # Of C++ for one compiler, which bounds its memory.

# Loops stay rolled: written out, the C++ is four times as long and runs slower.
_BUILDS_FAST = ("--unroll-count", "1", "--expand-limit", "4")
_RUNS_FAST = ("--unroll-count", "1", "--expand-limit", "32")
# For others' RTL: delays are ignored, an x takes the seed's value, and a `unique case` does not
# fail on the state that a register powers up in.
_FOREIGN = ["--no-timing", "--x-assign", "unique", "--no-assert-case"]
_MISWIRED = re.compile(r"^%Warning-(?:PINMISSING|WIDTH\w*): \S+_dv\.sv\S* (.*)", re.MULTILINE)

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

_MAKEFILE = """\
include Vtop.mk
MODEL = $(VK_GLOBAL_OBJS) $(patsubst %.cpp,%.o,$(sort $(wildcard fast*.cpp slow*.cpp)))
slow%.o: slow%.cpp
\t$(OBJCACHE) $(CXX) $(OPT_SLOW) $(CXXFLAGS) $(CPPFLAGS) -c -o $@ $<
cocotb: cocotb_main.o $(MODEL)
\t$(LINK) $(LDFLAGS) $^ "$$COCOTB_LIBS/libcocotbvpi_verilator.so" -Wl,-rpath,"$$COCOTB_LIBS" \\
\t  $(LDLIBS) -o $@
native: harness.o $(MODEL)
\t$(LINK) $(LDFLAGS) $^ $(LDLIBS) -o $@
"""


@dataclass(frozen=True)
class Build:
    """One design with one set of flags. It gives a cocotb simulator and, for a top, the harness."""

    top: Top
    design: Design
    rtl: Path = paths.RTL
    waves: bool = False
    coverage: bool = False
    fast: bool = False  # Slower to build and faster to run.
    trace: bool = True

    @classmethod
    def of(cls, job: Job) -> "Build":
        return cls(job.top, job.design, Path(job.rtl or paths.RTL), job.waves, job.coverage)

    @classmethod
    def chosen(
        cls, top: Top, chosen: Mapping[str, str], rtl: Path = paths.RTL, **flags: bool
    ) -> "Build":
        """Return that of the whole top, with these parameters set."""
        return cls(top, top.design(top.settings(chosen)), rtl, **flags)

    def __str__(self) -> str:
        values = {**self.design.parameters, **self.design.defines}
        words = [self.design.module, *(f"{name}={value}" for name, value in values.items())]
        words += [f"for {self.design.label}"] * bool(self.design.label)
        marks = {
            "waves": self.waves,
            "coverage": self.coverage,
            "optimised": self.fast,
            "no trace": not self.trace,
        }
        return ", ".join([" ".join(words), *(mark for mark, on in marks.items() if on)])

    @property
    def programs(self) -> tuple[str, ...]:
        return ("cocotb", "native") if self.design.module == self.top.module else ("cocotb",)

    @property
    def harness(self) -> Path:
        return NATIVE / "harness.cpp"

    @property
    def controls(self) -> str:
        """Verilator's control file: which signals are public, and which files have no coverage."""
        wiring = "".join(f'coverage_off -file "{name}"\n' for name in self.design.generated)
        return _PORTS.format(module=self.design.module) + wiring

    def sources(self) -> dict[str, bytes]:
        """Return the files, by their path in the RTL folder and in compile order."""
        files = self.top.files(self.rtl)
        generated = {
            n: text.encode() for n, text in self.design.generated.items() if n not in files
        }
        return {name: path.read_bytes() for name, path in files.items()} | generated

    @property
    def modules(self) -> list[str]:
        """The names of the files that are no headers."""
        names = {**self.top.files(self.rtl), **self.design.generated}
        return [name for name in names if not name.endswith((".svh", ".vh"))]

    @property
    def folders(self) -> list[str]:
        return list(dict.fromkeys(name.rpartition("/")[0] for name in self.top.files(self.rtl)))

    def copy_sources(self, folder: Path) -> None:
        for name, data in self.sources().items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)

    def elaboration(self) -> list[str]:
        """Return the arguments that name the design, in a folder that `copy_sources` filled."""
        return [
            *(f"-I{folder}" for folder in self.folders),
            *(f"-D{name}={value}" for name, value in self.design.defines.items()),
            *(f"-G{name}={value}" for name, value in self.design.parameters.items()),
            *self.modules,
        ]

    def flags(self) -> list[str]:
        flags = ["--cc", "--vpi", "--assert", "--prefix", "Vtop", "--timescale", "1ns/1ps"]
        flags += ["-Wno-fatal", "--top-module", self.design.module, "--output-groups", "0"]
        flags += _RUNS_FAST if self.fast else _BUILDS_FAST
        flags += _FOREIGN * bool(self.top.own)
        if self.trace and self.design.traced:
            flags += ["-DPOLAR_TRACE", "-CFLAGS", "-DPOLAR_TRACE"]
        if self.coverage:  # Toggles of wider signals would make the build four times as slow.
            flags += ["--coverage", "--coverage-max-width", "256"]
        if self.waves:
            flags += ["--trace-fst", "--trace-structs", "--trace-max-width", "65536"]
        return flags + self.elaboration()

    def ensure(self) -> Path:
        """Return the folder that holds the programs, building them if the cache has none."""
        tool, sources = toolchain.find(toolchain.VERILATOR), self.sources()

        def fill(folder: Path) -> None:
            say(f"building {self}")
            with tempfile.TemporaryDirectory(prefix="polardv-") as scratch:
                self.copy_sources(Path(scratch))
                if self.sources() != sources:
                    raise InputError(f"{self.rtl} changed while it was being read; run again")
                self._make(Path(scratch), folder)

        tools = tool.path, tool.version, version("cocotb"), _cocotb(), _compiler()
        return cached.folder([sources, self.harness, _PORTS, _MAKEFILE, self.flags(), tools], fill)

    def _make(self, scratch: Path, folder: Path) -> None:
        """Build from copies, so that no path reaches the C++ and ccache serves any RTL folder."""
        tool = toolchain.find(toolchain.VERILATOR)
        (scratch / "ports.vlt").write_text(self.controls)
        status, log = tool.run("ports.vlt", *self.flags(), cwd=scratch)
        if status:
            raise InputError(f"Verilator rejects the RTL of {self.top.name}:\n{_errors(log)}")
        if miswired := "\n".join(_MISWIRED.findall(log)):
            advice = "give each its width, or a value in Ports.tied"
            raise InputError(f"the ports of {self.top.name} do not fit; {advice}:\n{miswired}")

        objects = scratch / "obj_dir"
        _join(objects)
        shutil.copyfile(
            _cocotb() / "share/lib/verilator/verilator.cpp", objects / "cocotb_main.cpp"
        )
        shutil.copyfile(self.harness, objects / "harness.cpp")
        (objects / "programs.mk").write_text(_MAKEFILE)
        environment = tool.environment | {"COCOTB_LIBS": str(_cocotb() / "libs")}
        variables = [f"OPT_FAST=-O{1 + self.fast}", f"PYTHON3='{sys.executable}'"]
        if compiler := _compiler():
            variables.append(f"CXX={compiler}")
        if shutil.which("ccache", path=environment["PATH"]):
            variables.append("OBJCACHE=ccache")
            environment.setdefault("CCACHE_DIR", str(cache_dir() / "ccache"))
        if tool.prefix:  # For the compression libraries of the wave writer.
            environment["CPATH"] = str(tool.prefix / "include")
            environment["LIBRARY_PATH"] = str(tool.prefix / "lib")
        make = ["make", "-f", "programs.mk", f"-j{toolchain.cores()}", *variables, *self.programs]
        status, log = toolchain.run([*make], environment, objects)
        if status:
            raise InputError(f"the C++ of {self} does not build:\n{_errors(log)}")
        for program in self.programs:
            shutil.move(objects / program, folder / program)


def _join(objects: Path) -> None:
    """Gather Verilator's files into a few of equal size, since each costs seconds of headers."""
    sizes = {path.name: path.stat().st_size for path in sorted(objects.glob("Vtop*.cpp"))}
    for kind, least in ("fast", toolchain.cores()), ("slow", 1):
        own = [name for name in sizes if name.endswith("Slow.cpp") == (kind == "slow")]
        count = max(least, sum(map(sizes.__getitem__, own)) // _UNIT_BYTES)
        units: list[list[str]] = [[] for _ in own[:count]]
        for name in sorted(own, key=sizes.__getitem__, reverse=True):
            min(units, key=lambda unit: sum(map(sizes.__getitem__, unit))).append(name)
        for index, unit in enumerate(units):
            text = "".join(f'#include "{name}"\n' for name in unit)
            (objects / f"{kind}{index}.cpp").write_text(text)


def _compiler() -> str:
    """Return the user's C++ compiler with its options, or nothing for the one Verilator names."""
    command = os.environ.get("POLARDV_CXX", "").strip()
    if command and not shutil.which(program := command.split()[0]):
        raise InputError(f"POLARDV_CXX names {program}, which is no program on PATH")
    return command


def _cocotb() -> Path:
    spec = importlib.util.find_spec("cocotb")
    assert spec and spec.origin
    return Path(spec.origin).parent


def _errors(log: str) -> str:
    lines = log.strip().splitlines()
    first = next((n for n, line in enumerate(lines) if "error" in line.lower()), len(lines) - 12)
    return "\n".join(lines[max(first, 0) :][:12])
