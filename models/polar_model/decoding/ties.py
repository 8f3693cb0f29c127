"""Lists that a leaf-by-leaf decoder can end with, if it may take either side of each tie.

The lists are followed side by side. They share most of their paths, so each path is computed once,
and a list is a set of row numbers. Lists that a tie has parted merge again when those paths end.
"""

from collections.abc import Iterator
from itertools import combinations
from math import comb
from random import Random

import numpy as np
from numpy.typing import NDArray

from polar_model.code import INFO
from polar_model.decoding.leaf_list import ascend, descend, follow
from polar_model.util.arrays import Bits, Reals

_List = tuple[int, ...]


def final_lists(
    channel: Reals,
    roles: Bits,
    paths: int,
    limits: tuple[float, float],
    wanted: NDArray[np.int8],
    most: int,
) -> list[tuple[Bits, Reals]]:
    """Return the leaves and metrics of lists that have a path with the `wanted` leaves.

    A leaf of -1 may be anything. Where there are more than `most` lists, those go on whose paths
    cost most, since the wanted one has the weakest rivals there.
    """
    rng = Random(1)
    (llr_max, pm_max), n = limits, len(channel)
    llr, metrics, fits = np.zeros((1, n)), np.zeros(1), np.ones(1, bool)
    bits, sums = np.zeros((2, 1, n), np.uint8)
    lists: set[_List] = {(0,)}
    for leaf in range(n):
        descend(channel, llr, sums, len(llr), leaf, llr_max)
        if roles[leaf] != INFO:
            follow(llr, bits, metrics, len(llr), roles, leaf, pm_max)
        else:  # Candidate 2r + b is path r with the bit b.
            costs = np.maximum(np.outer(llr[:, 1], (-1, 1)), 0)
            keys = np.minimum(metrics[:, None] + costs, pm_max).ravel()
            fits = np.outer(fits, (wanted[leaf] != 1, wanted[leaf] != 0)).ravel()
            ranks, fitting, after = keys.tolist(), {*np.flatnonzero(fits).tolist()}, set[_List]()
            for one in sorted(lists):
                after.update(_survivors(one, ranks, paths, fitting, 4 * most // len(lists), rng))
            if not after:
                return []
            if len(after) > most:
                shuffled = rng.sample(sorted(after), len(after))
                after = {*sorted(shuffled, key=lambda one: sum(ranks[n] for n in one))[-most:]}
            alive = np.array(sorted({candidate for one in after for candidate in one}))
            row_of = {candidate: row for row, candidate in enumerate(alive.tolist())}
            lists = {tuple(map(row_of.__getitem__, one)) for one in after}
            llr, sums, bits = llr[alive // 2], sums[alive // 2], bits[alive // 2]
            bits[:, leaf], metrics, fits = alive % 2, keys[alive], fits[alive]
        ascend(bits, sums, len(llr), leaf)
    return [(bits[[*one]], metrics[[*one]]) for one in lists]


def _survivors(
    rows: _List, keys: list[float], paths: int, fitting: set[int], most: int, rng: Random
) -> Iterator[_List]:
    """Yield each choice of the best `paths` candidates that has a fitting one, or some of them."""
    candidates = [2 * row + bit for row in rows for bit in (0, 1)]
    count = min(paths, len(candidates))
    worst = sorted(keys[one] for one in candidates)[count - 1]
    better = [one for one in candidates if keys[one] < worst]
    tied, room = [one for one in candidates if keys[one] == worst], count - len(better)
    if comb(len(tied), room) <= most:
        choices = [*map(list, combinations(tied, room))]
    else:
        orders = (rng.sample(tied, len(tied)) for _ in range(most))
        choices = [sorted(order, key=fitting.__contains__)[-room:] for order in orders]
    for chosen in choices:
        if not fitting.isdisjoint(way := sorted(better + chosen)):
            yield tuple(way)
