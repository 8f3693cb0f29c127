"""LLRs as a vector or a matrix: how it is cut into frames, and NumPy's and MATLAB's files."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from math import prod
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from polar_model.errors import InputError
from polar_model.frames import Records

MAX_VALUES = 1 << 26
KEYS = {"link": "link", "a": "A", "g": "G", "rnti": "rnti"}  # By a column's name.


def frames_of(values: NDArray[Any], name: str, g: int | None) -> Records:
    """A frame is a row, or else a column, or else the next G values of a vector."""
    _check_kind(values.dtype, name)
    values, shape = np.atleast_1d(values.squeeze()), " by ".join(map(str, values.shape))
    if not values.size:
        return
    if values.ndim == 1 and not values.size % (g or values.size):
        values = values.reshape(-1, g := g or values.size)
    elif g is None:
        raise InputError(f"{name} has {shape} values; give G, to tell rows from columns")
    elif values.ndim != 2 or g not in values.shape:
        raise InputError(f"{name} has {shape} values, but a frame is a row or column of G={g}")
    for index, row in enumerate(values if values.shape[1] == g else values.T):
        yield f"{name}, frame {index}", {"G": g, "llr": row.astype(float).tolist()}


def _check_kind(kind: np.dtype[Any], name: str) -> None:
    if kind.kind not in "if":
        raise InputError(f"{name} holds {kind.name} values; LLRs are real numbers with a sign")


def check_size(count: int, name: str) -> None:
    if count > MAX_VALUES:
        raise InputError(f"{name} has more than {MAX_VALUES:,} values; split it")


def from_npy(file: io.BufferedReader, name: str, g: int | None) -> Records:
    with _library(name):
        read = npy.read_array_header_1_0 if npy.read_magic(file)[0] == 1 else None
        shape, by_column, kind = (read or npy.read_array_header_2_0)(file)
        check_size(count := prod(shape), name)
        _check_kind(kind, name)
        flat = np.frombuffer(file.read(count * kind.itemsize), kind, count)
        values = flat.reshape(shape, order="F" if by_column else "C")
        if file.read(1):
            raise InputError(f"{name} holds more than one array; stack them")
    return frames_of(values, name, g)


def from_mat(file: io.BufferedReader, name: str, g: int | None) -> Records:
    """The LLRs are the variable `llr`, or the only array. Scalars may give the code."""
    from scipy.io import loadmat, whosmat

    if file.peek(10).startswith(b"MATLAB 7.3"):
        raise InputError(f"{name} is in MATLAB's HDF5 format; save it with -v7")
    with _library(name):
        whole = file if file.seekable() else io.BytesIO(file.read(8 * MAX_VALUES))
        listed = whosmat(whole)
        sizes = {variable: prod(shape) for variable, shape, _ in listed}
        sizes |= {variable: 1 for variable, _, kind in listed if kind == "char"}
        arrays = [one for one in sizes if sizes[one] > 1]
        arrays = [one for one in arrays if one.lower() in ("llr", "llrs")] or arrays
        if len(arrays) != 1:
            found = ", ".join(arrays) or "none"
            raise InputError(f"{name} needs one array, or one named llr; it has {found}")
        check_size(sizes[arrays[0]], name)
        whole.seek(0)
        scalars = [key for key in KEYS.values() if sizes.get(key) == 1]
        data = loadmat(whole, variable_names=[*arrays, *scalars])
        values, code = np.asarray(data[arrays[0]]), {key: data[key].item() for key in scalars}
        for key, value in code.items():
            if not isinstance(value, int | float | str):
                raise InputError(f"{name}: {key} must be a number or a word")
            code[key] = value.lower() if isinstance(value, str) else value
    if not g and isinstance(own := code.get("G"), int | float) and 0 < own <= MAX_VALUES:
        g = int(own)
    return ((place, record | code) for place, record in frames_of(values, name, g))


@contextmanager
def _library(name: str) -> Iterator[None]:
    """Both readers have many kinds of error for a damaged file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{name} is damaged or cut short: {error!s:.80}") from None
