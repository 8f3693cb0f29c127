"""OpenSTA and the osu018 library: from the system, or else unpacked from Debian's packages."""

import re
import shutil
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from polar_flow.tools import build_cache, toolchain
from polar_flow.util import say
from polar_model.errors import InputError

_OSU018 = "usr/share/qflow/tech/osu018/osu018_stdcells.lib"
_SCRIPT = Path(__file__).with_name("longest_paths.tcl")
_POINT = re.compile(r"(\S+) [v^] ([^\s/]+)\S* \(")  # An arrival time, and the pin's instance.


@dataclass(frozen=True)
class TimedPath:
    """The longest path to one group of endpoints."""

    ns: float  # The shortest period that it allows.
    points: list[tuple[str, float]]  # Each instance or port on it, and when its signal arrives.


@cache
def find() -> toolchain.Tool:
    on_path = shutil.which("sta")
    path = Path(on_path) if on_path else _unpacked("opensta", "OpenSTA's `sta`") / "usr/bin/sta"
    status, text = toolchain.run([path, "-version"], None)
    if status:
        raise InputError(f"{path} does not run: {text.strip()}. Install the package `opensta`")
    return toolchain.Tool(path, text.strip())


def osu018() -> Path:
    installed = Path("/", _OSU018)
    lacking = "the library osu018, for which LIBERTY= can name another,"
    return installed if installed.exists() else _unpacked("qflow-tech-osu018", lacking) / _OSU018


def _unpacked(package: str, what: str) -> Path:
    """This needs no root."""

    def fill(folder: Path) -> None:
        advice = f"{what} is missing. Install it; Debian and Ubuntu have the package `{package}`"
        if not (shutil.which("apt-get") and shutil.which("dpkg")):
            raise InputError(advice)
        say(f"unpacking {package} into the cache")
        status, log = toolchain.run(["apt-get", "download", package], None, folder)
        for archive in folder.glob("*.deb"):
            status, log = toolchain.run(["dpkg", "-x", archive, folder / "root"], None)
        if status:
            raise InputError(f"{advice}, which `apt-get download` did not get: {log.strip()}")

    return build_cache.folder(["debian", package], fill) / "root"


def longest_paths(folder: Path) -> list[TimedPath]:
    """Time `netlist.v` with `cells.lib` and `top.sdc` in `folder`. The longest path comes first."""
    status, log = find().run("-no_init", "-no_splash", "-exit", _SCRIPT, cwd=folder)
    problems = re.findall(r"^(?:Error|Warning).*", log, re.MULTILINE)
    problems = [line for line in problems if "cells.lib" not in line or line.startswith("Error")]
    if status or problems or not log.endswith("done\n"):
        raise InputError(f"OpenSTA: {'; '.join(problems[:3]) or log.strip()[-300:] or 'killed'}")
    [period] = map(float, re.findall(r"^period (.*)", log, re.MULTILINE))
    found = []
    for report, slack in re.findall(r"^Startpoint(.*?)(\S+) +slack", log, re.MULTILINE | re.DOTALL):
        points = _POINT.findall(report.partition("data arrival time")[0])
        found.append(TimedPath(period - float(slack), [(name, float(at)) for at, name in points]))
    if not found:
        raise InputError("OpenSTA finds no path: no output depends on an input or a register")
    return found
