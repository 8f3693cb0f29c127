"""A tool's output, cached by content and made once however many processes ask."""

import os
import shutil
import tempfile
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

from polar_model.util.cache import cache_entry, digest

_UNUSED_DAYS = 30  # After this a folder is deleted.


def folder(inputs: Iterable[object], fill: Callable[[Path], None]) -> Path:
    """Return the folder that `fill` makes of `inputs`."""
    name = "builds", digest(inputs)
    if (place := cache_entry(*name)).exists():
        with suppress(OSError):  # It may be read-only.
            os.utime(place)
        return place
    with FileLock(f"{place}.lock"):
        if not place.exists():
            with tempfile.TemporaryDirectory(dir=place.parent) as scratch:
                (draft := Path(scratch) / "draft").mkdir()
                fill(draft)
                draft.rename(place)
            _prune(place.parent)
    return place


def _prune(builds: Path) -> None:
    for old in builds.iterdir():
        with suppress(FileNotFoundError):  # Another process's draft.
            if old.is_dir() and old.stat().st_mtime < time.time() - _UNUSED_DAYS * 86400:
                shutil.rmtree(old, ignore_errors=True)
