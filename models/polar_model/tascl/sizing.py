"""Steps 3 and 4 of the paper's design flow (section III-D): the buffer size, then idle time."""

from dataclasses import dataclass
from fractions import Fraction

from polar_model.tascl.markov import Chain

MAX_ZETA = 8


@dataclass(frozen=True)
class Sizing:
    zeta: int
    interval: int
    overflow: float


def size(
    fast_period: int, strong_period: int, failure: float, allowed: float, most: int = MAX_ZETA
) -> Sizing:
    """Return the smallest buffer up to `most` with an `allowed` overflow rate, and its interval."""

    def sized(zeta: int, interval: int) -> Sizing:
        chain = Chain(Fraction(strong_period, interval), zeta)
        return Sizing(zeta, interval, chain.overflow(failure))

    for zeta in range(1, most + 1):
        if (found := sized(zeta, fast_period)).overflow <= allowed:
            return found
    short, long = fast_period, strong_period  # With beta = 1 nothing overflows.
    while long - short > 1:
        middle = (short + long) // 2
        fits = sized(most, middle).overflow <= allowed
        short, long = (short, middle) if fits else (middle, long)
    return sized(most, long)
