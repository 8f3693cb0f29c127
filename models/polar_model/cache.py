"""The per-user cache, and the content hashes that key what is stored in it."""

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path


def cache_dir() -> Path:
    """Return `$POLARDV_CACHE`, or `polar-dv` in the user's cache folder."""
    if chosen := os.environ.get("POLARDV_CACHE"):
        return Path(chosen).absolute()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "polar-dv"


def digest(parts: Iterable[object]) -> str:
    """Hash `parts` in order: a path by its name and content, anything else by its `repr`."""
    state = hashlib.sha256()
    for part in parts:
        if isinstance(part, Path):
            data = part.name.encode() + b"\0" + part.read_bytes()
        else:
            data = repr(part).encode()
        state.update(len(data).to_bytes(8, "little") + data)
    return state.hexdigest()[:20]
