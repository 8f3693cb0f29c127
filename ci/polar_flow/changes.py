"""Which tops a change can affect, for `SINCE`."""

from pathlib import Path, PurePath

from polar_flow import fingerprint, toolchain
from polar_model.cache import digest
from polar_model.errors import InputError
from polar_tb import paths
from polar_tb.tops import Top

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


def is_affected(top: Top, changed: list[PurePath], rtl: Path) -> bool:
    """Any file counts, unless it is known to have no effect or belongs to another top."""
    if top.own or digest(top.sources(rtl)) != digest(top.sources(paths.RTL)):
        return True
    return any(
        path.suffix not in _PROSE
        and path.parts[0] not in _NO_EFFECT
        and fingerprint.concerns(top, path)
        for path in changed
    )
