"""The PBCH before its CRC: payload generation and scrambling (TS 38.212 clauses 7.1.1, 7.1.2)."""

from dataclasses import dataclass

import numpy as np

from polar_model.crc import to_bits
from polar_model.errors import InputError
from polar_model.nr.scrambling import Scrambling, gold
from polar_model.util.arrays import Bits

MIB_BITS = 24

# Table 7.1.1-1. Its entries go to the ten bits of the SFN, the half frame, three bits that depend
# on l_max, and then the other bits of the MIB.
_PATTERN = np.array([
    16, 23, 18, 17, 8, 30, 10, 6, 24, 7, 0, 5, 3, 2, 1, 4,
    9, 11, 12, 13, 14, 15, 19, 20, 21, 22, 25, 26, 27, 28, 29, 31,
])  # fmt: skip
_SFN, _HALF_FRAME, _EXTRA = _PATTERN[:10], _PATTERN[10], _PATTERN[11:14]
_MIB = np.concatenate([_PATTERN[14:15], _SFN[:6], _PATTERN[15:]])
_SFN_IN_THE_CLEAR = _SFN[7:9]  # Its third and second lowest bit, which choose the sequence.


@dataclass(frozen=True)
class Broadcast:
    """What one PBCH says. Its `ssb_index` is that of the `Scrambling`."""

    mib: Bits  # BCCH-BCH-Message, whose bits 1 to 6 are the top six of the SFN.
    sfn: int
    half_frame: int
    k_ssb_msb: int | None  # With an l_max of 64 it is not sent.

    def payload(self, cell: Scrambling) -> Bits:
        """Return the 32 bits that enter the CRC."""
        self._check(cell)
        bits = np.zeros(len(_PATTERN), np.uint8)
        bits[_MIB], bits[_SFN], bits[_HALF_FRAME] = self.mib, to_bits(self.sfn, 10), self.half_frame
        extra = (cell.ssb_index or 0) >> 3 if cell.l_max == 64 else (self.k_ssb_msb or 0) << 2
        bits[_EXTRA] = to_bits(extra, 3)
        return _scrambled(bits, cell)

    @classmethod
    def of(cls, payload: Bits, cell: Scrambling) -> tuple["Broadcast", int]:
        """Undo `payload`. Also return the SSB index, of which the payload may hold the top bits."""
        bits, index = _scrambled(payload, cell), cell.ssb_index or 0
        fields = bits[_MIB], _number(bits[_SFN]), int(bits[_HALF_FRAME])
        if cell.l_max == 64:
            return cls(*fields, None), _number(bits[_EXTRA]) << 3 | index % 8
        return cls(*fields, int(bits[_EXTRA[0]])), index

    def _check(self, cell: Scrambling) -> None:
        if len(self.mib) != MIB_BITS:
            raise InputError(f"mib has {len(self.mib)} bits, but a BCCH-BCH-Message has {MIB_BITS}")
        if not 0 <= self.sfn < 1024:
            raise InputError(f"sfn must be 0 to 1023, got {self.sfn}")
        if (top := _number(self.mib[1:7])) != self.sfn >> 4:
            span = f"{top << 4} to {top << 4 | 15}"
            raise InputError(f"sfn is {self.sfn}, but bits 1 to 6 of mib say {span}")
        if self.half_frame not in (0, 1):
            raise InputError(f"half_frame must be 0 or 1, got {self.half_frame}")
        if cell.l_max == 64 and self.k_ssb_msb:
            raise InputError("with l_max=64 there is no k_ssb_msb; leave it out")
        if cell.l_max != 64 and self.k_ssb_msb not in (0, 1):
            raise InputError(f"with l_max={cell.l_max}, k_ssb_msb is needed, and must be 0 or 1")


def _scrambled(bits: Bits, cell: Scrambling) -> Bits:
    """It is its own inverse."""
    covered = np.ones(len(bits), np.bool_)
    covered[[*_SFN_IN_THE_CLEAR, _HALF_FRAME, *(_EXTRA if cell.l_max == 64 else ())]] = False
    count, result = int(covered.sum()), bits.copy()
    result[covered] ^= gold(cell.n_id, count, count * _number(bits[_SFN_IN_THE_CLEAR]))
    return result


def _number(bits: Bits) -> int:
    return int("".join(map(str, bits)), 2)
