"""Compiled steps that every min-sum list decoder shares.

f, g and the metric are those of Balatsoukas-Stimming, Bastani Parizi and Burg, "LLR-Based
Successive Cancellation List Decoding of Polar Codes", 2015. Saturation and tie rules are ours.
A word is an integer whose bit j belongs to leaf j of a node.
"""

import numpy as np

from polar_model.util.arrays import Bits, Indices, Reals
from polar_model.util.jit import jit

DEAD = np.inf  # The metric of a slot that holds no path.


@jit
def at(index: int) -> np.uint64:
    """An index that cannot count from the end. Only with such is a loop vectorised."""
    return np.uint64(index)


@jit
def f(a: float, b: float) -> float:
    """Return the LLR of a left child."""
    least = min(abs(a), abs(b))
    return -least if (a < 0) != (b < 0) else least


@jit
def g(a: float, b: float, bit: int, llr_max: float) -> float:
    """Return the LLR of a right child whose left sibling gave partial sum `bit`."""
    return max(-llr_max, min(llr_max, b - a if bit else b + a))


@jit
def charge(metric: float, cost: float, pm_max: float) -> float:
    """Add `cost` to a metric, saturating. A dead slot stays dead."""
    return DEAD if metric == DEAD else min(metric + cost, pm_max)


@jit
def hard_decisions(llr: Reals, row: int, size: int) -> int:
    word = 0
    for j in range(size):
        word |= (llr[row, j] < 0) << j
    return word


@jit
def cost_of(llr: Reals, row: int, size: int, word: int) -> float:
    """Sum the magnitudes of those of a row's first `size` LLRs that speak against `word`."""
    cost = 0.0
    for j in range(size):
        cost += max(llr[row, j] * (2 * (word >> j & 1) - 1), 0.0)
    return cost


@jit
def survivors(keys: Reals, slots: int) -> Indices:
    """Return which candidate each slot takes: the `slots` smallest keys, in the sorter's order.

    Slot i takes the i-th best of the first half, unless the (slots-1-i)-th best of the second
    half is strictly better. Equal keys of one half keep their order.
    """
    half, order = len(keys) // 2, np.empty(len(keys), np.int64)
    for first in (0, half):
        for index in range(half):
            place, own = first, keys[first + index]
            for other in range(half):
                key = keys[at(first + other)]
                place += (key < own) | (key == own) & (other < index)
            order[place] = first + index
    for slot in range(slots):
        rival = order[half + slots - 1 - slot]
        if keys[rival] < keys[order[slot]]:
            order[slot] = rival
    return order[:slots]


@jit
def transform_word(word: int) -> int:
    """Turn the partial sums of a node of up to 32 leaves into its leaf bits, or the reverse."""
    word ^= word >> 1 & 0x55555555
    word ^= word >> 2 & 0x33333333
    word ^= word >> 4 & 0x0F0F0F0F
    word ^= word >> 8 & 0x00FF00FF
    return word ^ word >> 16


@jit
def transform_bits(bits: Bits, into: Bits, size: int) -> None:
    """The same for the first `size` elements of an array, one bit each."""
    for j in range(size):
        into[j] = bits[j]
    half = 1
    while half < size:
        for first in range(0, size, 2 * half):
            for j in range(first, first + half):
                into[j] ^= into[j + half]
        half *= 2
