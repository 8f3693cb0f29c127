"""A polar code as a decoder is told about it, and its encoder (TS 38.212 clause 5.3.1)."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from polar_model.crc import CRC24C, NO_CRC, Crc, to_bits
from polar_model.errors import InputError
from polar_model.tables import INPUT_INTERLEAVER
from polar_model.util.arrays import Bits

# The role of a leaf of the decoding tree.
FROZEN, INFO, PARITY, SHORTENED = range(4)

MIN_N, MAX_N = 32, 1024
PC_PERIOD = 5  # Length of the cyclic register that makes parity-check bits.
RNTI_BITS = 16


@dataclass(frozen=True)
class Check:
    """How a CRC protects a payload: the steps between the payload and the K information bits."""

    crc: Crc = NO_CRC
    interleaved: bool = False  # The input interleaver of clause 5.3.1.1.
    masked: bool = False  # Leading ones and RNTI, clause 7.3.2.

    def validate(self, k: int) -> None:
        """Refuse a combination that has no meaning for `k` information bits."""
        if k <= self.crc.length:
            raise InputError(f"K={k} leaves no payload bits; K includes the CRC, {self.crc.name}")
        if self.interleaved and (self.crc != CRC24C or k > len(INPUT_INTERLEAVER)):
            raise InputError(f"the input interleaver needs crc24c and K <= 164, got K={k}")
        if self.masked and not self.interleaved:
            raise InputError("leading ones and RNTI come only with the input interleaver")

    def attach(self, payload: Bits, rnti: int = 0) -> Bits:
        """Return the K information bits, in the order in which they are decoded."""
        parity = self.crc.parity(self.with_ones(payload))
        if self.masked:
            parity ^= to_bits(rnti, self.crc.length)
        bits = np.concatenate([payload, parity])
        return bits[input_interleaver(len(bits))] if self.interleaved else bits

    def detach(self, info: Bits, rnti: int = 0) -> tuple[Bits, NDArray[np.bool_]]:
        """Undo `attach` along the last axis; return the payloads and whether each CRC holds."""
        order, _, _ = _detaching(self, info.shape[-1])
        return info[..., order], self.syndrome(info) == rnti * self.masked

    def syndrome(self, info: Bits) -> NDArray[np.uint32]:
        """Return, along the last axis, the mask with which the CRC holds: 0, or an RNTI."""
        _, weights, ones = _detaching(self, info.shape[-1])
        found: NDArray[np.uint32] = np.bitwise_xor.reduce(info * weights, axis=-1) ^ ones
        return found

    def payload_of(self, info: NDArray[Any]) -> NDArray[Any]:
        """Return those of K values, one for each information bit, that belong to the payload."""
        return info[..., _detaching(self, info.shape[-1])[0]]

    def with_ones(self, bits: Bits) -> Bits:
        if not self.masked:
            return bits
        return np.concatenate([np.ones((*bits.shape[:-1], self.crc.length), np.uint8), bits], -1)


@dataclass(frozen=True)
class PolarCode:
    """One role a leaf, and the CRC. Equal codes are one class: a decoder cannot tell them apart."""

    leaves: bytes
    check: Check = Check()

    @classmethod
    def plain(cls, n: int, frozen: Iterable[int], crc: Crc = NO_CRC) -> "PolarCode":
        """Return the code of length `n` with the given frozen set and no rate matching."""
        if n & (n - 1) or not 2 <= n <= MAX_N:
            raise InputError(f"N must be a power of two from 2 to {MAX_N}, got {n}")
        roles = np.full(n, INFO, np.uint8)
        for index in frozen:
            if not 0 <= index < n:
                raise InputError(f"frozen index {index} is outside 0..{n - 1}")
            roles[index] = FROZEN
        code = cls(roles.tobytes(), Check(crc))
        code.check.validate(code.k)
        return code

    @cached_property
    def roles(self) -> NDArray[np.uint8]:
        return np.frombuffer(self.leaves, np.uint8)

    @property
    def n(self) -> int:
        return len(self.leaves)

    @cached_property
    def k(self) -> int:
        """Information bits, CRC included and parity-check bits not."""
        return self.leaves.count(INFO)

    @property
    def settled(self) -> bytes:
        """The leaves, with a parity check frozen if no information bit comes before it: it is 0."""
        first = self.leaves.index(INFO)
        return self.leaves[:first].replace(bytes([PARITY]), bytes([FROZEN])) + self.leaves[first:]

    @property
    def payload_bits(self) -> int:
        return self.k - self.check.crc.length

    def check_llrs(self, llr: NDArray[np.float64]) -> None:
        """Refuse what is no input for a decoder of this code."""
        if len(llr) != self.n:
            raise InputError(f"got {len(llr)} LLRs for a code with N={self.n}")
        if np.isnan(llr).any():
            raise InputError("an LLR is NaN")

    def encode(self, payload: Bits, rnti: int = 0) -> Bits:
        """Return the N bits of the mother code."""
        if len(payload) != self.payload_bits:
            raise InputError(f"payload has {len(payload)} bits, the code takes {self.payload_bits}")
        return self.encode_info(self.check.attach(payload, rnti))

    def encode_info(self, bits: Bits) -> Bits:
        """Encode K information bits, whether their CRC holds or not."""
        info = np.zeros(self.n, np.uint8)
        info[self.roles == INFO] = bits
        u, index = info.copy(), -1
        while (index := self.leaves.find(PARITY, index + 1)) >= 0:
            u[index] = info[index % PC_PERIOD : index : PC_PERIOD].sum() & 1
        return transform(u)


@cache
def _detaching(check: Check, k: int) -> tuple[slice | NDArray[np.int64], NDArray[np.uint32], int]:
    """Return where the payload lies, each bit's remainder, and that of the leading ones."""
    weights, payload = check.crc.weights(k), slice(k - check.crc.length)
    ones = int(check.crc.remainder(check.with_ones(np.zeros(k, np.uint8))))
    if not check.interleaved:
        return payload, weights, ones
    return np.argsort(pattern := input_interleaver(k))[payload], weights[pattern], ones


def check_rnti(rnti: int) -> None:
    if not 0 <= rnti < 1 << RNTI_BITS:
        raise InputError(f"rnti must be 0 to 65535, got {rnti}")


def transform(u: Bits) -> Bits:
    """Multiply by the Kronecker power of [[1, 0], [1, 1]]. It is its own inverse."""
    n = len(u)
    word = int.from_bytes(np.packbits(u, bitorder="little").tobytes(), "little")
    for stage in range(n.bit_length() - 1):
        word ^= word >> (1 << stage) & _left_halves(stage)
    packed = np.frombuffer(word.to_bytes((n + 7) // 8, "little"), np.uint8)
    return np.unpackbits(packed, count=n, bitorder="little")


@cache
def _left_halves(stage: int) -> int:
    return sum(1 << index for index in range(MAX_N) if not index >> stage & 1)


@cache
def input_interleaver(k: int) -> NDArray[np.int64]:
    """Return the pattern of clause 5.3.1.1: output bit i is input bit `pattern[i]`."""
    dropped = len(INPUT_INTERLEAVER) - k
    pattern: NDArray[np.int64] = INPUT_INTERLEAVER[dropped <= INPUT_INTERLEAVER] - dropped
    return pattern
