"""Successive cancellation, leaf by leaf: Arikan, "Channel Polarization", 2009, with min-sum."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from polar_model.arithmetic import Reals
from polar_model.code import INFO, PARITY, PC_PERIOD, PolarCode
from polar_model.crc import Bits
from polar_model.decoder import NO_TRACE, Decoded, Trace, choose
from polar_model.frame_decoder import FrameDecoder
from polar_model.jit import jit
from polar_model.kernels import f, g

RECORD = np.dtype(
    [("frame", "<u2"), ("position", "<u2"), ("size", "u1"), ("llr", "i1"), ("partial_sums", "u1")]
)


@dataclass(frozen=True)
class PlainSc(FrameDecoder):
    traced: bool = True

    def decode(self, code: PolarCode, llr: Reals, rnti: int = 0) -> Decoded:
        _, bits = self._leaves(code, llr)
        return choose(bits[None, code.roles == INFO], np.zeros(1), code.check, rnti)

    def cycles(self, code: PolarCode) -> int:
        return code.n + 1

    @property
    def trace_type(self) -> np.dtype[Any]:
        return RECORD if self.traced else NO_TRACE

    def records(self, code: PolarCode, llr: Reals) -> Trace:
        records = np.zeros(code.n * self.traced, self.trace_type)
        if self.traced:
            records["position"], records["size"] = np.arange(code.n), 1
            records["llr"], records["partial_sums"] = self._leaves(code, llr)
        return records

    def _leaves(self, code: PolarCode, llr: Reals) -> tuple[Reals, Bits]:
        return leaves(self.arithmetic.quantise(llr), code.roles, self.arithmetic.llr_max)


@jit
def leaves(channel: Reals, roles: Bits, llr_max: float) -> tuple[Reals, Bits]:
    """Return each leaf's LLR and its bit. The LLRs of a node of n leaves are `llr[n : 2 * n]`."""
    n = len(channel)
    llr, beliefs = np.concatenate((np.zeros(n), channel)), np.zeros(n)
    bits, sums, checks = np.zeros(n, np.uint8), np.zeros(n, np.uint8), np.zeros(PC_PERIOD, np.uint8)
    for leaf in range(n):
        size = leaf & -leaf or n // 2
        while size:
            for j in range(size):
                a, b = llr[2 * size + j], llr[3 * size + j]
                llr[size + j] = g(a, b, sums[leaf - size + j], llr_max) if leaf & size else f(a, b)
            size //= 2
        if roles[leaf] == INFO:
            bits[leaf] = llr[1] < 0
            checks[leaf % PC_PERIOD] ^= bits[leaf]
        elif roles[leaf] == PARITY:
            bits[leaf] = checks[leaf % PC_PERIOD]
        beliefs[leaf], sums[leaf], size = llr[1], bits[leaf], 1
        while leaf & size:
            for j in range(leaf + 1 - size, leaf + 1):
                sums[j - size] ^= sums[j]
            size *= 2
    return beliefs, bits
