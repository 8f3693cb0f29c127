"""The low-latency list decoder D_s (section IV-C), compiled.

Within a sub-code each special node gives every candidate its best and its second-best word, and
the list is cut only when a program's row says so.
"""

import numpy as np

from polar_model.code import INFO, PC_PERIOD, SHORTENED
from polar_model.decoding.kernels import DEAD, charge, f, g, survivors, transform_word
from polar_model.sr_core.tree import STAGES, History, descend, store_sums
from polar_model.tascl.special import CANDIDATES, SUB_LEAVES, SUB_STAGE, Special
from polar_model.util.arrays import Bits, Indices, Reals
from polar_model.util.jit import jit

NONE = 0xFFFF  # The traced metric of a candidate that does not exist.

_RATE0, _REP, _RATE1, _SPC, _SPC2, _PC, _REP2 = map(int, Special)


@jit
def walk(
    channel: Reals,
    roles: Bits,
    program: Indices,
    slots: int,
    llr_max: float,
    pm_max: float,
    history: History,
    traced: Indices,
) -> tuple[Bits, Reals]:
    """Return each slot's leaves and metric. Unless `history` is empty, fill it and `traced`.

    `traced[node]` holds the metrics, then the leaves, of the candidates after that node.
    """
    n, tracing = len(channel), len(history.floor) > 0
    llrs, owner = np.empty((slots, 2 * n)), np.zeros((slots, STAGES), np.int64)
    stored, u = np.zeros((slots, max(n // 32, 1)), np.uint32), np.zeros((slots, n), np.uint8)
    metric, scratch = np.full(slots, DEAD), np.empty(SUB_LEAVES)
    metric[0] = 0
    for j in range(n):
        llrs[0, n + j] = channel[j]
    # The candidates before and after a node, by turns: metric, and slot of entry and leaves.
    keys, words = np.empty((2, CANDIDATES)), np.zeros((2, CANDIDATES, 2), np.int64)

    for index in range(len(program)):
        position, stage, kind, sorts, _ = program[index]
        offset, size, old, new = position % SUB_LEAVES, 1 << stage, index & 1, ~index & 1
        first = position - offset
        if not offset:
            top = first & -first or n // 2
            descend(llrs, owner, stored, metric, first, top, SUB_STAGE, llr_max)
            keys[old] = DEAD
            for slot in range(slots):
                keys[old, slot], words[old, slot, 0], words[old, slot, 1] = metric[slot], slot, 0
        keys[new] = DEAD
        for one in range(CANDIDATES // 2):
            if keys[old, one] == DEAD:
                continue
            slot, leaves = words[old, one]
            for j in range(SUB_LEAVES):
                scratch[j] = llrs[slot, SUB_LEAVES + j]
            _descend_within(scratch, leaves, offset, stage, llr_max)
            known = _parity_bit(u[slot], roles, leaves, position) if kind == _PC else 0
            word, cost, flips, more = best_two(scratch, roles[position:], size, kind, known)
            forks = slots > 1 and flips and not (kind == _RATE1 and size == SUB_LEAVES)
            for second in range(2 if forks else 1):
                keys[new, 2 * one + second] = charge(keys[old, one], cost + second * more, pm_max)
                fresh = transform_word(word ^ second * flips) << offset
                words[new, 2 * one + second, 0] = slot
                words[new, 2 * one + second, 1] = leaves | fresh
        if tracing:
            for one in range(CANDIDATES):
                if keys[new, one] != DEAD:
                    traced[index, 0, one] = keys[new, one]
                    traced[index, 1, one] = words[new, one, 1]
            for slot in range(slots):
                for j in range(SUB_LEAVES if metric[slot] != DEAD else 0):
                    history.llr[index, slot, j] = llrs[slot, SUB_LEAVES + j]

        ends = offset + size == SUB_LEAVES
        if sorts or ends:
            chosen = survivors(keys[new], slots) if sorts else 2 * np.arange(slots)
            best, kept = keys[new][chosen], words[new][chosen]
            keys[new] = DEAD
            for slot in range(slots):
                keys[new, slot] = best[slot]
                words[new, slot, 0], words[new, slot, 1] = kept[slot]
        if not ends:
            continue
        floor, parent, sums = best.min(), kept[:, 0].copy(), np.empty(slots, np.int64)
        metric = best - floor
        if parent[0] or parent[-1] != slots - 1:
            owner, stored, u = owner[parent], stored[parent], u[parent]
        for slot in range(slots):
            sums[slot] = transform_word(kept[slot, 1])
            for j in range(SUB_LEAVES):
                u[slot, first + j] = kept[slot, 1] >> j & 1
        store_sums(stored, sums, first, SUB_LEAVES, n)
        for slot in range(slots if tracing else 0):
            history.floor[index] = floor
            if metric[slot] != DEAD:
                history.alive[index, slot], history.parent[index, slot] = 1, parent[slot]
                history.metric[index, slot], history.sums[index, slot] = metric[slot], sums[slot]
                for j in range(stored.shape[1]):
                    history.stored[index, slot, j] = stored[slot, j]
    return u, metric


@jit
def _descend_within(llr: Reals, leaves: int, offset: int, stage: int, llr_max: float) -> None:
    """Turn a sub-code's LLRs into those of the node at `offset`, given the `leaves` before it."""
    for level in range(SUB_STAGE - 1, stage - 1, -1):
        half = 1 << level
        left = transform_word(leaves >> (offset & -2 * half) & (1 << half) - 1)
        for j in range(half):
            a, b = llr[j], llr[j + half]
            llr[j] = g(a, b, left >> j & 1, llr_max) if offset & half else f(a, b)


@jit
def _parity_bit(u: Bits, roles: Bits, leaves: int, position: int) -> int:
    bit, first = 0, position - position % SUB_LEAVES
    for j in range(position % PC_PERIOD, position, PC_PERIOD):
        if roles[j] == INFO:
            bit ^= u[j] if j < first else leaves >> j - first & 1
    return bit


@jit
def best_two(
    llr: Reals, roles: Bits, size: int, kind: int, known: int
) -> tuple[int, float, int, float]:
    """Return a node's best word and its cost, and the flips and further cost of its second-best.

    With no second word there are no flips. A shortened bit is 0 and costs nothing.
    """
    groups = 2 if kind in (_REP2, _SPC2) else 1
    word, cost, flips, more = 0, 0.0, 0, np.inf
    for group in range(groups):
        members = hard = odd = least = second = 0
        against_zeros = against_ones = 0.0
        smallest = next_smallest = np.inf
        for j in range(group, size, groups):
            if roles[j] == SHORTENED:
                continue
            members, hard, odd = members | 1 << j, hard | (llr[j] < 0) << j, odd ^ (llr[j] < 0)
            against_zeros += max(-llr[j], 0.0)
            against_ones += max(llr[j], 0.0)
            if abs(llr[j]) < smallest:
                second, next_smallest, least, smallest = least, smallest, 1 << j, abs(llr[j])
            elif abs(llr[j]) < next_smallest:
                second, next_smallest = 1 << j, abs(llr[j])
        if kind in (_RATE0, _PC):
            return members * known, against_ones if known else against_zeros, 0, 0.0
        if kind in (_REP, _REP2):
            word |= members * (against_ones < against_zeros)
            cost += min(against_zeros, against_ones)
            other, extra = members, abs(against_zeros - against_ones)
        elif kind == _RATE1:
            word, other, extra = hard, least, smallest
        else:
            word |= hard ^ least * odd
            cost += smallest * odd
            other, extra = least | second, next_smallest + smallest * (1 - 2 * odd)
        if extra < more:
            flips, more = other, extra
    return word, cost, flips, more
