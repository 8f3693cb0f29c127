"""Which codes a decoder takes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from polar_model.code import MAX_N, MIN_N, PARITY, SHORTENED, PolarCode
from polar_model.crc import CRCS, crc_named
from polar_model.errors import InputError
from polar_model.nr.config import LINKS, PAYLOAD_RANGE, NrConfig, coded_range, payload_check
from polar_model.nr.construction import reliability_order
from polar_model.nr.plain import Config, PlainConfig, by_reliability
from polar_model.util.arrays import Bits, Reals
from polar_model.util.names import CRC_NAMES

LENGTHS = tuple(1 << power for power in range(MIN_N.bit_length() - 1, MAX_N.bit_length()))
_CERTAIN = 1e6  # The LLR of a bit that is known to be 0.


@dataclass(frozen=True)
class ShortConfig(PlainConfig):
    """A code of under 32 bits. It fills the ports' shortest code, whose rest is shortened."""

    def __str__(self) -> str:
        return f"N={self.e} K={self.code.k} {self.code.check.crc.name}"

    @property
    def e(self) -> int:
        return self.code.leaves.index(SHORTENED)

    g = e

    def encode(self, payload: Bits, rnti: int = 0) -> Bits:
        return self.code.encode(payload, rnti)[: self.e]

    def recover(self, llr: Reals) -> Reals:
        rows = np.atleast_2d(llr)
        return np.hstack([rows, np.full((len(rows), self.n - self.e), _CERTAIN)])


def plain_code(
    n: int, k: int | None = None, frozen: Iterable[int] | int | None = None, crc: str = "none"
) -> PlainConfig:
    """Return a code of length `n` with no rate matching.

    `frozen` lists its frozen leaves, or is a mask whose bit i is set if leaf i is frozen. With `k`
    alone, the information bits, CRC included, are the most reliable of TS 38.212.
    """
    if n not in (4, 8, 16, *LENGTHS):
        raise InputError(f"N must be a power of two from 4 to {MAX_N}, got {n}")
    _among("crc", [crc], CRC_NAMES)
    if isinstance(frozen, int):
        if frozen >> n:
            raise InputError(f"the mask {frozen:#x} has more than N={n} bits")
        frozen = [leaf for leaf in range(n) if frozen >> leaf & 1]
    elif frozen is None:
        if not k or not 0 < k <= n:
            raise InputError(f"a code needs `frozen`, or a K from 1 to N={n}")
        frozen = [leaf for leaf in reliability_order(max(n, MIN_N)) if leaf < n][: n - k]
    code = PolarCode.plain(n, frozen, crc_named(crc))
    if k not in (None, code.k):
        raise InputError(f"`frozen` leaves {code.k} information bits of N={n}, but K is {k}")
    if n >= MIN_N:
        return PlainConfig(code)
    return ShortConfig(PolarCode(code.leaves.ljust(MIN_N, bytes([SHORTENED])), code.check))


@dataclass(frozen=True)
class Codes:
    """The codes in `only`, or else all that the other fields allow."""

    only: Sequence[Config] = ()
    links: Sequence[str] = LINKS  # Of 5G.
    lengths: Sequence[int] = LENGTHS  # Of the mother code.
    crcs: Sequence[str] = CRC_NAMES
    parity_checks: bool = True  # Those of uplink payloads under 20 bits.
    plain: bool = True  # It takes any frozen set, and not only those of 5G.

    def __post_init__(self) -> None:
        for name in "only", "links", "lengths", "crcs":
            given = getattr(self, name)
            alone = isinstance(given, str | int | NrConfig | PlainConfig)
            object.__setattr__(self, name, (given,) if alone else (*given,))
        _among("link", self.links, LINKS)
        _among("length", self.lengths, LENGTHS)
        _among("crc", self.crcs, CRC_NAMES)
        if not all(isinstance(one, NrConfig | PlainConfig) for one in self.only):
            raise InputError("`only` takes codes such as plain_code(64, 32) or NrConfig(...)")
        if self.only[1:] and any(isinstance(one, ShortConfig) for one in self.only):
            raise InputError(
                f"a code shorter than {MIN_N} bits must be the only code that the decoder takes"
            )

    def __str__(self) -> str:
        if self.only:
            return ", ".join(map(str, self.only))
        kinds = [*self.links, *["plain codes"] * self.plain]
        lengths, crcs = ", ".join(map(str, self.lengths)), ", ".join(self.crcs)
        parity = "; no parity-check bits" * (not self.parity_checks)
        return f"{', '.join(kinds)}; N of {lengths}; {crcs}{parity}"

    @property
    def longest(self) -> int:
        """The most LLRs that the decoder itself is given."""
        return max([self.length(one.code) for one in self.only] or self.lengths)

    def length(self, code: PolarCode) -> int:
        return next((one.e for one in self.only if isinstance(one, ShortConfig)), code.n)

    def takes(self, config: Config) -> bool:
        if self.only:
            return any(config.code == one.code for one in self.only)
        if not isinstance(config, NrConfig):
            return self.plain and self.takes_code(config.code)
        has_parity = config.link == "ul" and config.a < 20
        sizes = config.n in self.lengths and config.check.crc.name in self.crcs
        return config.link in self.links and sizes and (self.parity_checks or not has_parity)

    def takes_code(self, code: PolarCode) -> bool:
        """Judge by what the ports show, which is not the link."""
        if self.only:
            return any(code == one.code for one in self.only)
        checks = [payload_check(link, PAYLOAD_RANGE[link][-1]) for link in self.links]
        if code.check.interleaved and code.check not in checks:
            return False
        sizes = code.n in self.lengths and code.check.crc.name in self.crcs
        return sizes and (self.parity_checks or PARITY not in code.leaves)

    def examples(self) -> Sequence[Config]:
        """Return some of each kind and length, the shortest first."""
        return _examples(self)

    @property
    def has_5g(self) -> bool:
        return not self.only and any(isinstance(one, NrConfig) for one in self.examples())


@cache
def _examples(codes: Codes) -> list[Config]:
    found = sorted(codes.only or filter(codes.takes, _candidates()), key=lambda one: one.n)
    if not found:
        raise InputError(f"no legal code matches the declared codes: {codes}")
    return found


def _candidates() -> Iterator[Config]:
    for link, n, quarters in product(LINKS, LENGTHS, (2, 1, 3)):
        sizes = PAYLOAD_RANGE[link]
        a = min(max(n * quarters // 4 - payload_check(link, 20).crc.length, 20), sizes[-1])
        if a in sizes or len(sizes) == 1:
            a = a if a in sizes else sizes[0]
            coded = coded_range(link, a)
            yield NrConfig(link, a, min(max(n, coded[0]), coded[-1]))
    yield NrConfig("ul", 16, 64)  # It has CRC6 and parity-check bits.
    for n, crc in product(LENGTHS, CRCS):
        yield PlainConfig(by_reliability(n, max(n // 2, crc.length + 4), crc))


def _among(name: str, given: Sequence[object], known: Sequence[object]) -> None:
    for value in (one for one in given if one not in known):
        raise InputError(f"unknown {name} {value!r}; choose from {', '.join(map(str, known))}")


ALL = Codes()
