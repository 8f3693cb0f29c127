"""The Markov model of buffer overflow (section III-C), for any rational speed gain."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from polar_model.arithmetic import Reals
from polar_model.errors import InputError
from polar_model.nr.construction import Indices


@dataclass(frozen=True)
class Chain:
    """A state is the time that D_l needs to empty the buffer (eq. 8), in t_s / beta.denominator."""

    beta: Fraction
    zeta: int

    def __post_init__(self) -> None:
        if self.beta <= 0 or self.zeta < 1:
            raise InputError(f"need beta > 0 and zeta >= 1, got {self.beta} and {self.zeta}")

    @cached_property
    def states(self) -> Indices:
        return np.arange(self.beta.numerator * (self.zeta + 1) + 1)

    @cached_property
    def hazard(self) -> NDArray[np.bool_]:
        """Eq. 14: in these states a frame that D_s fails is dropped."""
        return self.states > self.beta.numerator * self.zeta + self.beta.denominator

    @cached_property
    def successors(self) -> Indices:
        """Fig. 6b: the next state by [whether D_s fails, state]."""
        passed = np.maximum(self.states - self.beta.denominator, 0)
        return np.array([passed, passed + self.beta.numerator * ~self.hazard])

    def stationary(self, failure: float) -> Reals:
        """Eq. 11, for a D_s that fails this share of the frames."""
        shares: Reals = (self.states == 0).astype(float)
        passed, failed = self.successors
        for _ in range(1_000_000):
            after: Reals = np.zeros(len(shares))
            after += np.bincount(passed, shares * (1 - failure), len(shares))
            after += np.bincount(failed, shares * failure, len(shares))
            after = (after + shares) / 2  # The same limit, which a periodic chain also reaches.
            if np.allclose(after, shares, rtol=1e-10, atol=1e-40):
                break
            shares = after
        return shares

    def overflow(self, failure: float) -> float:
        """Eq. 15."""
        return failure * float(self.stationary(failure)[self.hazard].sum())

    def overflows(self, failures: Reals, frames: int, rng: np.random.Generator) -> Indices:
        """Run the chain from empty, once for each of `failures`, and count its overflows."""
        state, counts = np.zeros((2, len(failures)), np.int64)
        for _ in range(frames):
            fails = rng.random(len(failures)) < failures
            counts += fails & self.hazard[state]
            state = self.successors[fails.astype(int), state]
        return counts
