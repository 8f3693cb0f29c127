"""Number formats and the quantiser. docs/arithmetic.md states the rules.

The kernels hold every value in a float64. Fixed point is whole numbers that saturate; floating
point is the same code with limits that are never reached.
"""

from dataclasses import dataclass

import numpy as np

from polar_model.errors import InputError
from polar_model.util.arrays import Reals as Reals


@dataclass(frozen=True)
class Arithmetic:
    """The largest LLR magnitude and path metric, and whether LLRs are whole numbers."""

    llr_max: float
    pm_max: float
    fixed_point: bool

    @classmethod
    def fixed(cls, llr_bits: int, pm_bits: int) -> "Arithmetic":
        """Return sign-magnitude LLRs of `llr_bits` and unsigned metrics of `pm_bits`."""
        if llr_bits < 2 or pm_bits < llr_bits:
            got = f"{llr_bits} and {pm_bits} bits"
            raise InputError(f"need 2 <= LLR bits <= metric bits, got {got}")
        return cls(2.0 ** (llr_bits - 1) - 1, 2.0**pm_bits - 1, True)

    @property
    def steps(self) -> float:
        """Quantiser steps in one unit of true LLR: the range is just under 16 units."""
        return (self.llr_max + 1) / 16 if self.fixed_point else 1.0

    def steps_for(self, k: int, n: int) -> float:
        """The same for K bits in N. At a low rate the LLRs are small, and need finer steps."""
        return self.steps * (1.5 if 8 * k < n else 1)

    def check_ports(self) -> None:
        if not self.fixed_point or self.llr_max > 127:
            raise InputError("the ports carry fixed-point LLRs of at most 8 bits")

    def quantise(self, llr: Reals) -> Reals:
        """Round LLRs that are already in steps to the nearest, ties to even, and saturate."""
        clipped: Reals = np.minimum(np.maximum(llr, -self.llr_max), self.llr_max)
        return np.rint(clipped) if self.fixed_point else clipped


FLOATING = Arithmetic(1e30, 1e300, False)
