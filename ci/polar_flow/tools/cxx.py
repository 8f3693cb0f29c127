"""Compiles what Verilator has written into the cocotb simulator and the harness.

ccache keeps each object file. After an edit that adds or removes no variable of the model, only the
units that hold the edited block are compiled again.
"""

import importlib.util
import os
import shutil
import sys
from collections.abc import Sequence
from importlib.metadata import version
from itertools import accumulate
from pathlib import Path

from polar_flow.tools import toolchain
from polar_model.errors import InputError
from polar_model.util.cache import cache_dir
from polar_tb.core import paths

_MAIN = paths.HARNESS / "cocotb_main.cpp"
_UNIT_BYTES = 3 << 20  # Of C++ for one compiler, which bounds its memory.

# Warnings, and the headers of a later standard, would add a fifth to the time.
_MAKEFILE = """\
include Vtop.mk
CXXFLAGS += -w -std=gnu++17
MODEL = $(patsubst %.cpp,%.o,$(sort $(wildcard fast*.cpp slow*.cpp))) $(VK_GLOBAL_OBJS)
slow%.o: slow%.cpp
\t$(OBJCACHE) $(CXX) $(OPT_SLOW) $(CXXFLAGS) $(CPPFLAGS) -c -o $@ $<
cocotb: $(MODEL) cocotb_main.o
\t$(LINK) $(LDFLAGS) $^ "$$COCOTB_LIBS/libcocotbvpi_verilator.so" -Wl,-rpath,"$$COCOTB_LIBS" \\
\t  -rdynamic $(LDLIBS) -o $@
native: $(MODEL) harness.o
\t$(LINK) $(LDFLAGS) $^ $(LDLIBS) -o $@
"""


def recipe() -> tuple[object, ...]:
    """Return all that the programs depend on here, for the key of a build."""
    return _MAKEFILE, _MAIN.read_bytes(), version("cocotb"), _cocotb(), _compiler()


def make(objects: Path, programs: Sequence[str], optimisation: str) -> tuple[int, str]:
    """Build in Verilator's folder. Return the exit status and the log."""
    tool = toolchain.find(toolchain.VERILATOR)
    _join(objects)
    shutil.copyfile(_cocotb() / "share/lib/verilator/verilator.cpp", objects / "verilator.cpp")
    shutil.copy(_MAIN, objects)
    (objects / "programs.mk").write_text(_MAKEFILE)
    environment = tool.environment | {"COCOTB_LIBS": str(_cocotb() / "libs")}
    variables = [f"OPT_FAST={optimisation}", f"PYTHON3='{sys.executable}'"]
    if compiler := _compiler():
        variables.append(f"CXX={compiler}")
    if shutil.which("ccache", path=environment["PATH"]):
        variables.append("OBJCACHE=ccache")
        environment.setdefault("CCACHE_DIR", str(cache_dir() / "ccache"))
        environment.setdefault("CCACHE_DEPEND", "1")  # It then needs no preprocessor run.
    if tool.prefix:  # For the compression libraries of the wave writer.
        environment["CPATH"] = str(tool.prefix / "include")
        environment["LIBRARY_PATH"] = str(tool.prefix / "lib")
    jobs = f"-j{toolchain.cores() + 1}"  # Each core has a fast unit, and the slow one shares them.
    command = ["make", "-f", "programs.mk", jobs, *variables, *programs]
    return toolchain.run([*command], environment, objects)


def _join(objects: Path) -> None:
    """Gather Verilator's files into a few of about one size, since each costs a second of headers.

    Neighbours stay together, so a block's code is in few of them, and in the same after an edit.
    """
    sizes = {path.name: path.stat().st_size for path in sorted(objects.glob("Vtop*.cpp"))}
    for kind, least in ("fast", toolchain.cores()), ("slow", 1):
        own = {
            name: n for name, n in sizes.items() if name.endswith("Slow.cpp") == (kind == "slow")
        }
        total = sum(own.values())
        count = max(least, total // _UNIT_BYTES)
        for (name, size), end in zip(own.items(), accumulate(own.values()), strict=True):
            with (objects / f"{kind}{(end - size // 2) * count // total}.cpp").open("a") as unit:
                unit.write(f'#include "{name}"\n')


def _compiler() -> str:
    """Return the user's C++ compiler with its options, or nothing for the one Verilator names."""
    command = os.environ.get("POLARDV_CXX", "").strip()
    if command and not shutil.which(program := command.split()[0]):
        raise InputError(f"POLARDV_CXX names {program}, which is not a program on PATH")
    return command


def _cocotb() -> Path:
    spec = importlib.util.find_spec("cocotb")
    assert spec and spec.origin
    return Path(spec.origin).parent
