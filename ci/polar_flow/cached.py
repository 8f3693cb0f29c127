"""A tool's output, cached by content and made once however many processes ask."""

import os
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from filelock import FileLock

from polar_model.cache import cache_dir, digest


def folder(inputs: Iterable[object], fill: Callable[[Path], None]) -> Path:
    """Return the folder that `fill` makes of `inputs`. It is pruned with the Verilator builds."""
    place = cache_dir() / "builds" / digest(inputs)
    place.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{place}.lock"):
        if not place.exists():
            with tempfile.TemporaryDirectory(dir=place.parent) as scratch:
                (draft := Path(scratch) / "draft").mkdir()
                fill(draft)
                draft.rename(place)
        os.utime(place)
    return place
