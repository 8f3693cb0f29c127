"""Frames files: JSON Lines, one frame a line. docs/files.md gives the keys."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from polar_model.arithmetic import Arithmetic
from polar_model.channel import normalised
from polar_model.code import SHORTENED, check_rnti
from polar_model.errors import InputError
from polar_model.formats.text import name_of, read_lines
from polar_model.nr.config import BCH_G, NrConfig, check_link
from polar_model.nr.pbch import Broadcast
from polar_model.nr.plain import Config
from polar_model.nr.scrambling import FLAGS, Scrambling
from polar_model.util.arrays import Bits, Reals

FORMAT = 1

ONLY_SIZES = {"bch": {"A": 32, "G": BCH_G}, "psbch": {"A": 32}}  # These may be left out.
LLR_KEYS = "llr", "descrambled", "recovered"  # The LLRs at each step of a receiver.

_KEYS = {key.lower(): key for key in ("link", "A", "G", "rnti", "payload", "llr", *FLAGS)}
_config = lru_cache(maxsize=256)(NrConfig)  # So that the frames of a code share its tables.
_Item = TypeVar("_Item")

Records = Iterator[tuple[str, dict[str, Any]]]  # Each with where it stands.


class FrameRecord:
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
        if {*map(type, values)} == {float} and np.isfinite(found := np.array(values)).all():
            return found
        for index, value in enumerate(values):
            if type(value) not in (int, float) or not abs(value) <= sys.float_info.max:
                raise InputError(f"{key}[{index}] must be a finite number, got {_brief(value)}")
        return np.array(values, np.float64)

    @property
    def config(self) -> NrConfig:
        only = ONLY_SIZES.get(str(self.record.get("link")), {})
        if self.has("link"):
            check_link(self.text("link"))
        if missing := [key for key in ("link", "A", "G") if not self.has(key) and key not in only]:
            option = f"; give it as --{missing[0]}" * self.has(self.llr_key)
            raise InputError(
                f"the key {missing[0]!r} is missing{option * (not self.has('payload'))}"
            )
        a, g = (self.whole(key) if self.has(key) else only[key] for key in "AG")
        return _config(self.text("link"), a, g)

    @property
    def scrambling(self) -> Scrambling | None:
        """Only a frame with `n_id` is scrambled."""
        if not self.has("n_id"):
            return None
        identities = {key: self.whole(key) for key in FLAGS if self.has(key)}
        return Scrambling.of(self.config.link, **identities)

    @property
    def payload(self) -> Bits:
        """On `bch` it may be given by the fields of the PBCH. If both are there, they agree."""
        if self.config.link != "bch" or not self.has("mib"):
            return self.bits("payload")
        cell = self.scrambling
        if self.has("payload") and not (cell and self.has("sfn") and self.has("half_frame")):
            return self.bits("payload")
        if not cell:
            raise InputError("mib needs the cell's n_id, ssb_index and l_max, or else a payload")
        k_ssb_msb = self.whole("k_ssb_msb") if self.has("k_ssb_msb") else None
        fields = self.bits("mib"), self.whole("sfn"), self.whole("half_frame"), k_ssb_msb
        payload = Broadcast(*fields).payload(cell)
        if self.has("payload") and not np.array_equal(payload, self.bits("payload")):
            raise InputError("payload is not what mib and the other fields give; leave one out")
        return payload

    @property
    def llr_key(self) -> str:
        return next(filter(self.has, LLR_KEYS), "llr")

    @property
    def rnti(self) -> int:
        rnti = self.whole("rnti") if self.has("rnti") else 0
        check_rnti(rnti)
        return rnti

    def quantised(
        self, arithmetic: Arithmetic, scale: float | None = None, config: Config | None = None
    ) -> Reals:
        """Return a row of N decoder inputs for each segment of the received `llr`.

        `scale` is quantiser steps for one unit of `llr`. Without it the frame is scaled by itself.
        `config` takes the place of the line's own code.
        """
        config = config or self.config
        llr = self.scaled(arithmetic, scale, config)
        if self.llr_key == "recovered":
            return arithmetic.quantise(
                np.where(_shortened(config), np.inf, llr).reshape(-1, config.n)
            )
        if (scrambling := self.scrambling) and self.llr_key == "llr":
            llr = scrambling.descramble(self.config, llr)
        return arithmetic.quantise(config.recover(llr))

    def scaled(
        self, arithmetic: Arithmetic, scale: float | None = None, config: Config | None = None
    ) -> Reals:
        """Return the line's LLRs in quantiser steps. The arguments are those of `quantised`."""
        config, llr = config or self.config, self.numbers(key := self.llr_key)
        size = config.segments * config.n if key == "recovered" else config.g
        if len(llr) != size:
            wanted = f"G={size}" if key != "recovered" else f"{config} has {size} recovered LLRs"
            mother = len(llr) == config.segments * config.n
            advice = "; if they are rate-recovered, give --values recovered" * mother
            raise InputError(f"{key} has {len(llr)} values but {wanted}{advice}")
        if key == "recovered":
            llr[_shortened(config)] = 0  # They say nothing of the scale.
        if scale is None:
            llr = normalised(
                llr, config.k, config.e if key != "recovered" else min(config.e, config.n)
            )
            scale = arithmetic.steps_for(config.k, config.n)
        with np.errstate(over="ignore"):
            return np.clip(llr * scale, -1e30, 1e30)


