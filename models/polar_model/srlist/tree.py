"""The walk over the tree from node to node, compiled. It keeps the LLRs of every stage."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from polar_model.arithmetic import Reals
from polar_model.code import PC_PERIOD
from polar_model.crc import Bits
from polar_model.jit import jit
from polar_model.kernels import DEAD, f, g, transform_in_place
from polar_model.srlist.nodes import MAX_SIZE, Kind
from polar_model.srlist.npu import Indices, decode_node

_PC = int(Kind.PC)


class History(NamedTuple):
    """Values by [node, slot, ...]. What belongs to no live path, or lies outside a node, is 0."""

    llr: Reals  # The node's input, by the slot that enters it.
    alive: NDArray[np.uint8]
    parent: NDArray[np.uint8]
    floor: Reals  # By node: the best metric, which normalisation subtracts.
    metric: Reals
    sums: Bits
    stored: Bits  # The left sums that wait at stage s are entries 2**s to 2**(s+1) - 1.

    @classmethod
    def blank(cls, nodes: int, slots: int, n: int) -> "History":
        return cls(
            np.zeros((nodes, slots, MAX_SIZE)),
            np.zeros((nodes, slots), np.uint8),
            np.zeros((nodes, slots), np.uint8),
            np.zeros(nodes),
            np.zeros((nodes, slots)),
            np.zeros((nodes, slots, MAX_SIZE), np.uint8),
            np.zeros((nodes, slots, n), np.uint8),
        )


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
    n = len(channel)
    llrs = np.zeros((slots, 2 * n))  # Stage s is entries 2**s to 2**(s+1) - 1.
    owner = np.zeros((slots, 16), np.int64)  # Whose row holds a path's LLRs, by stage.
    stored, leaves = np.zeros((slots, n), np.uint8), np.zeros((slots, n), np.uint8)
    is_info = np.zeros(n, np.uint8)
    metric = np.full(slots, DEAD)
    metric[0] = 0
    for j in range(n):
        llrs[0, n + j] = channel[j]

    for index in range(len(program)):
        position, stage, kind, depth, reps, shortened, info, forks = program[index]
        size = 1 << stage
        top = n // 2 if index == 0 else position & -position
        llr, known = np.zeros((slots, size)), np.zeros(slots, np.uint8)
        for slot in range(slots):
            if metric[slot] == DEAD:
                continue
            _descend(llrs, owner[slot], stored[slot], slot, position, top, size, llr_max)
            for j in range(size):
                llr[slot, j] = llr_max if shortened >> j & 1 else llrs[slot, size + j]
            if kind == _PC:
                for j in range(position % PC_PERIOD, position, PC_PERIOD):
                    known[slot] ^= leaves[slot, j] & is_info[j]

        parent, metric, sums = decode_node(
            llr, metric, known, kind, depth, reps, shortened, forks, s_max, llr_max, pm_max
        )
        floor = metric.min()
        owner, stored, leaves = _rows(owner, parent), _rows(stored, parent), _rows(leaves, parent)
        for slot in range(slots):
            metric[slot] -= floor
            _store_sums(stored[slot], sums[slot], position)
            _copy(sums[slot], leaves[slot, position:])
            transform_in_place(leaves[slot, position : position + size])
        for j in range(size):
            is_info[position + j] = info >> j & 1
        if len(history.floor):
            history.floor[index] = floor
            for slot in range(slots):
                _copy(llr[slot], history.llr[index, slot])
                if metric[slot] != DEAD:
                    history.alive[index, slot], history.parent[index, slot] = 1, parent[slot]
                    history.metric[index, slot] = metric[slot]
                    _copy(sums[slot], history.sums[index, slot])
                    _copy(stored[slot], history.stored[index, slot])

    count = 0
    for j in range(n):
        if is_info[j]:
            for slot in range(slots):
                leaves[slot, count] = leaves[slot, j]
            count += 1
    return leaves[:, :count], metric


@jit
def _descend(
    llrs: Reals,
    owner: Indices,
    stored: Bits,
    slot: int,
    position: int,
    top: int,
    size: int,
    llr_max: float,
) -> None:
    """Compute one path's LLRs for the subtrees of `top` down to `size` leaves (eqs. 1, 2)."""
    for stage in range(10, -1, -1):
        half = 1 << stage
        if not size <= half <= top:
            continue
        above = llrs[owner[stage + 1]]
        a, b, out = above[2 * half : 3 * half], above[3 * half :], llrs[slot, half:]
        if position & half:
            left = stored[half:]
            for j in range(half):
                out[j] = g(a[j], b[j], left[j], llr_max)
        else:
            for j in range(half):
                out[j] = f(a[j], b[j])
        owner[stage] = slot


@jit
def _store_sums(stored: Bits, sums: Bits, position: int) -> None:
    """Combine a node's partial sums with those of its left siblings (eq. 3), and store them."""
    size = half = len(sums)
    while position & half:
        half *= 2
    if half < len(stored):  # The root's sums are not kept.
        out = stored[half : 2 * half]
        _copy(sums, out[half - size :])
        width = size
        while width < half:
            for j in range(width):
                out[half - 2 * width + j] = out[half - width + j] ^ stored[width + j]
            width *= 2
    stored[size:half] = 0


@jit
def _rows(table: NDArray[Any], parent: Indices) -> NDArray[Any]:
    copied = np.empty_like(table)
    for slot in range(len(parent)):
        _copy(table[parent[slot]], copied[slot])
    return copied


@jit
def _copy(source: NDArray[Any], target: NDArray[Any]) -> None:
    """Copy to the front of `target`. Numba compiles and runs this faster than a slice."""
    for j in range(len(source)):
        target[j] = source[j]
