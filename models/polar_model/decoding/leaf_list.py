"""List decoding leaf by leaf, with min-sum. With one path it is successive cancellation.

Balatsoukas-Stimming, Bastani Parizi and Burg, "LLR-Based Successive Cancellation List Decoding of
Polar Codes", 2015. Each path is a row. The LLRs of its node of s leaves are `llr[row, s : 2 * s]`.
"""

import numpy as np

from polar_model.code import INFO, PARITY, PC_PERIOD
from polar_model.decoding.kernels import DEAD, at, f, g
from polar_model.util.arrays import Bits, Reals
from polar_model.util.jit import jit


@jit
def descend(channel: Reals, llr: Reals, sums: Bits, rows: int, leaf: int, llr_max: float) -> None:
    """Leave each path's LLR for `leaf` in `llr[row, 1]`."""
    n = len(channel)
    for row in range(rows):
        own, left, size = llr[row], sums[row], leaf & -leaf or n // 2
        while size:
            above = channel if 2 * size == n else own[2 * size :]
            if leaf & size:
                for j in range(size):
                    bit = left[at(leaf - size + j)]
                    own[at(size + j)] = g(above[at(j)], above[at(size + j)], bit, llr_max)
            else:
                for j in range(size):
                    own[at(size + j)] = f(above[at(j)], above[at(size + j)])
            size //= 2


@jit
def ascend(bits: Bits, sums: Bits, rows: int, leaf: int) -> None:
    """Bring the partial sums up to date with each path's bit for `leaf`."""
    for row in range(rows):
        sums[row, leaf], size = bits[row, leaf], 1
        while leaf & size:
            for j in range(leaf + 1 - size, leaf + 1):
                sums[row, at(j - size)] ^= sums[row, at(j)]
            size *= 2


@jit
def follow(
    llr: Reals, bits: Bits, metrics: Reals, rows: int, roles: Bits, leaf: int, pm_max: float
) -> None:
    """Give each path the bit of a leaf that carries no information, and charge for it."""
    for row in range(rows):
        bit = 0
        if roles[leaf] == PARITY:
            for earlier in range(leaf % PC_PERIOD, leaf, PC_PERIOD):
                bit ^= bits[row, earlier] & (roles[earlier] == INFO)
        bits[row, leaf] = bit
        metrics[row] = min(metrics[row] + max(llr[row, 1] * (2 * bit - 1), 0.0), pm_max)


@jit
def decode(
    channel: Reals, roles: Bits, paths: int, llr_max: float, pm_max: float
) -> tuple[Bits, Reals]:
    """Return the leaves and the metric of each path. On a tie a 0 is kept before a 1."""
    n, rows = len(channel), 1
    llr, metrics = np.zeros((paths, n)), np.full(paths, DEAD)
    bits, sums = np.zeros((paths, n), np.uint8), np.zeros((paths, n), np.uint8)
    metrics[0], keys, kept = 0, np.zeros(2 * paths), np.zeros(2 * paths, np.bool_)
    for leaf in range(n):
        descend(channel, llr, sums, rows, leaf, llr_max)
        if roles[leaf] != INFO:
            follow(llr, bits, metrics, rows, roles, leaf, pm_max)
        else:
            for row in range(rows):
                keys[row] = min(metrics[row] + max(-llr[row, 1], 0.0), pm_max)
                keys[rows + row] = min(metrics[row] + max(llr[row, 1], 0.0), pm_max)
            for one in range(2 * rows):
                ahead = 0
                for other in range(2 * rows):
                    ahead += (keys[other] < keys[one]) | (keys[other] == keys[one]) & (other < one)
                kept[one] = ahead < paths
            free = 0
            for row in range(rows):
                if kept[row] and kept[rows + row]:  # The 1 moves into the row of a path that ends.
                    while free < rows and (kept[free] or kept[rows + free]):
                        free += 1
                    for j in range(n):
                        llr[free, j], sums[free, j] = llr[row, j], sums[row, j]
                        bits[free, j] = bits[row, j]
                    bits[free, leaf], metrics[free] = 1, keys[rows + row]
                    free += 1
                if kept[row] or kept[rows + row]:
                    bits[row, leaf] = bit = 0 if kept[row] else 1
                    metrics[row] = keys[rows * bit + row]
            rows = min(2 * rows, paths)
        ascend(bits, sums, rows, leaf)
    return bits, metrics
