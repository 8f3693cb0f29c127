"""List decoding of one node (section III), compiled.

Each function takes the node's LLRs as [slot, leaf] and one metric a slot, and returns for each
slot after the node its parent slot, its metric before normalisation and its partial sums.
"""

import numpy as np
from numpy.typing import NDArray

from polar_model.arithmetic import Reals
from polar_model.crc import Bits
from polar_model.jit import jit
from polar_model.kernels import DEAD, ascending, charge, cost_of, g, survivors
from polar_model.srlist.nodes import Kind

Indices = NDArray[np.int64]
Paths = tuple[Indices, Reals, Bits]

_R0, _REP, _R1, _PC = int(Kind.R0), int(Kind.REP), int(Kind.R1), int(Kind.PC)


@jit
def decode_node(
    llr: Reals,
    metric: Reals,
    known: Bits,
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
    return _sequence_node(
        llr, metric, depth, reps, shortened, kind - _R1, forks, s_max, llr_max, pm_max
    )


@jit
def _known_node(llr: Reals, metric: Reals, bits: Bits, pm_max: float) -> Paths:
    """R0 or a parity-check bit: slot l has no choice but to repeat `bits[l]`."""
    sums, charged = np.empty(llr.shape, np.uint8), np.empty(len(metric))
    for slot in range(len(metric)):
        sums[slot] = bits[slot]
        charged[slot] = charge(metric[slot], cost_of(llr[slot], sums[slot]), pm_max)
    return np.arange(len(metric)), charged, sums


@jit
def _repetition_node(llr: Reals, metric: Reals, pm_max: float) -> Paths:
    """REP: the candidates are every path with all zeros, then every path with all ones."""
    slots = len(metric)
    keys, sums = np.empty(2 * slots), np.empty(llr.shape, np.uint8)
    for index in range(2 * slots):
        slot = index % slots
        sums[slot] = index // slots
        keys[index] = charge(metric[slot], cost_of(llr[slot], sums[slot]), pm_max)
    parent, charged = survivors(keys, slots), np.empty(slots)
    for slot in range(slots):
        charged[slot], sums[slot] = keys[parent[slot]], parent[slot] // slots
        parent[slot] %= slots
    return parent, charged, sums


@jit
def _sequence_node(
    llr: Reals,
    metric: Reals,
    depth: int,
    reps: int,
    shortened: int,
    groups: int,
    forks: int,
    s_max: int,
    llr_max: float,
    pm_max: float,
) -> Paths:
    """An SR node whose source has `groups` frozen leaves; at depth 0, R1, SPC or TYPE-III."""
    slots, size = llr.shape
    width = size >> depth
    pinned = shortened >> size - width

    # SR-I: every path with every repetition sequence (eqs. 10 to 12 and 23).
    count = slots * (s_max if reps else 1)
    keys, sources = np.full(count, DEAD), np.zeros((count, size))
    guess = np.empty(size, np.uint8)
    for index in range(count):
        sequence, slot = divmod(index, slots)
        if sequence & ~reps or metric[slot] == DEAD:
            continue
        _fold(llr[slot], sources[index], depth, sequence, pinned, llr_max)
        source = sources[index, :width]
        for j in range(width):
            guess[size - width + j] = source[j] < 0
        _repeat(guess, depth, sequence)
        cost = cost_of(llr[slot], guess)
        for group in range(groups):
            weakest, odd = _parity_group(source, pinned, group, groups)
            cost += abs(source[weakest]) * odd
        keys[index] = charge(metric[slot], cost, pm_max)
    chosen = survivors(keys, slots) if reps else np.arange(slots)

    # SR-II: fork the source node, then undo the folding (eq. 20).
    kept, kept_metric = np.empty((slots, width)), np.empty(slots)
    for slot in range(slots):
        kept_metric[slot] = keys[chosen[slot]]
        for j in range(width):
            kept[slot, j] = sources[chosen[slot], j]
    parent, charged, bits = _fork_source(kept, kept_metric, pinned, groups, forks, pm_max)
    sums = np.empty((slots, size), np.uint8)
    for slot in range(slots):
        sequence, parent[slot] = divmod(chosen[parent[slot]], slots)
        for j in range(width):
            sums[slot, size - width + j] = bits[slot] >> j & 1
        _repeat(sums[slot], depth, sequence)
    return parent, charged, sums


@jit
def _fold(llr: Reals, out: Reals, depth: int, sequence: int, pinned: int, llr_max: float) -> None:
    """Leave the source node's LLRs at the front of `out` (eq. 10), saturating at each level."""
    width = len(llr)
    for j in range(width):
        out[j] = llr[j]
    for level in range(depth):
        width //= 2
        for j in range(width):
            out[j] = g(out[j], out[j + width], sequence >> level & 1, llr_max)
    for j in range(width):
        if pinned >> j & 1:
            out[j] = llr_max


@jit
def _repeat(sums: Bits, depth: int, sequence: int) -> None:
    """Spread the source's partial sums, which end `sums`, over the whole node (eq. 11)."""
    for level in range(depth - 1, -1, -1):
        half = len(sums) >> level + 1
        for j in range(len(sums) - half, len(sums)):
            sums[j - half] = sums[j] ^ sequence >> level & 1


@jit
def _parity_group(llr: Reals, pinned: int, group: int, groups: int) -> tuple[int, int]:
    """Return a group's least reliable bit and the parity of its hard decisions (eqs. 13, 14)."""
    weakest, odd = group, 0
    for j in range(group, len(llr), groups):
        odd ^= llr[j] < 0
        if not pinned >> j & 1 and abs(llr[j]) < abs(llr[weakest]):
            weakest = j
    return weakest, odd


@jit
def _fork_source(
    llr: Reals, metric: Reals, pinned: int, groups: int, forks: int, pm_max: float
) -> tuple[Indices, Reals, Indices]:
    """Start from each path's best codeword and fork (eqs. 15 to 19). Codewords are bit masks."""
    slots, width = llr.shape
    bits, hard = np.zeros(slots, np.int64), np.zeros(slots, np.int64)
    weakest, order = np.zeros((slots, 2), np.int64), np.empty((slots, forks), np.int64)
    zeta = np.empty(width)
    for slot in range(slots):
        for j in range(width):
            hard[slot] |= (llr[slot, j] < 0) << j
            zeta[j] = np.inf if pinned >> j & 1 else abs(llr[slot, j])
        bits[slot] = hard[slot]
        for group in range(groups):
            least, odd = _parity_group(llr[slot], pinned, group, groups)
            weakest[slot, group] = least
            bits[slot] ^= odd << least
            for j in range(group, width, groups):
                zeta[j] += (1 - 2 * odd) * abs(llr[slot, least])
            zeta[least] = np.inf
        ranked = ascending(zeta)
        for fork in range(forks):
            order[slot, fork] = ranked[fork]

    origin, metric = np.arange(slots), metric.copy()
    keys, words = np.empty(2 * slots), np.empty(2 * slots, np.int64)
    for fork in range(forks):
        for slot in range(slots):
            start = origin[slot]
            flip = order[start, fork]
            cost, flipped = abs(llr[start, flip]), bits[slot] ^ 1 << flip
            if groups:
                least = weakest[start, flip % groups]
                odd = (bits[slot] ^ hard[start]) >> least & 1
                cost += (1 - 2 * odd) * abs(llr[start, least])
                flipped ^= 1 << least
            keys[slot], words[slot] = metric[slot], bits[slot]
            keys[slots + slot], words[slots + slot] = charge(metric[slot], cost, pm_max), flipped
        chosen, before = survivors(keys, slots), origin.copy()
        for slot in range(slots):
            index = chosen[slot]
            origin[slot], metric[slot], bits[slot] = (
                before[index % slots],
                keys[index],
                words[index],
            )
    return origin, metric, bits
