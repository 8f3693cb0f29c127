"""LLRs as a vector or a matrix: how it is cut into frames, and NumPy's, MATLAB's and raw files."""

import io
from collections.abc import Collection, Iterable
from contextlib import suppress
from math import prod
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from polar_model.errors import InputError
from polar_model.formats import mat
from polar_model.formats.binary import library_errors, seekable
from polar_model.formats.frames import FrameRecord, Records
from polar_model.formats.received import advice
from polar_model.formats.received.given import KEYS, Given, Keys

MAX_VALUES = 1 << 26
_CERTAIN = 1e30  # Takes the place of the infinite LLR of a shortened bit.


def frames_of(values: NDArray[Any], name: str, given: Given, keys: Keys | None = None) -> Records:
    """A frame is a row, or else a column, or else the next G values of a vector.

    `keys` are what the file says of all its frames.
    """
    _check_kind(values.dtype, name, given)
    keys, shape = keys or {}, " by ".join(map(str, values.shape))
    values, size = np.atleast_1d(values.squeeze()), frame_size(name, given, keys)
    if not values.size:
        return
    if given.values == "qpsk" and size and size % 2:
        raise InputError(f"--values qpsk needs an even G, got {size}")
    if values.dtype.kind == "c":
        size, shape = size and size // 2, f"{shape} complex"
    elif given.values == "qpsk" and _has_two_columns(values) and values.shape[1] != size:
        values = (values if values.shape[1] == 2 else values.T).ravel()  # They are I and Q.
    if values.ndim == 1 and not values.size % (size or values.size):
        values = values.reshape(-1, size := size or values.size)
    elif size is None:
        raise InputError(f"{name} has {shape} values; give G, to tell rows from columns")
    elif values.ndim != 2 or size not in values.shape:
        own = values.dtype.kind == "c" or given.plain or given.values == "recovered"
        wanted = f"a frame is a row or column of {'' if own else 'G='}{size}"
        raise InputError(f"{name} has {shape} values, but {wanted}{_cause(values, given, keys)}")
    for index, row in enumerate(values if values.shape[1] == size else values.T):
        yield f"{name}, frame {index}", record_of(row, given, keys)


def _has_two_columns(values: NDArray[Any]) -> bool:
    """Or two rows."""
    return values.ndim == 2 and 2 in values.shape


def frame_size(name: str, given: Given, keys: Keys) -> int | None:
    try:
        return given.frame_size(keys)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def record_of(row: NDArray[Any], given: Given, keys: Keys) -> Keys:
    """A symbol's real part is the first of its two LLRs."""
    llr = row.astype(complex).view(float) if row.dtype.kind == "c" else row.astype(float)
    if given.values == "recovered":
        return keys | {"llr": llr.clip(-_CERTAIN, _CERTAIN).tolist()}
    return {"G": len(llr)} | keys | {"llr": llr.tolist()}


def _cause(values: NDArray[Any], given: Given, keys: Keys) -> str:
    """Say why the values make no whole frames, if that can be told."""
    if given.values != "llr":
        return ""
    if not given.stored and (found := advice.for_unsigned(values)):
        return found
    if _has_two_columns(values) and not values.size % (given.frame_size(keys) or 1):
        if not (values < 0).any(int(values.shape[1] != 2)).all():
            return "; if only one column holds LLRs, name it in a header and give --variable"
        return "; if they are the I and Q of symbols, give --values qpsk"
    with suppress(InputError):
        config = FrameRecord(given.merged({**keys})).config
        if (size := config.segments * config.n) in values.shape or not values.size % size:
            return f"; if they are the {size} LLRs after rate recovery, give --values recovered"
    return ""


def _check_kind(kind: np.dtype[Any], name: str, given: Given) -> None:
    unsigned = "ub" * (given.values == "bits" or bool(given.width))
    if kind.kind not in "if" + unsigned + "c" * (given.values == "qpsk"):
        bits = "; for coded bits, give --values bits"
        twos = f"{bits}, and for two's complement --stored unsigned --width {8 * kind.itemsize}"
        more = {"c": advice.QPSK, "b": bits, "u": twos}.get(kind.kind, "")
        raise InputError(
            f"{name} holds {kind.name} values; LLRs are real numbers with a sign{more}"
        )


def check_size(count: int, name: str) -> None:
    if count > MAX_VALUES:
        raise InputError(f"{name} has more than {MAX_VALUES:,} values; split it")


def chosen_array(arrays: Collection[str], name: str, given: Given) -> str:
    """Return the one that the user has named, or else `llr`, or else the only one."""
    wanted = (given.variable.lower(),) if given.variable else ("llr", "llrs")
    named = [one for one in arrays if one == given.variable]
    named = named or [one for one in arrays if one.lower() in wanted]
    if len(found := named if named or given.variable else [*arrays]) == 1:
        return found[0]
    listed = ", ".join(one or "one with no name" for one in arrays)[:400] or "none"
    if given.variable:
        raise InputError(f"{name} has no array of numbers named {given.variable}; it has {listed}")
    choose = ". Choose with --variable" * bool(arrays)
    raise InputError(f"{name} needs one array, or one named llr; it has {listed}{choose}")


def keys_of(scalars: Iterable[tuple[str, Any]], name: str) -> Keys:
    """Return what the scalars with a name of KEYS say. E counts only where there is no G."""
    found: Keys = {}
    for variable, value in scalars:
        if not isinstance(value, int | float | str):
            raise InputError(f"{name}: {variable} must be a number or a word")
        value = value.lower() if isinstance(value, str) else value
        if variable.lower() in found and found[variable.lower()] != value:
            raise InputError(f"{name} gives {variable} twice, and the two differ")
        found[variable.lower()] = value
    return {KEYS[key]: value for key, value in found.items() if key != "e" or "g" not in found}


def from_npy(file: io.BufferedReader, name: str, given: Given) -> Records:
    with library_errors(name):
        read = npy.read_array_header_1_0 if npy.read_magic(file)[0] == 1 else None
        shape, by_column, kind = (read or npy.read_array_header_2_0)(file)
        check_size(count := prod(shape), name)
        _check_kind(kind, name, given)
        flat = np.frombuffer(file.read(count * kind.itemsize), kind, count)
        values = flat.reshape(shape, order="F" if by_column else "C")
        if file.read(1):
            raise InputError(f"{name} holds more than one array; stack them")
    return frames_of(values, name, given)


def from_mat(file: io.BufferedReader, name: str, given: Given) -> Records:
    with mat.variables(file, name) as found:
        chosen = found[chosen_array([one for one in found if found[one].size > 1], name, given)]
        check_size(chosen.size, name)
        scalars = [one for one in found if one.lower() in KEYS and found[one].size == 1]
        keys = keys_of(((one, found[one].load().item()) for one in scalars), name)
        return frames_of(chosen.load(), name, given, keys)


def from_raw(file: io.BufferedReader, name: str, given: Given) -> Records:
    """Values of one type, little-endian, with no header."""
    kind = np.dtype(given.stored).newbyteorder("<")
    with seekable(file) as whole:
        count, rest = divmod(whole.seek(0, io.SEEK_END), kind.itemsize)
        check_size(count, name)
        if rest:
            raise InputError(
                f"{name} ends inside a value, so it is cut short or not {given.stored}"
            )
        whole.seek(0)
        values = np.frombuffer(whole.read(), kind)
    if np.isnan(values).any():
        raise InputError(f"{name} holds a NaN, so it may not be {given.stored}; check --stored")
    return frames_of(values, name, given)
