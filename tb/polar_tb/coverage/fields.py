"""Bins for both ends of each field of a packet, for their illegal neighbours and for each bit."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from polar_model.code import INFO, PolarCode
from polar_model.crc import CRCS
from polar_model.decoding.decoder import Decoder, codes_of, has_one_beat
from polar_model.protocol import packets
from polar_tb.coverage.covergroup import CoverGroup, CoverPoint
from polar_tb.coverage.observed import ObservedFrame

Ends = Callable[[Any], tuple[int, int]]  # Takes the model; gives the least and the greatest.


@dataclass(frozen=True)
class PacketField:
    name: str
    mask: int
    values: Callable[[ObservedFrame], Iterable[int]]
    ends: Ends | None = None  # Of the legal values, unless all are.
    is_input: bool = True  # A decoder never puts out an illegal value.

    def legal(self, model: Any) -> range:
        least, greatest = self.ends(model) if self.ends else (0, self.mask)
        return range(least, greatest + 1)

    def targets(self, model: Any) -> list[int]:
        legal, bits = self.legal(model), range(self.mask.bit_length())
        found = {legal[0] - 1, legal[0], legal[-1], legal[-1] + 1, *(1 << bit for bit in bits)}
        found |= {3, self.mask} - {*legal[:4]} if self.is_input else set()  # Several wrong bits.
        return sorted(v for v in found if (0 <= v <= self.mask if self.is_input else v in legal))

    @property
    def point(self) -> CoverPoint[int]:
        """A legal value counts only in a frame that the decoder went on to work on."""
        known: dict[int, tuple[range, set[int]]] = {}

        def sample(model: Any, seen: ObservedFrame) -> list[int]:
            if id(model) not in known:
                known[id(model)] = self.legal(model), {*self.targets(model)}
            (legal, targets), taken = known[id(model)], seen.decoded or len(seen.trace)
            return [v for v in self.values(seen) if v in targets and (taken or v not in legal)]

        return CoverPoint(sample, self.targets, lambda value: f"{self.name} = {value:#x}")


def fields_of(
    packet: str,
    layout: packets.Layout,
    words: Callable[[ObservedFrame], Iterable[int]],
    **ends: Ends,
) -> list[PacketField]:
    """Return each field of a layout. Of one that is named `reserved`, only 0 is legal."""

    def field(name: str, offset: int, mask: int) -> PacketField:
        legal = ends.get(name) or ((lambda _: (0, 0)) if name == "reserved" else None)
        return PacketField(
            f"{packet}.{name}", mask, lambda seen: {w >> offset & mask for w in words(seen)}, legal
        )

    return [field(name, *place) for name, place in layout.fields.items()]


def _of_the_code(name: str, general: Ends) -> Ends:
    """A decoder of one code takes only that code's value."""

    def ends(model: Decoder) -> tuple[int, int]:
        if not has_one_beat(model):
            return general(model)
        own = packets.HEADER.unpack(
            packets.to_words(model.configure(codes_of(model).only[0].code))[0]
        )[name]
        return own, own

    return ends


_CODE: dict[str, Ends] = {
    "k": lambda model: (1, model.n_max),
    "log_n": lambda model: (5, model.n_max.bit_length() - 1),
    "crc": lambda _: (0, len(CRCS) - 1),
    "interleaved": lambda _: (0, 1),
    "masked": lambda _: (0, 1),
}
HEADER_FIELDS = fields_of(
    "header",
    packets.HEADER,
    lambda seen: seen.words[:1],
    **{name: _of_the_code(name, ends) for name, ends in _CODE.items()},
)
LLR_BYTES = 0x80, 0x7F, *(1 << bit for bit in range(7))  # Both ends, in two's complement.
LLR = CoverPoint(
    lambda _, seen: [byte for byte in LLR_BYTES if seen.decoded and byte in seen.llrs],
    LLR_BYTES,
    lambda byte: f"llr = {np.uint8(byte).view(np.int8)}",
)


def _passing(model: Any) -> tuple[int, int]:
    """With no CRC, every path of the first try passes."""
    tried = getattr(model, "paths_tried", None)
    return 0, tried(PolarCode(bytes([INFO]) * 32))[0] if tried else model.list_size


def _result(name: str, ends: Ends) -> PacketField:
    mask = packets.RESULT.fields[name][1]
    return PacketField(f"result.{name}", mask, lambda seen: [seen.verdict[name]], ends, False)


# Which metrics can be reached depends on the algorithm, so only a top itself can ask for these.
METRIC = _result("path_metric", lambda m: (0, int(m.arithmetic.pm_max) * (m.list_size > 1)))
# The result's id is the header's. Other covergroups have each status, slot, attempt and verdict.
RESULT_FIELDS = [
    _result("length", lambda model: (1, model.n_max)),
    _result("passing", _passing),
]


def beats(first: int, end: int | None = None) -> Callable[[ObservedFrame], list[int]]:
    """Return a function that takes those beats from a frame's configuration packet."""
    return lambda seen: seen.words[first:end]


def leaf_roles(first: int) -> PacketField:
    """The two bits of each leaf, in a packet whose leaves begin at the beat `first`."""

    def roles(seen: ObservedFrame) -> set[int]:
        n = 1 << packets.HEADER.unpack(seen.words[0])["log_n"]
        words = {*seen.words[first:][: n // 32]}
        return {word >> j & 1 | word >> 31 + j & 2 for word in words for j in range(32)}

    return PacketField("leaf", 3, roles)


def own_fields(*fields: PacketField) -> CoverGroup:
    return CoverGroup("own field", *(field.point for field in fields))
