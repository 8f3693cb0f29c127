"""Runs whole commands from this tree or from an earlier revision, and measures what they cost."""

import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from polar_flow.tools import toolchain
from polar_flow.util import temporary_folder
from polar_model.errors import CheckFailed, InputError
from polar_tb.core import paths
from polar_tb.dut import Dut

_PACKAGES = "ci", "compat", "models", "tb"
# A child's peak memory starts at its parent's, so a small process stands between.
_LAUNCHER = """
import os, sys
_, status, usage = os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Cost(NamedTuple):
    wall: float
    cpu: float
    memory: float  # The peak of its largest process.
    output: str


@dataclass(frozen=True)
class Tree:
    """With no `root`, the polar-dv that is running. Another uses the same Python packages."""

    root: Path | None = None

    @property
    def rtl(self) -> Path:
        return self.root / "rtl" if self.root else paths.RTL

    def polardv(self, scratch: Path, name: str, dut: Dut, *options: str) -> Cost:
        shutil.rmtree(scratch / "out", ignore_errors=True)
        chosen = [f"--{key}={value}" for key, value in dut.chosen.items()]
        return self.python(
            scratch, "-m", "polar_flow", name, f"--top={dut.name}", *chosen, *options
        )

    def python(self, scratch: Path, *arguments: str) -> Cost:
        environment = {key: value for key, value in os.environ.items() if key != "POLARDV_MAKE"}
        if self.root:
            environment["PYTHONPATH"] = os.pathsep.join(str(self.root / one) for one in _PACKAGES)
        command = [sys.executable, "-S", "-c", _LAUNCHER, sys.executable, *arguments]
        began = time.perf_counter()
        status, log = toolchain.run([*command], environment, scratch)
        wall, (*output, usage) = time.perf_counter() - began, log.splitlines()
        if status == 2:
            raise InputError(output[-1].removeprefix("polardv: "))
        if status:
            raise CheckFailed(f"a run of {self.root or 'this tree'} does not pass: {log[-500:]}")
        cpu, memory = map(float, usage.split())
        return Cost(wall, cpu, memory, "\n".join(output))


@contextmanager
def revision(name: str) -> Iterator[Tree]:
    """Export a revision of the checkout into a temporary folder."""
    with temporary_folder() as folder:
        archive = folder / "tree.tar"
        command: list[str | Path] = ["git", "archive", "-o", archive, "--end-of-options", name]
        status, log = toolchain.run(command, None, paths.RTL.parent)
        if status:
            raise InputError(f"BASELINE={name} is no revision of this checkout: {log.strip()}")
        toolchain.run(["tar", "-xf", archive], None, folder)
        if not (folder / "ci/polar_flow/__main__.py").exists():
            raise InputError(f"BASELINE={name} is older than the command `polardv`")
        yield Tree(folder)
