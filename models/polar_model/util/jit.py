"""Numba compilation with a cache that cannot serve a stale model.

Numba invalidates a cached function when its own file changes, but not when a function that it
calls from another file does. The cache folder is therefore named after every source of the model.
"""

import importlib
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from polar_model.util.cache import cache_dir, digest, writable_cache

_Function = TypeVar("_Function", bound=Callable[..., Any])
_SOURCES = sorted((_PACKAGE := Path(__file__).parents[1]).rglob("*.py"))
_NAME = "numba", digest(_SOURCES)
_FOLDER = writable_cache(*_NAME)  # Given a read-only one, Numba would use its own, unguarded.
if not _FOLDER.exists() and cache_dir().joinpath(*_NAME).is_dir():
    shutil.copytree(
        cache_dir().joinpath(*_NAME), _FOLDER, copy_function=shutil.copyfile, dirs_exist_ok=True
    )
    for _copied in _FOLDER, *_FOLDER.rglob("*/"):
        _copied.chmod(0o700)

_BLAS = "scipy.linalg.cython_blas"

# Numba would import SciPy, to speed up `np.convolve`. That slows every start by a third.
if _BLAS not in sys.modules:
    sys.modules[_BLAS] = cast(Any, None)
    try:
        importlib.import_module("numba.np.arraymath")
    finally:
        del sys.modules[_BLAS]


def jit(function: _Function) -> _Function:
    """Compile `function` on first use and keep the machine code between runs."""
    config: Any = numba.config
    folder, home = _FOLDER, Path(function.__code__.co_filename).parent
    if not home.is_relative_to(_PACKAGE):  # Another model's, with sources of its own.
        folder /= digest(sorted(home.glob("*.py")))
    users_folder, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        return cast(_Function, numba.njit(cache=True, error_model="numpy")(function))
    finally:
        config.CACHE_DIR = users_folder
