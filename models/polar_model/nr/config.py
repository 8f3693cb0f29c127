"""One (link, A, G) configuration, from payload to coded bits and back.

Implements TS 38.212 clauses 5.2.1, 6.3.1.2 to 6.3.1.5 (uplink control), 7.1.3 to 7.1.5 (broadcast),
7.3.2 to 7.3.4 (downlink control), and of V18.7 also 8.1 (sidelink broadcast) and 8.4.2 to 8.4.4
(second-stage sidelink control). On `bch`, `payload` is the 32 bits that enter the CRC; the steps
before that are in `pbch`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from polar_model.code import SHORTENED, Check, PolarCode, check_rnti
from polar_model.crc import CRC6, CRC11, CRC24C
from polar_model.errors import InputError
from polar_model.nr import construction
from polar_model.util.arrays import Bits
from polar_model.util.names import LINKS as LINKS

PAYLOAD_RANGE = {
    "dl": range(1, 141),
    "ul": range(12, 1707),
    "bch": range(32, 33),
    "psbch": range(32, 33),
    "sci2": range(1, 141),
}
MIN_PAYLOAD = 12  # Shorter downlink payloads are padded with zeros.
MAX_E = 8192
BCH_G = 864
PSBCH_G = range(1386, 1783, 396)  # With the extended cyclic prefix, and with the normal one.
MAX_SCI2_G = 4096
CHANNEL_INTERLEAVED = "ul", "sci2"

_Size = TypeVar("_Size", int, construction.Indices)

_DOWNLINK = Check(CRC24C, interleaved=True, masked=True)
_BROADCAST = Check(CRC24C, interleaved=True)
_SHORT_UPLINK, _UPLINK = Check(CRC6), Check(CRC11)


def check_link(link: str) -> None:
    if link not in LINKS:
        raise InputError(f"unknown link {link!r}; choose from {', '.join(LINKS)}")


def coded_range(link: str, a: int) -> range:
    """Return every legal G for a legal payload size."""
    if link == "bch":
        return range(BCH_G, BCH_G + 1)
    if link == "psbch":
        return PSBCH_G
    if link in ("dl", "sci2"):
        return range(max(a, MIN_PAYLOAD) + 24, (MAX_E if link == "dl" else MAX_SCI2_G) + 1)
    least = a + 9 if a < 20 else a + 11 if a < 1013 else 2 * ((a + 1) // 2 + 11)
    return range(least, (MAX_E if a < 360 else 2 * MAX_E + 1) + 1)


def segment_count(link: str, a: int, g: _Size) -> _Size:
    """Return 1 or 2 (clause 6.3.1.2.1). This and `info_bits` also take whole arrays."""
    return 1 + (link == "ul") * ((a >= 1013) | (a >= 360) & (g >= 1088))


def payload_check(link: str, a: int) -> Check:
    if link == "ul":
        return _SHORT_UPLINK if a < 20 else _UPLINK
    return _DOWNLINK if link in ("dl", "sci2") else _BROADCAST


def info_bits(link: str, a: int, segments: _Size) -> _Size:
    """Return K of one segment, CRC included."""
    return -(-max(a, MIN_PAYLOAD) // segments) + payload_check(link, a).crc.length


def code_recipe(link: str, k: int, e: int) -> construction.Recipe:
    """Return all that the choice of bit positions depends on (clause 5.3.1.2)."""
    n = construction.mother_length(k, e, 1024 if link == "ul" else 512)
    parity_bits = 3 if link == "ul" and k <= 25 else 0
    return k, min(e, n), n, parity_bits, int(parity_bits > 0 and e - k + 3 > 192)


@dataclass(frozen=True)
class NrConfig:
    """A payload of A bits sent in G coded bits. Illegal sizes raise `InputError`."""

    link: str
    a: int
    g: int

    def __post_init__(self) -> None:
        check_link(self.link)
        if self.a not in (legal := PAYLOAD_RANGE[self.link]):
            raise InputError(f"A={self.a} is illegal on {self.link}: A must be {_span(legal)}")
        if self.g not in (legal := coded_range(self.link, self.a)):
            where = f"on {self.link} with A={self.a}"
            raise InputError(f"G={self.g} is illegal {where}: G must be {_span(legal)}")

    def __str__(self) -> str:
        return f"{self.link} A={self.a} G={self.g}"

    @property
    def segments(self) -> int:
        return segment_count(self.link, self.a, self.g)

    @property
    def check(self) -> Check:
        return payload_check(self.link, self.a)

    @cached_property
    def k(self) -> int:
        """Information bits of one segment, CRC included."""
        return info_bits(self.link, self.a, self.segments)

    @cached_property
    def e(self) -> int:
        """Coded bits of one segment."""
        return self.g // self.segments

    @cached_property
    def n(self) -> int:
        return code_recipe(self.link, self.k, self.e)[2]

    @property
    def mode(self) -> construction.Mode:
        return construction.rate_matching_mode(self.k, self.e, self.n)

    @cached_property
    def code(self) -> PolarCode:
        """The mother code; both segments use the same one."""
        roles = construction.leaf_roles(*code_recipe(self.link, self.k, self.e))
        return PolarCode(roles, self.check)

    @property
    def channel_interleaved(self) -> bool:
        return self.link in CHANNEL_INTERLEAVED

    @cached_property
    def positions(self) -> construction.Indices:
        """For each of a segment's E bits on the channel, the mother-code bit that it carries."""
        return construction.sent_positions(self.k, self.e, self.n, self.channel_interleaved)

    def decoder_rnti(self, rnti: int) -> int:
        """Return the RNTI to configure a decoder with. `sci2` has the leading ones but no RNTI."""
        return 0 if self.link == "sci2" else rnti

    def split(self, payload: Bits) -> Bits:
        """Return one row of payload a segment, with the filler bit or the padding.

        This and `recover` also take several frames, one in each row.
        """
        *frames, count = np.shape(payload)
        if count != self.a:
            raise InputError(f"payload has {count} bits but A={self.a}")
        padded = np.zeros((*frames, self.segments * self.code.payload_bits), np.uint8)
        padded[..., self._payload_slice] = payload
        return padded.reshape(-1, self.code.payload_bits)

    def join(self, segments: Sequence[Bits]) -> Bits:
        """Undo `split`."""
        return np.concatenate(segments)[self._payload_slice]

    @property
    def _payload_slice(self) -> slice:
        filler = self.a % self.segments
        return slice(filler, filler + self.a)

    def encode(self, payload: Bits, rnti: int = 0) -> Bits:
        """Return the G coded bits. With two segments and odd G the last one is 0."""
        check_rnti(rnti)
        coded = np.zeros(self.g, np.uint8)
        for index, part in enumerate(self.split(payload)):
            mother = self.code.encode(part, self.decoder_rnti(rnti))
            coded[index * self.e : (index + 1) * self.e] = mother[self.positions]
        return coded

    def recover(self, llr: NDArray[np.float64]) -> NDArray[np.float64]:
        """Return N LLRs a segment: repeated bits summed, punctured 0, shortened +infinity."""
        if llr.shape[-1] != self.g:
            raise InputError(f"llr has {llr.shape[-1]} values but G={self.g}")
        parts = llr[..., : self.segments * self.e].reshape(-1, self.e)
        places = self.positions + np.arange(0, size := len(parts) * self.n, self.n)[:, None]
        sums = np.bincount(places.ravel(), parts.ravel(), size)
        mother = np.asarray(sums, np.float64).reshape(-1, self.n)
        if SHORTENED in self.code.leaves:
            mother[:, self.code.roles == SHORTENED] = np.inf
        return mother


def _span(legal: range) -> str:
    return " or ".join(map(str, legal)) if len(legal) <= 2 else f"{legal[0]} to {legal[-1]}"
