"""The packets that every decoder exchanges with its host. docs/ports.md gives the layouts."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from polar_model.code import MIN_N, Check
from polar_model.crc import CRCS
from polar_model.errors import InputError
from polar_model.util.arrays import Bits, Reals

WORD_BYTES = 8  # One beat of the configuration port or the result port.
LLRS_A_BEAT = 32


class Status(IntEnum):
    """Why a frame was refused."""

    OK = 0
    BAD_HEADER = 1
    BAD_NODE = 2
    BAD_ORDER = 3
    BAD_COUNT = 4
    TOO_LONG = 5
    LLR_SHORT = 6
    LLR_LONG = 7
    BAD_OPTION = 8
    BAD_GRAPH = 9


class Refused(Exception):
    """A packet that the decoder must answer with an error status."""

    def __init__(self, status: Status) -> None:
        super().__init__(status.name)
        self.status = status


class Layout:
    """Named bit fields of a word, listed from the least significant."""

    def __init__(self, **widths: int) -> None:
        self.fields: dict[str, tuple[int, int]] = {}
        offset = 0
        for name, width in widths.items():
            self.fields[name] = offset, (1 << width) - 1
            offset += width

    def pack(self, **values: int) -> int:
        return self.replace(0, **values)

    def replace(self, word: int, **values: int) -> int:
        for name, value in values.items():
            offset, mask = self.fields[name]
            if not 0 <= value <= mask:
                raise InputError(f"{name} must be 0 to {mask}, got {value}")
            word = word & ~(mask << offset) | value << offset
        return word

    def unpack(self, word: int) -> dict[str, int]:
        return {name: word >> offset & mask for name, (offset, mask) in self.fields.items()}


HEADER = Layout(frame=16, rnti=16, k=11, log_n=4, crc=3, interleaved=1, masked=1, reserved=12)
RESULT = Layout(
    frame=16, length=11, status=4, crc_ok=1, path=8, passing=8, path_metric=12,
    attempt=3, overflow=1,
)  # fmt: skip


def to_words(packet: bytes) -> list[int]:
    words: list[int] = np.frombuffer(packet, "<u8").tolist()
    return words


def from_words(words: list[int]) -> bytes:
    return np.array(words, "<u8").tobytes()


def frame_id(packet: bytes) -> int:
    """Return the id that opens a configuration packet, a trace record or a result."""
    return int.from_bytes(packet[:2], "little")


def with_frame_id(packet: bytes, frame: int) -> bytes:
    return frame.to_bytes(2, "little") + packet[2:]


def with_rnti(config: bytes, rnti: int) -> bytes:
    return config[:2] + rnti.to_bytes(2, "little") + config[4:]


@dataclass(frozen=True)
class Header:
    """The first beat of a configuration packet."""

    frame: int
    n: int
    k: int
    check: Check
    rnti: int = 0

    def pack(self) -> int:
        check, log_n = self.check, self.n.bit_length() - 1
        word = HEADER.pack(frame=self.frame, rnti=self.rnti, k=self.k, log_n=log_n)
        flags = {"interleaved": check.interleaved, "masked": check.masked}
        return HEADER.replace(word, crc=CRCS.index(check.crc), **flags)

    @classmethod
    def unpack(cls, word: int, n_max: int) -> "Header":
        """Raise `Refused` unless a decoder built for `n_max` takes this header."""
        bits = HEADER.unpack(word)
        n = 1 << bits["log_n"]
        if bits["reserved"] or bits["crc"] >= len(CRCS) or not max(MIN_N, bits["k"]) <= n <= n_max:
            raise Refused(Status.BAD_HEADER)
        check = Check(CRCS[bits["crc"]], bool(bits["interleaved"]), bool(bits["masked"]))
        try:
            check.validate(bits["k"])
        except InputError:
            raise Refused(Status.BAD_HEADER) from None
        return cls(bits["frame"], n, bits["k"], check, bits["rnti"])


def pack_llrs(quantised: Reals) -> bytes:
    return quantised.astype(np.int8).tobytes()


def unpack_llrs(packet: bytes, n: int) -> Reals:
    """Raise `Refused` unless the packet holds `n` LLRs."""
    if len(packet) != n:
        raise Refused(Status.LLR_SHORT if len(packet) < n else Status.LLR_LONG)
    return np.frombuffer(packet, np.int8).astype(np.float64)


def status_of(read_config: Callable[[], Header], llrs: bytes) -> Status:
    """Return the first fault of a frame. `read_config` raises `Refused` for one of its own."""
    try:
        unpack_llrs(llrs, read_config().n)
    except Refused as refusal:
        return refusal.status
    return Status.OK


def pack_result(payload: Bits, **fields: int) -> bytes:
    """Return a header beat, then the payload from bit 0 up, padded with zeros to whole beats."""
    data = np.packbits(payload, bitorder="little").tobytes()
    header = RESULT.pack(length=len(payload), **fields)
    return header.to_bytes(WORD_BYTES, "little") + data + bytes(-len(data) % WORD_BYTES)


def result_beats(payload_bits: int) -> int:
    return 1 + -(-payload_bits // (8 * WORD_BYTES))


def pack_refusal(frame: int, status: Status) -> bytes:
    return pack_result(np.zeros(0, np.uint8), frame=frame, status=status)


def result_fields(packet: bytes) -> dict[str, int]:
    return RESULT.unpack(int.from_bytes(packet[:WORD_BYTES], "little"))


def unpack_result(packet: bytes) -> tuple[dict[str, int], Bits]:
    """Return the header's fields and the payload."""
    fields = result_fields(packet)
    bits = np.unpackbits(np.frombuffer(packet[WORD_BYTES:], np.uint8), bitorder="little")
    return fields, bits[: fields["length"]]
