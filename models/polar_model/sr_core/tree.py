"""The walk over the tree from node to node, compiled. It keeps the LLRs of every stage."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from polar_model.code import MAX_N, PC_PERIOD
from polar_model.decoding.kernels import DEAD, at, f, g, transform_word
from polar_model.sr_core.nodes import MAX_SIZE, Kind
from polar_model.sr_core.npu import Paths, decode_node
from polar_model.util.arrays import Bits, Indices, Reals
from polar_model.util.jit import jit

Words = NDArray[np.uint32]

_PC = int(Kind.PC)
STAGES = MAX_N.bit_length()
_POSITION, _STAGE, _INFO = 0, 1, 6  # Columns of a program.


class History(NamedTuple):
    """Values by [node, slot, ...]. What belongs to no live path, or lies outside a node, is 0."""

    llr: NDArray[np.int8]  # The node's input, by the slot that enters it.
    alive: NDArray[np.uint8]
    parent: NDArray[np.uint8]
    floor: Reals  # By node: the best metric, which normalisation subtracts.
    metric: Reals
    sums: Words
    stored: Words  # The left sums that wait at stage s are bits 2**s to 2**(s+1) - 1.

    @classmethod
    def blank(cls, nodes: int, slots: int, n: int) -> "History":
        llr, paths = np.zeros((nodes, slots, MAX_SIZE), np.int8), (nodes, slots)
        alive, parent = np.zeros(paths, np.uint8), np.zeros(paths, np.uint8)
        sums, stored = np.zeros(paths, np.uint32), np.zeros((*paths, n // 32), np.uint32)
        return cls(llr, alive, parent, np.zeros(nodes), np.zeros(paths), sums, stored)


@jit
def walk(
    channel: Reals,
    program: Indices,
    slots: int,
    s_max: int,
    llr_max: float,
    pm_max: float,
    history: History,
) -> tuple[Bits, Reals]:
    """Return each slot's information bits and metric, and fill `history` unless it is empty.

    A row of `program` is a `Node` followed by its information mask and its number of forks.
    """
    n, nodes = len(channel), len(program)
    words, traced = max(n // 32, 1), len(history.floor) > 0
    # Stage s is entries 2**s to 2**(s+1) - 1. The padding keeps the rows apart in a CPU's cache.
    llrs = np.empty((slots, 2 * n + 72))
    # Both are indexed by the node's parity first, so that one node copies from the one before.
    owner = np.zeros((2, slots, STAGES), np.int64)  # Whose row holds a path's LLRs, by stage.
    stored = np.zeros((2, slots, words), np.uint32)
    parents, leaves = np.empty((nodes, slots), np.int64), np.empty((nodes, slots), np.int64)
    metric = np.full(slots, DEAD)
    metric[0] = 0
    for j in range(n):
        llrs[0, at(n + j)] = channel[j]

    for index in range(nodes):
        position, stage, kind, depth, reps, shortened, _, forks = program[index]
        size, old, new = 1 << stage, index & 1, ~index & 1
        top = n // 2 if index == 0 else position & -position
        descend(llrs, owner[old], stored[old], metric, position, top, stage, llr_max)
        llr, known = np.zeros((slots, size)), np.zeros(slots, np.int64)
        for slot in range(slots):
            for j in range(size if metric[slot] != DEAD else 0):
                llr[slot, j] = llrs[slot, at(size + j)]
            for j in range(size if metric[slot] != DEAD and shortened else 0):
                llr[slot, j] = llr_max if shortened >> j & 1 else llr[slot, j]
        if kind == _PC:
            decided = trace_back(program[:index], parents, leaves, n)
            for slot in range(slots):
                for j in range(position % PC_PERIOD, position, PC_PERIOD):
                    known[slot] ^= decided[slot, j]

        parent, metric, sums = decode_node(
            llr, metric, known, kind, depth, reps, shortened, forks, s_max, llr_max, pm_max
        )

        floor = DEAD
        for slot in range(slots):
            floor = min(floor, metric[slot])
        for slot in range(slots):
            metric[slot] -= floor
            parents[index, slot], leaves[index, slot] = parent[slot], transform_word(sums[slot])
            for j in range(STAGES):
                owner[new, slot, j] = owner[old, parent[slot], j]
            for j in range(words):
                stored[new, slot, j] = stored[old, parent[slot], j]
        store_sums(stored[new], sums, position, size, n)
        if traced:
            _note(history, index, llr, floor, (parent, metric, sums), stored[new])

    return trace_back(program, parents, leaves, 0), metric


@jit
def _note(
    history: History, node: int, llr: Reals, floor: float, paths: Paths, stored: Words
) -> None:
    parent, metric, sums = paths
    inputs, alive, parents, floors, metrics, outputs, memories = history
    floors[node] = floor
    for slot in range(len(metric)):
        for j in range(llr.shape[1]):
            inputs[node, slot, j] = llr[slot, j]
        if metric[slot] != DEAD:
            alive[node, slot], parents[node, slot] = 1, parent[slot]
            metrics[node, slot], outputs[node, slot] = metric[slot], sums[slot]
            for j in range(stored.shape[1]):
                memories[node, slot, j] = stored[slot, j]


@jit
def trace_back(program: Indices, parents: Indices, leaves: Indices, n: int) -> Bits:
    """Follow each path back. Return its information bits at their `n` leaves, or else packed."""
    count, slots = 0, np.arange(parents.shape[1])
    for index in range(len(program)):
        for j in range(1 << program[index, _STAGE]):
            count += program[index, _INFO] >> j & 1
    bits = np.zeros((len(slots), n or count), np.uint8)
    for index in range(len(program) - 1, -1, -1):
        for j in range((1 << program[index, _STAGE]) - 1, -1, -1):
            if program[index, _INFO] >> j & 1:
                count -= 1
                place = at(program[index, _POSITION] + j if n else count)
                for path in range(len(slots)):
                    bits[path, place] = leaves[index, at(slots[path])] >> j & 1
        for path in range(len(slots)):
            slots[path] = parents[index, slots[path]]
    return bits


@jit
def descend(
    llrs: Reals,
    owner: Indices,
    stored: Words,
    metric: Reals,
    position: int,
    top: int,
    last_stage: int,
    llr_max: float,
) -> None:
    """Compute each live path's LLRs from the subtree of `top` leaves down (eqs. 1 and 2)."""
    for stage in range(STAGES - 1, last_stage - 1, -1):
        half = 1 << stage
        for slot in range(len(metric) if half <= top else 0):
            if metric[slot] == DEAD:
                continue
            row = owner[slot, stage + 1]
            if position & half:
                for first in range(0, half, 32):
                    left = np.int64(stored[slot, half + first >> 5]) >> (half & 31)
                    for j in range(min(half, 32)):
                        out = half + first + j
                        a, b = llrs[row, at(half + out)], llrs[row, at(2 * half + out)]
                        llrs[slot, at(out)] = g(a, b, int(left >> j & 1), llr_max)
            else:
                for j in range(half):
                    a, b = llrs[row, at(2 * half + j)], llrs[row, at(3 * half + j)]
                    llrs[slot, at(half + j)] = f(a, b)
            owner[slot, stage] = slot


@jit
def store_sums(stored: Words, sums: Indices, position: int, size: int, n: int) -> None:
    """Combine a node's partial sums with those of its left siblings (eq. 3), and store them."""
    target = (position + size) & -(position + size)  # The subtree that this node completes.
    for slot in range(len(sums)):
        if target == n:  # The root's sums are not kept.
            stored[slot] = 0
            continue
        word, half, low = sums[slot], size, np.int64(stored[slot, 0])
        while half < min(target, 32):
            left = low >> half & (1 << half) - 1
            word, low, half = word << half | word ^ left, low ^ left << half, 2 * half
        if target < 32:
            stored[slot, 0] = low | word << target
            continue
        end, count = target // 16, 1  # From here on, in words.
        stored[slot, 0], stored[slot, end - 1] = low, word
        while count < target // 32:
            for j in range(count):
                right = stored[slot, end - count + j]
                stored[slot, end - 2 * count + j] = right ^ stored[slot, count + j]
                stored[slot, count + j] = 0
            count *= 2
