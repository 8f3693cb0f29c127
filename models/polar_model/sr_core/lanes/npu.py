"""List decoding of one node, across lanes. A node's LLRs are [leaf, path].

Candidates are numbered like paths, so those of one fork or one repetition sequence lie together.
"""

from typing import Any

import numpy as np

from polar_model.decoding.kernels import DEAD, at, charge, g, transform_word
from polar_model.sr_core.lanes import kernels as lanes
from polar_model.sr_core.nodes import Kind
from polar_model.sr_core.npu import Paths, partner_cost, repeat, split
from polar_model.util.arrays import Indices, Reals
from polar_model.util.jit import jit

_R0, _REP, _R1, _PC = int(Kind.R0), int(Kind.REP), int(Kind.R1), int(Kind.PC)


@jit
def decode_node(
    llr: Reals,
    metric: Reals,
    known: Indices,
    shape: tuple[int, ...],
    s_max: int,
    limits: tuple[Any, Any],
) -> Paths:
    """Return each path's parent, its metric before normalisation and its partial sums."""
    kind, (size, paths), pm_max = shape[0], llr.shape, limits[1]
    if kind in (_R0, _PC):
        lanes.charge(metric, lanes.cost_of(llr, known), pm_max, metric)
        return np.arange(paths), metric, known
    if kind != _REP:
        return _sequence_node(llr, metric, shape, s_max, limits)
    ones, keys = (1 << size) - 1, np.empty(2 * paths, metric.dtype)
    for bit in range(2):
        lanes.charge(
            metric, lanes.cost_of(llr, np.full(paths, bit * ones)), pm_max, keys[bit * paths :]
        )
    kept = lanes.survivors(keys, paths)
    parent, sums = np.empty_like(kept), np.empty_like(kept)
    for path in range(paths):
        bit = kept[path] >= paths
        parent[path], sums[path] = kept[path] - bit * paths, bit * ones
    return parent, lanes.gather(keys, kept), sums


@jit
def _sequence_node(
    llr: Reals, metric: Reals, shape: tuple[int, ...], s_max: int, limits: tuple[Any, Any]
) -> Paths:
    """SR-I: every path with every repetition sequence. SR-II: fork the source node of the best."""
    kind, depth, reps, shortened, forks = shape
    (size, paths), (llr_max, pm_max) = llr.shape, limits
    width, groups, sequences = size >> depth, kind - _R1, s_max if reps else 1
    pinned, keys = shortened >> size - width, np.full(sequences * paths, DEAD, llr.dtype)
    sources = np.zeros((sequences, width, paths), llr.dtype)
    for sequence in range(sequences):
        if sequence & ~reps:
            continue
        source = sources[sequence]
        _fold(llr, sequence, pinned, llr_max, source)
        hard, cost = lanes.hard_decisions(source), np.zeros_like(metric)
        if depth:
            whole = np.empty_like(hard)
            for path in range(paths):
                whole[path] = repeat(hard[path], width, depth, sequence)
            cost = lanes.cost_of(llr, whole)
        best, weakest = _best_codeword(source, hard, pinned, groups, cost)
        lanes.charge(metric, cost, pm_max, keys[sequence * paths :])

    chosen = lanes.survivors(keys, paths) if reps else np.arange(paths)
    taken, parent = np.zeros(paths, np.int64), chosen.copy()
    if reps:
        source = np.empty((width, paths), llr.dtype)
        for path in range(paths):
            taken[path], parent[path] = split(chosen[path], paths)
            for j in range(width):
                source[j, path] = sources[at(taken[path]), j, at(parent[path])]
        best, weakest = _best_codeword(source, lanes.hard_decisions(source), pinned, groups, cost)

    flips = _fork_order(source, best, weakest, pinned, forks)
    origin, charged, sums = _fork(source, lanes.gather(keys, chosen), best, weakest, flips, pm_max)
    for path in range(paths if depth else 0):
        sums[path] = repeat(sums[path], width, depth, taken[at(origin[path])])
    return lanes.gather(parent, origin), charged, sums


@jit
def _fold(llr: Reals, sequence: int, pinned: int, llr_max: float, source: Reals) -> None:
    """Compute the source node's LLRs for one repetition sequence."""
    (half, paths), width = llr.shape, len(source)
    while half > width:
        half //= 2
        folded = np.empty((half, paths), llr.dtype)
        for j in range(half):
            for path in range(paths):
                folded[j, path] = g(llr[j, path], llr[at(half + j), path], sequence & 1, llr_max)
        llr, sequence = folded, sequence >> 1
    for j in range(width):
        for path in range(paths):
            source[j, path] = llr_max if pinned >> j & 1 else llr[j, path]


@jit
def _best_codeword(
    llr: Reals, hard: Indices, pinned: int, groups: int, cost: Reals
) -> tuple[Indices, Indices]:
    """Flip the weakest bit of each odd group, and add that to `cost`. Also return those bits."""
    paths, magnitudes = len(hard), lanes.magnitudes(llr[: len(llr) if groups else 0], pinned)
    best, weakest = hard.copy(), np.empty((groups, paths), np.int64)
    for group in range(groups):
        members = (0xFFFFFFFF if groups == 1 else 0x55555555) << group
        least = lanes.least(magnitudes, group, groups)
        for path in range(paths):
            odd = transform_word(hard[path] & members) & 1
            weakest[group, path] = least[path]
            best[path] ^= odd << least[path]
            cost[path] += odd * magnitudes[at(least[path]), path]
    return best, weakest


@jit
def _fork_order(llr: Reals, best: Indices, weakest: Indices, pinned: int, forks: int) -> Indices:
    """Return the leaf that each path flips in each fork: by the least cost of the flip."""
    (groups, paths), zeta = weakest.shape, lanes.magnitudes(llr, pinned)
    shift, flips = np.empty_like(zeta[0]), np.empty((forks, paths), np.int64)
    for group in range(groups):
        for path in range(paths):
            least = weakest[group, path]
            shift[path] = partner_cost(llr[at(least), path], best[path] >> least & 1)
            zeta[at(least), path] = np.inf
        for j in range(group, len(zeta), groups):
            for path in range(paths):
                zeta[at(j), path] += shift[path]
    for fork in range(forks):
        leaves = lanes.least(zeta, 0, 1)
        for path in range(paths):
            flips[fork, path], zeta[at(leaves[path]), path] = leaves[path], np.inf
    return flips


@jit
def _fork(
    llr: Reals, metric: Reals, bits: Indices, weakest: Indices, flips: Indices, pm_max: float
) -> Paths:
    (groups, paths), origin = weakest.shape, np.arange(len(metric))
    keys, words = np.empty(2 * paths, metric.dtype), np.empty(2 * paths, np.int64)
    origins = np.empty(2 * paths, np.int64)
    for fork in range(len(flips)):
        for path in range(paths):
            row, twin = at(origin[path]), at(paths + path)
            flip = flips[fork, row]
            cost, flipped = abs(llr[at(flip), row]), bits[path] ^ 1 << flip
            if groups:
                least = weakest[at(flip & groups - 1), row]
                cost += partner_cost(llr[at(least), row], bits[path] >> least & 1)
                flipped ^= 1 << least
            keys[path], words[path], origins[path] = metric[path], bits[path], row
            keys[twin], words[twin] = charge(metric[path], cost, pm_max), flipped
            origins[twin] = row
        kept = lanes.survivors(keys, paths)
        origin, metric, bits = (
            lanes.gather(origins, kept),
            lanes.gather(keys, kept),
            lanes.gather(words, kept),
        )
    return origin, metric, bits
