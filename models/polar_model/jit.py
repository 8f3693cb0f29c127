"""Numba compilation with a cache that cannot serve a stale model.

Numba invalidates a cached function when its own file changes, but not when a function that it
calls from another file does. The cache folder is therefore named after every source of the model.
"""

import importlib
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from polar_model.cache import cache_dir, digest

_Function = TypeVar("_Function", bound=Callable[..., Any])
_SOURCES = sorted(Path(__file__).parent.rglob("*.py"))
_FOLDER = cache_dir() / "numba" / digest(_SOURCES)

_BLAS = "scipy.linalg.cython_blas"


def _load_without_blas() -> None:
    """Numba would import SciPy, to speed up `np.convolve`. That slows every start by a third."""
    if _BLAS not in sys.modules:
        sys.modules[_BLAS] = cast(Any, None)
        try:
            importlib.import_module("numba.np.arraymath")
        finally:
            del sys.modules[_BLAS]


_load_without_blas()


def jit(function: _Function) -> _Function:
    """Compile `function` on first use and keep the machine code between runs."""
    config: Any = numba.config
    folder, home = _FOLDER, Path(function.__code__.co_filename).parent
    if not home.is_relative_to(_SOURCES[0].parent):  # Another model's, with sources of its own.
        folder /= digest(sorted(home.glob("*.py")))
    users_folder, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        return cast(_Function, numba.njit(cache=True, error_model="numpy")(function))
    finally:
        config.CACHE_DIR = users_folder
