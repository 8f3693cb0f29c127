"""A mother code that is sent as it is, with the sizes and steps of an `NrConfig`."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from polar_model.code import MAX_N, PolarCode
from polar_model.crc import Crc
from polar_model.errors import InputError
from polar_model.nr.config import NrConfig
from polar_model.nr.construction import reliability_order
from polar_model.util.arrays import Bits, Reals


def by_reliability(n: int, k: int, crc: Crc) -> PolarCode:
    """Return the code whose K information bits, CRC included, are the best of the 5G sequence."""
    if not 0 < k <= n <= MAX_N:
        raise InputError(f"need 0 < K <= N <= {MAX_N}, got K={k} and N={n}")
    return PolarCode.plain(n, reliability_order(n)[: n - k], crc)


@dataclass(frozen=True)
class PlainConfig:
    code: PolarCode

    def __str__(self) -> str:
        return f"N={self.code.n} K={self.code.k} {self.code.check.crc.name}"

    @property
    def a(self) -> int:
        return self.code.payload_bits

    @property
    def k(self) -> int:
        return self.code.k

    @property
    def n(self) -> int:
        return self.code.n

    e = g = n  # There is no rate matching.
    segments = 1

    def decoder_rnti(self, rnti: int) -> int:
        return rnti

    def split(self, payload: Bits) -> Bits:
        return np.atleast_2d(payload)

    def join(self, segments: Sequence[Bits]) -> Bits:
        return segments[0]

    def encode(self, payload: Bits, rnti: int = 0) -> Bits:
        return self.code.encode(payload, rnti)

    def recover(self, llr: Reals) -> Reals:
        return np.atleast_2d(llr)


Config = NrConfig | PlainConfig
