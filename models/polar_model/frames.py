"""Frames files: JSON Lines, one frame a line. docs/files.md gives the keys."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from polar_model.arithmetic import Arithmetic, Reals
from polar_model.channel import normalised
from polar_model.code import RNTI_BITS
from polar_model.crc import Bits
from polar_model.errors import InputError
from polar_model.nr.config import NrConfig
from polar_model.text import name_of, read_lines

FORMAT = 1

_KEYS = {key.lower(): key for key in ("link", "A", "G", "rnti", "payload", "llr")}
_Item = TypeVar("_Item")

Records = Iterator[tuple[str, dict[str, Any]]]  # Each with where it stands.


class Frame:
    """One line. Each accessor checks its key and raises `InputError`; other keys are ignored."""

    def __init__(self, record: dict[str, Any]) -> None:
        self.record = record
        for key in record:  # Ignored like any unknown key, "RNTI" would decode for another user.
            if (known := _KEYS.get(key.lower(), key)) not in record:
                raise InputError(f"the key {key!r} has to be spelt {known!r}")
        if self.has("format") and self.whole("format") != FORMAT:
            raise InputError(f"format {record['format']} is unknown; this release reads {FORMAT}")

    def has(self, key: str) -> bool:
        return self.record.get(key) is not None

    def _value(self, key: str, kind: type[_Item], wanted: str) -> _Item:
        if not self.has(key):
            raise InputError(f"the key {key!r} is missing")
        value = self.record[key]
        if type(value) is not kind:
            raise InputError(f"{key} must be {wanted}, got {_brief(value)}")
        return value

    def whole(self, key: str) -> int:
        if type(value := self.record.get(key)) is float and value.is_integer():
            return int(value)  # Some tools write every number with a point.
        return self._value(key, int, "a whole number")

    def text(self, key: str) -> str:
        return self._value(key, str, "a string")

    def bits(self, key: str) -> Bits:
        text = self._value(key, str, "a string of 0 and 1")
        if text.strip("01"):
            raise InputError(f"{key} must hold only 0 and 1, found {text.strip('01')[0]!r}")
        return np.array([bit == "1" for bit in text], np.uint8)

    def numbers(self, key: str) -> Reals:
        values = self._value(key, list, "a list of numbers")
        for index, value in enumerate(values):
            if type(value) not in (int, float) or not abs(value) <= sys.float_info.max:
                raise InputError(f"{key}[{index}] must be a finite number, got {_brief(value)}")
        return np.array(values, np.float64)

    @property
    def config(self) -> NrConfig:
        if missing := [key for key in ("link", "A", "G") if not self.has(key)]:
            option = f"; give it as --{missing[0]}" * self.has("llr") * (not self.has("payload"))
            raise InputError(f"the key {missing[0]!r} is missing{option}")
        return NrConfig(self.text("link"), self.whole("A"), self.whole("G"))

    @property
    def rnti(self) -> int:
        rnti = self.whole("rnti") if self.has("rnti") else 0
        if not 0 <= rnti < 1 << RNTI_BITS:
            raise InputError(f"rnti must be 0 to 65535, got {rnti}")
        return rnti

    def quantised(self, arithmetic: Arithmetic, scale: float | None = None) -> Reals:
        """Return a row of N decoder inputs for each segment of the received `llr`.

        `scale` is quantiser steps for one unit of `llr`. Without it the frame is scaled by itself.
        """
        config, llr = self.config, self.numbers("llr")
        if scale is None:
            llr, scale = (
                normalised(llr, config.k, config.e),
                arithmetic.steps_for(config.k, config.n),
            )
        with np.errstate(over="ignore"):
            return arithmetic.quantise(config.recover(np.clip(llr * scale, -1e30, 1e30)))


def read_frames(path: str | Path, convert: Callable[[Frame], _Item]) -> list[_Item]:
    """Convert every line of a file, or of standard input for `-`."""
    return converted(json_records(read_lines(path), name_of(path)), name_of(path), convert)


def json_records(lines: Iterable[tuple[int, str]], name: str) -> Records:
    for number, line in lines:
        try:
            yield f"{name}, line {number}", _parse(line)
        except InputError as error:
            raise InputError(f"{name}, line {number}: {error}") from None


def converted(records: Records, name: str, convert: Callable[[Frame], _Item]) -> list[_Item]:
    """An error names the place of its record."""
    items = []
    for place, record in records:
        try:
            items.append(convert(Frame(record)))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    if not items:
        raise InputError(f"{name} holds no frames")
    return items


def frame_line(config: NrConfig | None, rnti: int = 0, /, **keys: object) -> str:
    """Return one line, without its line end."""
    record: dict[str, object] = {"format": FORMAT}
    if config:
        record |= {"link": config.link, "A": config.a, "G": config.g}
        if config.link == "dl" or rnti:
            record["rnti"] = rnti
    return json.dumps(record | keys, separators=(",", ":"))


def bit_string(bits: Bits) -> str:
    return (bits + ord("0")).astype(np.uint8).tobytes().decode()


def _parse(line: str) -> dict[str, Any]:
    try:
        record = json.loads(line)
    except json.JSONDecodeError as error:
        raise InputError(f"not JSON at column {error.colno}: {error.msg}") from None
    except (ValueError, RecursionError):
        raise InputError("not JSON that can be read: a value is too large or too deep") from None
    if not isinstance(record, dict):
        raise InputError(f"a frame must be a JSON object, got {_brief(record)}")
    return record


def _brief(value: object) -> str:
    text = json.dumps(value)
    return text if len(text) <= 40 else text[:37] + "..."
