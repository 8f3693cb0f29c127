"""Compiled steps that every min-sum list decoder shares.

f, g and the metric are those of Balatsoukas-Stimming, Bastani Parizi and Burg, "LLR-Based
Successive Cancellation List Decoding of Polar Codes", 2015. Saturation and tie rules are ours.
"""

import numpy as np
from numpy.typing import NDArray

from polar_model.arithmetic import Reals
from polar_model.crc import Bits
from polar_model.jit import jit

DEAD = np.inf  # The metric of a slot that holds no path.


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
def cost_of(llr: Reals, bits: Bits) -> float:
    """Return the summed magnitude of the LLRs that speak against `bits`."""
    cost = 0.0
    for j in range(len(llr)):
        if (llr[j] < 0) != (bits[j] != 0):
            cost += abs(llr[j])
    return cost


@jit
def ascending(keys: Reals) -> NDArray[np.int64]:
    """Return the stable order of a few keys."""
    order = np.empty(len(keys), np.int64)
    for index in range(len(keys)):
        place = index
        while place and keys[order[place - 1]] > keys[index]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = index
    return order


@jit
def survivors(keys: Reals, slots: int) -> NDArray[np.int64]:
    """Return which candidate each slot takes: the `slots` smallest keys, in the sorter's order.

    Slot i takes the i-th best of the first half, unless the (slots-1-i)-th best of the second
    half is strictly better.
    """
    half = len(keys) // 2
    first, second = ascending(keys[:half]), ascending(keys[half:])
    chosen = np.empty(slots, np.int64)
    for slot in range(slots):
        a, b = first[slot], half + second[slots - 1 - slot]
        chosen[slot] = b if keys[b] < keys[a] else a
    return chosen


@jit
def transform_in_place(bits: Bits) -> None:
    """Turn a node's partial sums into its leaf bits, or the reverse."""
    step = 1
    while step < len(bits):
        for j in range(len(bits)):
            if not j & step:
                bits[j] ^= bits[j + step]
        step *= 2
