"""The numbers and words in a MATLAB file: version 5 to 7 through SciPy, and 7.3 through h5py."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from polar_model.formats.binary import library_errors, seekable

_INTEGERS = [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
_NUMERIC = {"double", "single", "logical", *_INTEGERS}
_LONGEST_WORD = 64


@dataclass(frozen=True)
class Variable:
    """Its size is known before it is loaded. A word counts as one value."""

    size: int
    load: Callable[[], NDArray[Any]]


def is_mat(head: bytes) -> bool:
    return head.startswith((b"MATLAB 5.0 MAT-file", b"MATLAB 7.3 MAT-file"))


@contextmanager
def variables(file: io.BufferedReader, name: str) -> Iterator[dict[str, Variable]]:
    """Objects such as strings and dates, and structs, cells and sparse arrays, are left out."""
    is_hdf5 = file.peek(10).startswith(b"MATLAB 7.3")
    with seekable(file) as whole, library_errors(name):
        if not is_hdf5:
            yield dict(_in_version_5(whole))
            return
        import h5py

        with h5py.File(whole, "r") as root:
            own = [key for key in root if isinstance(root.get(key, getlink=True), h5py.HardLink)]
            yield dict(_in_hdf5({key: root[key] for key in own if hasattr(root[key], "dtype")}))


def _in_version_5(file: io.BufferedReader) -> Iterator[tuple[str, Variable]]:
    """`whosmat` fails on an object, which SciPy names None, so it gets one variable at a time."""
    from scipy.io import loadmat, whosmat
    from scipy.io.matlab import varmats_from_mat

    def load(name: str) -> NDArray[Any]:
        return np.asarray(loadmat(file, variable_names=[name], chars_as_strings=True)[name])

    for name, alone in varmats_from_mat(file):
        if name not in ("", "None"):
            [(_, shape, kind)] = whosmat(alone, chars_as_strings=False)
            if kind in _NUMERIC:
                yield name, Variable(prod(shape), partial(load, name))
            elif kind == "char" and shape[0] == 1 and 0 < prod(shape) <= _LONGEST_WORD:
                yield name, Variable(1, partial(load, name))


def _in_hdf5(datasets: dict[str, Any]) -> Iterator[tuple[str, Variable]]:
    for name, data in datasets.items():
        kind = data.attrs.get("MATLAB_class", "double")
        kind = kind.decode() if isinstance(kind, bytes) else kind
        if data.attrs.get("MATLAB_empty") or data.external or data.is_virtual or not data.size:
            continue
        if kind in _NUMERIC:
            yield name, Variable(data.size, partial(_numbers, data))
        elif kind == "char" and data.size <= _LONGEST_WORD:
            yield name, Variable(1, partial(_word, data))


def _numbers(data: Any) -> NDArray[Any]:
    """MATLAB stores an array by columns, and a complex number as a pair of fields."""
    values = np.asarray(data[()]).T
    return values["real"] + 1j * values["imag"] if values.dtype.names else values


def _word(data: Any) -> NDArray[Any]:
    return np.array("".join(map(chr, data[()].ravel())))
