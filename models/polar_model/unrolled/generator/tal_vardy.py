"""Code construction for BPSK over AWGN: Tal and Vardy, "How to Construct Polar Codes", 2013.

Each leaf's channel is replaced by a degraded one with few outputs. A symmetric channel is a list
of pairs (a, b) with a >= b: the chances of one output, given the bit that it favours and the other.
"""

from functools import lru_cache
from math import erfc, sqrt

import numpy as np

from polar_model.code import PolarCode
from polar_model.crc import Crc
from polar_model.errors import InputError
from polar_model.util.arrays import Reals
from polar_model.util.jit import jit

PAIRS = 16  # Half of the paper's mu.
_BINS = 400  # Of the received value, before the first merge.


def construct(n: int, k: int, crc: Crc, esn0_db: float) -> PolarCode:
    """Return the code whose K information bits, CRC included, are on the best leaves."""
    PolarCode.plain(n, ())  # Refuses an illegal length.
    if not 0 < k <= n:
        raise InputError(f"need 0 < K <= N, got K={k} and N={n}")
    worst_first = np.argsort(-leaf_errors(n, esn0_db), kind="stable")
    return PolarCode.plain(n, worst_first[: n - k], crc)


@lru_cache(maxsize=8)
def leaf_errors(n: int, esn0_db: float) -> Reals:
    """Return an upper bound on each leaf's error rate, given the right bits before it."""
    sigma = sqrt(10 ** (-esn0_db / 10) / 2)
    edges = [*np.linspace(0, 1 + 6 * sigma, _BINS), np.inf]
    tails = np.array([[erfc((y - x) / sigma / sqrt(2)) / 2 for x in (1, -1)] for y in edges])
    channels = [_degrade(np.ascontiguousarray(-np.diff(tails, axis=0)))]
    while len(channels) < n:
        channels = [_degrade(_child(one, right)) for one in channels for right in (False, True)]
    return np.array([one[:, 1].sum() for one in channels])


@jit
def _child(pairs: Reals, right: bool) -> Reals:
    """Arikan's two transforms. The outputs (i, j) and (j, i) are alike, and are joined."""
    child, count = np.zeros((len(pairs) * (len(pairs) + 1), 2)), 0
    for i in range(len(pairs)):
        for j in range(i + 1):
            a, b = pairs[i, 0] * (1 + (i != j)), pairs[i, 1] * (1 + (i != j))
            c, d = pairs[j, 0], pairs[j, 1]
            if right:
                child[count, 0], child[count, 1] = a * c, b * d
                child[count + 1, 0], child[count + 1, 1] = max(a * d, b * c), min(a * d, b * c)
            else:
                child[count, 0], child[count, 1] = a * c + b * d, a * d + b * c
            count += 1 + right
    return child[:count]


@jit
def _degrade(pairs: Reals) -> Reals:
    """Algorithm C: merge the neighbours in likelihood ratio that cost least capacity."""
    pairs = pairs[pairs[:, 0] > 0]
    pairs = pairs[np.argsort(pairs[:, 1] / pairs[:, 0], kind="mergesort")]
    count, loss = len(pairs), np.zeros(len(pairs))
    for at in range(count - 1):
        loss[at] = _loss(pairs, at)
    while count > PAIRS:
        at, count = int(np.argmin(loss[: count - 1])), count - 1
        pairs[at, 0] += pairs[at + 1, 0]
        pairs[at, 1] += pairs[at + 1, 1]
        for later in range(at + 1, count):
            pairs[later, 0], pairs[later, 1] = pairs[later + 1, 0], pairs[later + 1, 1]
            loss[later] = loss[later + 1]
        for changed in range(max(at - 1, 0), min(at + 1, count - 1)):
            loss[changed] = _loss(pairs, changed)
    return pairs[:count]


@jit
def _loss(pairs: Reals, at: int) -> float:
    a, b, c, d = pairs[at, 0], pairs[at, 1], pairs[at + 1, 0], pairs[at + 1, 1]
    return _entropy(a + c, b + d) - _entropy(a, b) - _entropy(c, d)


@jit
def _entropy(a: float, b: float) -> float:
    return float(a * np.log1p(b / a) + b * (np.log(a + b) - np.log(b))) if b > 0 else 0.0
