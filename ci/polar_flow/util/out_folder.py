"""The folder for a run's results. Two runs that would write the same files take turns."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from polar_flow.util.console import say
from polar_model.errors import InputError

RESULTS = "results.json", "results.xml"

held = ExitStack()  # Until the command ends.


def start(out: Path, *verdicts: str) -> Path:
    """Make `out`, and remove earlier verdicts so that they cannot be taken for this run's."""
    held.enter_context(renewed(out, *verdicts))
    return out


@contextmanager
def renewed(out: Path, *verdicts: str) -> Iterator[None]:
    """The same, but another run may have the files as soon as the block ends."""
    with locked(out, (verdicts := verdicts or RESULTS)[0]):
        for name in verdicts:
            (out / name).unlink(missing_ok=True)
        yield


@contextmanager
def locked(out: Path, name: str) -> Iterator[None]:
    from filelock import FileLock, Timeout

    lock = FileLock(out.resolve() / f".{name}.lock", is_singleton=True)
    try:
        out.mkdir(parents=True, exist_ok=True)
        lock.acquire(timeout=0)
    except Timeout:
        say(f"waiting for another run that writes {out / name}; give each its own OUT to run both")
        lock.acquire()
    except OSError as error:
        raise InputError(f"cannot write to OUT={out}: {error.strerror}") from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def temporary_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="polardv-") as name:
        yield Path(name)


def hold(path: Path) -> Path:
    """Make the folder of a result, and keep other runs from it until the command ends."""
    held.enter_context(locked(path.parent, path.name))
    return path
