"""The Markov model of buffer overflow (section III-C), for any rational speed gain."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from polar_model.errors import InputError
from polar_model.util.arrays import Indices, Reals

_STEPS = 10_000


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

    def reachable(self, failure: float = 0.5) -> set[int]:
        """Return the states that an empty buffer can come to."""
        ways = self.successors[[failure < 1, failure > 0]]
        found, new = {0}, {0}
        while new := set(ways[:, list(new)].ravel().tolist()) - found:
            found |= new
        return found

    def stationary(self, failure: float) -> Reals:
        """Eq. 11, for a D_s that fails this share of the frames."""
        shares: Reals = (self.states == 0).astype(float)
        passed, failed = self.successors
        for _ in range(_STEPS):
            after: Reals = np.zeros(len(shares))
            after += np.bincount(passed, shares * (1 - failure), len(shares))
            after += np.bincount(failed, shares * failure, len(shares))
            if np.allclose(after, shares, rtol=1e-9, atol=1e-30):
                return after
            shares = (after + shares) / 2
        return self._solved(failure, np.array(sorted(self.reachable(failure))))

    def _solved(self, failure: float, reached: Indices) -> Reals:
        """A chain that is nearly periodic settles too slowly, so solve for its limit."""
        balance, shares = -np.eye(len(reached)), np.zeros(len(self.states))
        for following, share in zip(self.successors, (1 - failure, failure), strict=True):
            rows = np.searchsorted(reached, following[reached]) % len(reached)
            balance[rows, np.arange(len(reached))] += share
        balance[0] = 1
        shares[reached] = np.linalg.solve(balance, np.eye(len(reached), 1))[:, 0].clip(0)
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
