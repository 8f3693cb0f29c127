"""`polardv export --dpi`: the DPI-C library, its SystemVerilog package, and an example."""

import os
import re
import shlex
import shutil
import sys
import sysconfig
from pathlib import Path

from find_libpython import find_libpython

from polar_flow.tools import toolchain
from polar_model.errors import InputError
from polar_tb.dut import Dut

LIBRARY, PACKAGE, EXAMPLE = "libpolar_dpi.so", "polar_dpi_pkg.sv", "dpi_tb.sv"
_HERE = Path(__file__).parent


def write(dut: Dut, out: Path) -> None:
    """Add them to a folder that `export` has filled."""
    compile_library(out / LIBRARY)
    for name in PACKAGE, EXAMPLE:
        shutil.copyfile(_HERE / name, out / name)
    top = files.declaration if (files := dut.spec.rtl.external) else dut.name
    model = shlex.join(f"{name}={value}" for name, value in {"TOP": top, **dut.chosen}.items())
    (out / "model.svh").write_text(
        f"localparam string Model = {_literal(model)};\n"
        f"localparam int ResetCycles = {dut.spec.tb.reset_cycles};\n"
    )
    print(f"wrote {LIBRARY}, {PACKAGE} and the example {EXAMPLE} to {out}")


def compile_library(library: Path, python: str = sys.executable) -> None:
    """Build it for the polar-dv that is installed in `python`."""
    headers = Path(sysconfig.get_path("include"))
    if not (libpython := find_libpython()) or not (headers / "Python.h").exists():
        raise InputError(
            f"the DPI library needs the shared library and the headers of {sys.executable}. "
            "Install them, as python3-dev on Debian, or name another Python in PYTHON="
        )
    paths = {"PYTHON_PROGRAM": python, "PYTHON_LIBRARY": libpython}
    command: list[str | Path] = ["cc", "-shared", "-fPIC", "-O1", "-pthread", f"-I{headers}"]
    command += [f"-D{name}={_literal(path)}" for name, path in paths.items()]
    command += [_HERE / "polar_dpi.c", "-o", library.absolute(), libpython, "-ldl"]
    command += ["-Xlinker", f"-rpath={Path(libpython).parent}"]
    status, log = toolchain.run(command, None)
    if status:
        raise InputError(f"the DPI library does not build:\n{log.strip()}")


def _literal(text: str) -> str:
    """Return a string literal of C and of SystemVerilog."""
    escaped = re.sub(rb"[^\w =/.-]", lambda odd: b"\\%03o" % ord(odd[0]), os.fsencode(text))
    return f'"{escaped.decode()}"'
