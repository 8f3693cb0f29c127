"""The on-the-fly CRC as a linear map (section III-C): what each leaf adds to a path's syndrome.

The syndrome's low bits are the CRC's remainder. Above them is one bit for each parity-check leaf.
"""

from dataclasses import dataclass

import numpy as np

from polar_model.code import INFO, PARITY, PC_PERIOD, PolarCode, input_interleaver
from polar_model.util.arrays import Indices


@dataclass(frozen=True)
class Syndrome:
    start: int  # From the leading ones of the downlink.
    columns: Indices  # By leaf.
    width: int
    checks: dict[int, int]  # The bit of each parity-check leaf.
    message_leaves: Indices  # Where each bit of the message lies.

    @classmethod
    def of(cls, code: PolarCode) -> "Syndrome":
        crc, info = code.check.crc, np.flatnonzero(code.roles == INFO)
        message = info[np.argsort(input_interleaver(code.k))] if code.check.interleaved else info
        columns = np.zeros(code.n, np.int64)
        columns[message] = crc.remainder(np.eye(code.k, dtype=np.uint8))
        parities = np.flatnonzero(code.roles == PARITY).tolist()
        checks = {leaf: crc.length + index for index, leaf in enumerate(parities)}
        for leaf, bit in checks.items():
            columns[info[(info < leaf) & ((leaf - info) % PC_PERIOD == 0)]] |= 1 << bit
        ones = np.array([code.check.masked] * crc.length + [0] * code.k, np.uint8)
        return cls(int(crc.remainder(ones)), columns, crc.length + len(checks), checks, message)

    def taps(self, position: int, size: int) -> list[int]:
        """Return for each bit which partial sums of a node feed it."""
        leaves, own = np.arange(size), self.columns[position : position + size]
        by_sum = [int(np.bitwise_xor.reduce(own[leaves & ~j == 0])) for j in range(size)]
        bits = range(self.width)
        return [sum((column >> bit & 1) << j for j, column in enumerate(by_sum)) for bit in bits]
