"""List decoding of a pruned tree. A path is its leaves: it has no pointers and keeps no LLRs.

A Rate-1 or SPC node tries all 2**P words of equations 8 and 9, and not only those that the RTL
keeps. Candidates come by path, then by their flips as a binary number; ties go to the earlier.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from polar_model.code import PC_PERIOD
from polar_model.decoding.kernels import f, g, transform_bits
from polar_model.unrolled.tree import Kind, Node
from polar_model.util.arrays import Bits, Indices, Reals
from polar_model.util.jit import jit

_KIND, _POSITION, _SIZE, _BEFORE, _PATHS, _SORTS, _SPAN = range(7)
_REP, _R1, _SPC, _PC = map(int, (Kind.REP, Kind.R1, Kind.SPC, Kind.PC))


class History(NamedTuple):
    """The fields of the trace, one row a node, or no rows. Bits are packed."""

    llr: NDArray[np.int8]
    entry_metric: NDArray[np.uint16]
    path_metric: NDArray[np.uint16]
    parent: Bits
    partial_sums: Bits
    combined_partial_sums: Bits


def table(nodes: tuple[Node, ...]) -> Indices:
    rows = [(n.kind, n.position, n.size, n.before, n.paths, n.sorts, n.span) for n in nodes]
    return np.array(rows)


@jit
def run(
    channel: Reals, nodes: Indices, info: Bits, limits: tuple[float, float], history: History
) -> tuple[Bits, Reals, Bits]:
    """Return each final path's leaves and metric, and if traced the leaves after each node."""
    n, slots, traced = len(channel), nodes[:, _PATHS].max(), len(history.llr) > 0
    leaves, metrics = np.zeros((slots, n), np.uint8), np.zeros(slots)
    llr, sums = np.zeros((slots, n)), np.zeros(n, np.uint8)
    each = np.zeros((len(history.llr), slots, n), np.uint8)
    for index, node in enumerate(nodes):
        position, size, paths = node[_POSITION], node[_SIZE], node[_PATHS]
        for slot in range(node[_BEFORE]):
            _descend(channel, leaves[slot], position, size, limits[0], llr[slot], sums)
            if traced:
                history.entry_metric[index, slot] = metrics[slot]
                for j in range(size):
                    history.llr[index, slot, j] = llr[slot, j]
        parents, words = _decide(node, llr, leaves, info, metrics, limits[1])
        earlier = leaves.copy()
        for slot in range(paths):
            for j in range(position):
                leaves[slot, j] = earlier[parents[slot], j]
            transform_bits(words[slot], leaves[slot, position:], size)
            if traced:
                span = node[_SPAN]
                history.path_metric[index, slot] = metrics[slot]
                history.parent[index, slot] = parents[slot]
                transform_bits(leaves[slot, position // span * span :], sums, span)
                _pack(words[slot], history.partial_sums[index, slot], size)
                _pack(sums, history.combined_partial_sums[index, slot], span)
                for j in range(n):
                    each[index, slot, j] = leaves[slot, j]
        if node[_SORTS]:
            metrics -= metrics[0]
    return leaves[: nodes[-1, _PATHS]], metrics[: nodes[-1, _PATHS]], each


@jit
def _descend(
    channel: Reals, leaves: Bits, position: int, size: int, llr_max: float, llr: Reals, sums: Bits
) -> None:
    """Equations 1 and 2, from the root to a node. Its LLRs end up at the front of `llr`."""
    half = len(channel)
    for j in range(half):
        llr[j] = channel[j]
    while half > size:
        half //= 2
        if position & half:
            transform_bits(leaves[position // half * half - half :], sums, half)
            for j in range(half):
                llr[j] = g(llr[j], llr[half + j], sums[j], llr_max)
        else:
            for j in range(half):
                llr[j] = f(llr[j], llr[half + j])


@jit
def _decide(
    node: Indices, llr: Reals, leaves: Bits, info: Bits, metrics: Reals, pm_max: float
) -> tuple[Indices, Bits]:
    """Return the parent and the partial sums of each survivor, and put its metric in `metrics`."""
    kind, position, size, paths = node[_KIND], node[_POSITION], node[_SIZE], node[_PATHS]
    checked, ranked = int(kind == _SPC), kind in (_R1, _SPC)
    splits = min(paths - 1, size - checked) if ranked else int(kind == _REP)  # Equation 8.
    keys, parents = np.full(paths, np.inf), np.zeros(paths, np.int64)
    words, word = np.zeros((paths, size), np.uint8), np.zeros(size, np.uint8)
    for slot in range(node[_BEFORE]):
        own = llr[slot, :size]
        weakest = _weakest(own, splits + checked if ranked else 0)
        for choice in range(1 << splits):
            bit, odd, cost = choice, 0, 0.0
            if kind == _PC:
                for earlier in range(position % PC_PERIOD, position, PC_PERIOD):
                    bit ^= leaves[slot, earlier] & info[earlier]
            for j in range(size):
                word[j] = own[j] < 0 if ranked else bit
            for rank in range(checked, len(weakest)):
                word[weakest[rank]] ^= choice >> rank - checked & 1
            if checked:
                for j in range(size):
                    odd ^= word[j]
                word[weakest[0]] ^= odd
            for j in range(size):
                cost += abs(own[j]) * ((own[j] < 0) != word[j])  # Equation 7.
            key, place = min(metrics[slot] + cost, pm_max), slot
            if node[_SORTS]:
                place = paths
                while place and keys[place - 1] > key:
                    place -= 1
            for to in range(paths - 1, place - 1, -1):
                keys[to] = keys[to - 1] if to > place else key
                parents[to] = parents[to - 1] if to > place else slot
                for j in range(size):
                    words[to, j] = words[to - 1, j] if to > place else word[j]
    for slot in range(paths):
        metrics[slot] = keys[slot]
    return parents, words


@jit
def _weakest(llr: Reals, count: int) -> Indices:
    """Return the least reliable bits in ascending order; ties go to the lowest index."""
    sizes, found = np.abs(llr), np.zeros(count, np.int64)
    for rank in range(count):
        found[rank] = np.argmin(sizes)
        sizes[found[rank]] = np.inf
    return found


@jit
def _pack(bits: Bits, packed: Bits, count: int) -> None:
    for j in range(count):
        packed[j >> 3] |= bits[j] << (j & 7)
