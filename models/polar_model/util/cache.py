"""The per-user cache, and the content hashes that key what is stored in it."""

import hashlib
import os
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from polar_model.errors import InputError


def cache_dir() -> Path:
    """Return `$POLARDV_CACHE`, or `polar-dv` in the user's cache folder."""
    if chosen := os.environ.get("POLARDV_CACHE"):
        return Path(chosen).absolute()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "polar-dv"


def cache_entry(*parts: str) -> Path:
    """Return that place in the cache if it exists or can be made, and else in `writable_cache`."""
    return path if (path := cache_dir().joinpath(*parts)).exists() else writable_cache(*parts)


def writable_cache(*parts: str) -> Path:
    """A cache that is read-only has a private folder beside it, among the temporary files."""
    with suppress(OSError):
        (path := cache_dir().joinpath(*parts)).parent.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=path if path.is_dir() else path.parent).close()
        return path
    (spare := Path(tempfile.gettempdir(), f"polar-dv-{os.getuid()}")).mkdir(0o700, exist_ok=True)
    if (status := spare.lstat()).st_uid != os.getuid() or status.st_mode & 0o77:
        raise InputError(f"cannot write to {cache_dir()}, and {spare} is not private to this user")
    (path := spare.joinpath(*parts)).parent.mkdir(parents=True, exist_ok=True)
    return path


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
