"""Which sources a result is of: the commit, and a hash of the RTL."""

import shutil
from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from polar_flow.tools import toolchain
from polar_model.util.cache import digest
from polar_tb.core import paths
from polar_tb.dut import Dut


def of(duts: Sequence[Dut]) -> dict[str, Any]:
    return revision(duts) | {"rtl_hash": rtl_hash(duts)}


def rtl_folder(dut: Dut) -> Path:
    external = dut.spec.rtl.external
    return external.rtl if external and dut.rtl == paths.RTL else dut.rtl


def rtl_hash(duts: Sequence[Dut]) -> str:
    """A top that is generated counts as generated. The wrapper of an external one does not."""
    made = (dut.build_config.generated.values() for dut in duts if not dut.spec.rtl.external)
    return digest([*(path for dut in duts for path in dut.sources), *chain(*made)])


def revision(duts: Sequence[Dut]) -> dict[str, Any]:
    """Return the commit of the repository that tracks the RTL, and whether its files differ."""
    folder = duts[0].rtl if duts[1:] else duts[0].sources[-1].parent

    def git(*arguments: str) -> str | None:
        status, output = toolchain.run(["git", *arguments], None, folder)
        return None if status else output.strip()

    if not shutil.which("git") or not git("ls-files"):
        return {"commit": None, "modified": None}
    return {"commit": git("rev-parse", "HEAD"), "modified": bool(git("status", "--porcelain"))}
