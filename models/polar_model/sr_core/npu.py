"""List decoding of one node (section III), compiled.

A node's LLRs are [slot, leaf], and there is one metric a slot. The outcome is, for each slot after
the node, its parent slot, its metric before normalisation and its partial sums as a word.
"""

import numpy as np

from polar_model.decoding.kernels import DEAD, at, charge, cost_of, g, hard_decisions, survivors
from polar_model.sr_core.nodes import Kind
from polar_model.util.arrays import Indices, Reals
from polar_model.util.jit import jit

Paths = tuple[Indices, Reals, Indices]
_Candidates = tuple[Reals, Indices, Indices]  # The metric, best word and weakest bits of each.

_R0, _REP, _R1, _PC = int(Kind.R0), int(Kind.REP), int(Kind.R1), int(Kind.PC)


@jit
def decode_node(
    llr: Reals,
    metric: Reals,
    known: Indices,
    kind: int,
    depth: int,
    reps: int,
    shortened: int,
    forks: int,
    s_max: int,
    llr_max: float,
    pm_max: float,
) -> Paths:
    """Decode a node of any kind. `known` is each slot's parity-check bit, and else 0."""
    if kind in (_R0, _PC):
        return _known_node(llr, metric, known, pm_max)
    if kind == _REP:
        return _repetition_node(llr, metric, pm_max)
    shape = depth, reps, shortened, kind - _R1, forks
    return _sequence_node(llr, metric, shape, s_max, llr_max, pm_max)


@jit
def _known_node(llr: Reals, metric: Reals, known: Indices, pm_max: float) -> Paths:
    """R0 or a parity-check bit: no path has a choice."""
    slots, size = llr.shape
    charged = np.empty(slots)
    for slot in range(slots):
        charged[slot] = charge(metric[slot], cost_of(llr, slot, size, known[slot]), pm_max)
    return np.arange(slots), charged, known


@jit
def _repetition_node(llr: Reals, metric: Reals, pm_max: float) -> Paths:
    """REP: the candidates are every path with all zeros, then every path with all ones."""
    slots, size = llr.shape
    ones, keys = (1 << size) - 1, np.empty(2 * slots)
    for slot in range(slots):
        for bit in range(2):
            cost = cost_of(llr, slot, size, bit * ones)
            keys[bit * slots + slot] = charge(metric[slot], cost, pm_max)
    parent, charged, sums = survivors(keys, slots), np.empty(slots), np.empty(slots, np.int64)
    for slot in range(slots):
        charged[slot], sums[slot] = keys[parent[slot]], (parent[slot] >= slots) * ones
        parent[slot] = split(parent[slot], slots)[1]
    return parent, charged, sums


@jit
def _sequence_node(
    llr: Reals, metric: Reals, shape: tuple[int, ...], s_max: int, llr_max: float, pm_max: float
) -> Paths:
    """An SR node whose source has `groups` frozen leaves; at depth 0, R1, SPC or TYPE-III."""
    depth, reps, shortened, groups, forks = shape
    slots, size = llr.shape
    width = size >> depth
    pinned = shortened >> size - width

    # SR-I: every path with every repetition sequence (eqs. 10 to 16 and 23).
    count = slots * (s_max if reps else 1)
    keys, sources = np.full(count, DEAD), np.zeros((count, size))
    best, weakest = np.zeros(count, np.int64), np.zeros((count, 2), np.int64)
    for index in range(count):
        sequence, slot = split(index, slots)
        if sequence & ~reps or metric[slot] == DEAD:
            continue
        for j in range(size):
            sources[index, j] = llr[slot, j]
        for level in range(depth):
            half = size >> level + 1
            for j in range(half):
                a, b = sources[index, j], sources[index, at(j + half)]
                sources[index, j] = g(a, b, sequence >> level & 1, llr_max)
        for j in range(width if pinned else 0):
            if pinned >> j & 1:
                sources[index, j] = llr_max
        best[index] = hard = hard_decisions(sources, index, width)
        cost = cost_of(llr, slot, size, repeat(hard, width, depth, sequence)) if depth else 0.0
        for group in range(groups):
            least, smallest, odd = group, np.inf, 0
            for step in range(width >> groups - 1):
                j = step * groups + group
                odd ^= hard >> j & 1
                own = np.inf if pinned >> j & 1 else abs(sources[index, at(j)])
                least, smallest = j if own < smallest else least, min(own, smallest)
            weakest[index, group] = least
            best[index] ^= odd << least
            cost += odd * smallest
        keys[index] = charge(metric[slot], cost, pm_max)
    chosen = survivors(keys, slots) if reps else np.arange(slots)

    # SR-II: fork the source node, then undo the folding (eq. 20).
    candidates, source = (keys, best, weakest), (width, pinned, groups, forks)
    parent, charged, sums = _fork_source(sources, chosen, candidates, source, pm_max)
    for slot in range(slots):
        sequence, parent[slot] = split(chosen[parent[slot]], slots)
        sums[slot] = repeat(sums[slot], width, depth, sequence)
    return parent, charged, sums