def _shortened(config: Config) -> Bits:
    return np.tile(config.code.roles == SHORTENED, config.segments)


def read_frames(path: str | Path, convert: Callable[[FrameRecord], _Item]) -> list[_Item]:
    """Convert every line of a file, or of standard input for `-`."""
    return converted(json_records(read_lines(path), name_of(path)), name_of(path), convert)


def json_records(lines: Iterable[tuple[int, str]], name: str) -> Records:
    for number, line in lines:
        try:
            yield f"{name}, line {number}", _parse(line)
        except InputError as error:
            raise InputError(f"{name}, line {number}: {error}") from None


def converted(records: Records, name: str, convert: Callable[[FrameRecord], _Item]) -> list[_Item]:
    """An error names the place of its record."""
    items = []
    for place, record in records:
        try:
            items.append(convert(FrameRecord(record)))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    if not items:
        raise InputError(f"{name} holds no frames")
    return items


def frame_line(config: Config | None, rnti: int = 0, /, **keys: object) -> str:
    """Return one line, without its line end."""
    record: dict[str, object] = {"format": FORMAT}
    if isinstance(config, NrConfig):
        record |= {"link": config.link, "A": config.a, "G": config.g}
        if config.link == "dl" or rnti:
            record["rnti"] = rnti
    elif config:
        record |= {"N": config.n, "K": config.k, "crc": config.code.check.crc.name}
    return json.dumps(record | keys, separators=(",", ":"))


def payload_keys(payload: Bits, scrambling: Scrambling | None) -> dict[str, object]:
    """Return the keys of a payload: with the identities, and on `bch` the fields that it holds."""
    keys: dict[str, object] = {**scrambling.keys} if scrambling else {}
    if scrambling and scrambling.link == "bch":
        said, keys["ssb_index"] = Broadcast.of(payload, scrambling)
        keys |= vars(said) | {"mib": bit_string(said.mib)}
    return keys | {"payload": bit_string(payload)}


def encoded(
    config: NrConfig, payload: Bits, rnti: int, scrambling: Scrambling | None
) -> tuple[dict[str, object], Bits]:
    """Return the keys of an encoded frame, and the bits that go on the air."""
    sent = config.encode(payload, rnti)
    keys = payload_keys(payload, scrambling) | {"coded": bit_string(sent)}
    if scrambling:
        keys["scrambled"] = bit_string(sent := scrambling.scramble(config, sent))
    return keys, sent


def bit_string(bits: Bits) -> str:
    return (bits + ord("0")).astype(np.uint8).tobytes().decode()


def _parse(line: str) -> dict[str, Any]:
    try:
        record = json.loads(line)
    except json.JSONDecodeError as error:
        raise InputError(f"not JSON at column {error.colno}: {error.msg}") from None
    except (ValueError, RecursionError):
        raise InputError(
            "cannot read this JSON: a value is too large or too deeply nested"
        ) from None
    if not isinstance(record, dict):
        raise InputError(f"a frame must be a JSON object, got {_brief(record)}")
    return record


def _brief(value: object) -> str:
    text = json.dumps(value)
    return text if len(text) <= 40 else text[:37] + "..."
