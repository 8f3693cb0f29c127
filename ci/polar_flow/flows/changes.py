"""Which tops a change can affect, for `SINCE`."""

from pathlib import Path, PurePath

from polar_flow.run import fingerprint
from polar_flow.tools import toolchain
from polar_model.errors import InputError
from polar_model.util.cache import digest
from polar_tb.core import paths
from polar_tb.dut import Dut

_PROSE = (".md", ".png")
_NO_EFFECT = ("docs", "tests", "LICENSE", ".github")


def changed_files(since: str, checkout: Path) -> list[PurePath]:
    """Return what differs from the revision `since`, with uncommitted and new files."""

    def git(*arguments: str) -> str:
        status, output = toolchain.run(["git", *arguments], None, checkout)
        if status:
            raise InputError(f"SINCE={since}: git says: {output.strip().splitlines()[0]}")
        return output

    git("ls-files", "--error-unmatch", "rtl")  # A wheel has no history to compare with.
    # A range such as `main...` would compare two commits, and leave out the work tree.
    commit = git("rev-parse", "--verify", "--end-of-options", f"{since}^{{commit}}").split()[-1]
    names = git("diff", "-z", "--name-only", "--no-renames", "--relative", commit, "--")
    names += git("ls-files", "-z", "--others", "--exclude-standard")
    return [PurePath(name) for name in names.split("\0") if name]


def is_affected(dut: Dut, changed: list[PurePath]) -> bool:
    """Any file counts, unless it is known to have no effect or belongs to another top."""
    if dut.spec.rtl.external or digest(dut.sources) != digest(dut.spec.sources(paths.RTL)):
        return True
    relevant = (p for p in changed if p.suffix not in _PROSE and p.parts[0] not in _NO_EFFECT)
    return any(fingerprint.concerns(dut.spec, path) for path in relevant)