@jit
def split(candidate: int, slots: int) -> tuple[int, int]:
    """Return `divmod` of a candidate's number. In 32 bits it takes a quarter of the time."""
    quotient = int(np.int64(np.uint32(candidate) // np.uint32(slots)))
    return quotient, candidate - quotient * slots


@jit
def repeat(word: int, width: int, depth: int, sequence: int) -> int:
    """Spread the partial sums of a source of `width` leaves over the whole node (eq. 11)."""
    for level in range(depth - 1, -1, -1):
        word = word << width | word ^ (sequence >> level & 1) * ((1 << width) - 1)
        width *= 2
    return word


@jit
def _fork_source(
    llr: Reals, chosen: Indices, candidates: _Candidates, source: tuple[int, ...], pm_max: float
) -> Paths:
    """Start from the best codeword of each `chosen` candidate, and fork (eqs. 17 to 19)."""
    (metric, best, weakest), (width, pinned, groups, forks) = candidates, source
    slots = len(chosen)
    keys, words = np.empty(2 * slots), np.empty(2 * slots, np.int64)
    origin, charged, bits = np.arange(slots), np.empty(slots), np.empty(slots, np.int64)
    order, zeta = np.empty((slots, forks), np.int64), np.empty(width)
    for slot in range(slots):
        row = chosen[slot]
        charged[slot], bits[slot] = metric[row], best[row]
        for j in range(width):
            zeta[j] = np.inf if pinned >> j & 1 else abs(llr[row, j])
        for group in range(groups):
            least = weakest[row, group]
            shift = partner_cost(llr[row, least], best[row] >> least & 1)
            for step in range(width >> groups - 1):
                zeta[at(step * groups + group)] += shift
            zeta[least] = np.inf
        for fork in range(forks):
            flip, smallest = 0, np.inf
            for j in range(width):
                flip, smallest = j if zeta[j] < smallest else flip, min(zeta[j], smallest)
            order[slot, fork], zeta[flip] = flip, np.inf

    for fork in range(forks):
        for slot in range(slots):
            row, flip = chosen[origin[slot]], order[origin[slot], fork]
            cost, flipped = abs(llr[row, flip]), bits[slot] ^ 1 << flip
            if groups:
                least = weakest[row, flip & groups - 1]
                cost += partner_cost(llr[row, least], bits[slot] >> least & 1)
                flipped ^= 1 << least
            keys[slot], words[slot] = charged[slot], bits[slot]
            keys[slots + slot], words[slots + slot] = charge(charged[slot], cost, pm_max), flipped
        kept = survivors(keys, slots)
        for slot in range(slots):
            charged[slot], bits[slot] = keys[kept[slot]], words[kept[slot]]
            kept[slot] = origin[split(kept[slot], slots)[1]]
        origin = kept
    return origin, charged, bits


@jit
def partner_cost(llr: float, bit: int) -> float:
    """Return the cost of flipping a group's weakest bit; a gain if that undoes an earlier flip."""
    return -llr if bit else llr
