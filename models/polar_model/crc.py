"""Cyclic redundancy checks (TS 38.212 clause 5.1)."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from polar_model.util.arrays import Bits as Bits

_LONGEST = 2048  # Longer than any message, leading ones included.


@dataclass(frozen=True)
class Crc:
    """A generator polynomial; bit i of `polynomial` is the coefficient of D**i."""

    name: str
    polynomial: int

    @property
    def length(self) -> int:
        return self.polynomial.bit_length() - 1

    def weights(self, count: int) -> NDArray[np.uint32]:
        """Return the remainder of each bit of a message alone, from its first."""
        return _powers(self.polynomial)[_LONGEST - count :]

    def remainder(self, bits: Bits) -> NDArray[np.uint32]:
        """Divide along the last axis, whose first bit is the highest power."""
        powers = self.weights(bits.shape[-1])
        result: NDArray[np.uint32] = np.bitwise_xor.reduce(bits * powers, axis=-1)
        return result

    def parity(self, message: Bits) -> Bits:
        """Return the bits that, appended to `message`, leave no remainder."""
        shifted = np.concatenate([message, np.zeros(self.length, np.uint8)])
        return to_bits(int(self.remainder(shifted)), self.length)


def to_bits(value: int, length: int) -> Bits:
    """Return the low `length` bits of `value`, most significant first."""
    return (value >> np.arange(length - 1, -1, -1) & 1).astype(np.uint8)


@cache
def _powers(polynomial: int) -> NDArray[np.uint32]:
    """Return D**i modulo the polynomial, from the highest i down to 0."""
    powers, power = [], 1
    for _ in range(_LONGEST):
        if power.bit_length() == polynomial.bit_length():
            power ^= polynomial
        powers.append(power)
        power <<= 1
    return np.array(powers[::-1], np.uint32)


NO_CRC = Crc("none", 0x1)
CRC6 = Crc("crc6", 0x61)
CRC8 = Crc("crc8", 0x19B)  # TS 36.212 clause 5.1.1; 5G NR has no 8-bit CRC.
CRC11 = Crc("crc11", 0xE21)
CRC16 = Crc("crc16", 0x11021)
CRC24C = Crc("crc24c", 0x1B2B117)

CRCS = (NO_CRC, CRC6, CRC8, CRC11, CRC16, CRC24C)  # The index is the code on the ports.


def crc_named(name: str) -> Crc:
    return {crc.name: crc for crc in CRCS}[name]
