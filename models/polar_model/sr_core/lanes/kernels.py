"""The steps of `decoding.kernels` for all paths at once. LLRs are [leaf, path]."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from polar_model.decoding import kernels
from polar_model.decoding.kernels import at
from polar_model.util.arrays import Indices, Reals
from polar_model.util.jit import jit

LANES = 32


@jit
def gather(values: NDArray[Any], places: Indices) -> NDArray[Any]:
    """`values[places]`, without Numba's care for negative places."""
    found = np.empty(len(places), values.dtype)
    for path in range(len(places)):
        found[path] = values[at(places[path])]
    return found


@jit
def charge(metric: Reals, cost: Reals, pm_max: float, into: Reals) -> None:
    for path in range(len(metric)):
        into[path] = kernels.charge(metric[path], cost[path], pm_max)


@jit
def hard_decisions(llr: Reals) -> Indices:
    words = np.zeros(llr.shape[1], np.uint32)
    for j in range(len(llr)):
        for path in range(len(words)):
            words[path] |= np.uint32(1 << j) if llr[j, path] < 0 else np.uint32(0)
    return words.astype(np.int64)


@jit
def cost_of(llr: Reals, words: Indices) -> Reals:
    cost, bits = np.zeros(len(words), llr.dtype), words.astype(np.uint32)
    for j in range(len(llr)):
        for path in range(len(words)):
            against = (llr[j, path] < 0) != (np.uint32(bits[path] & np.uint32(1 << j)) != 0)
            cost[path] = cost[path] + abs(llr[j, path]) if against else cost[path]
    return cost


@jit
def magnitudes(llr: Reals, pinned: int) -> Reals:
    """A pinned leaf is infinitely reliable."""
    found = np.empty_like(llr)
    for j in range(len(llr)):
        for path in range(llr.shape[1]):
            found[j, path] = np.inf if pinned >> j & 1 else abs(llr[j, path])
    return found


@jit
def least(values: Reals, first: int, step: int) -> NDArray[np.int32]:
    """Return the row of each path's least value among every `step`-th; the first of equals."""
    smallest, rows = values[first].copy(), np.full(values.shape[1], first, np.int32)
    for j in range(first + step, len(values), step):
        for path in range(len(rows)):
            own, so_far = values[at(j), path], smallest[path]
            rows[path] = np.int32(j) if own < so_far else rows[path]
            smallest[path] = min(own, so_far)
    return rows


@jit
def survivors(keys: Reals, paths: int) -> Indices:
    """Return which candidate each path takes, in the order of `kernels.survivors`."""
    half, order = len(keys) // 2, np.empty(len(keys), np.int64)
    for first in (0, half):
        rank = _ranks(keys[first : first + half])
        for index in range(half):
            order[at(first + rank[index] * LANES + (index & LANES - 1))] = first + index
    for slot in range(0, paths, LANES):
        for lane in range(LANES):
            own, rival = at(slot + lane), at(half + paths - LANES - slot + lane)
            order[own] = order[rival if keys[at(order[rival])] < keys[at(order[own])] else own]
    return order[:paths]


@jit
def _ranks(keys: Reals) -> NDArray[np.int32]:
    """Count the keys of the same lane that come before each in a stable sort."""
    count, twice = len(keys), np.concatenate((keys, keys))
    rank = np.zeros(count, np.int32)
    for shift in range(LANES, count, LANES):
        wraps = np.int32(count - shift)
        for index in range(count):
            other, own = twice[at(index + shift)], keys[index]
            rank[index] += (other < own) | (other == own) & (np.int32(index) >= wraps)
    return rank
