"""The walk over the tree, across lanes.

No row is copied when the paths fork. A finished subtree says which path each of its paths began
as, its `origin`, and what was stored before that subtree is read through it.
"""

from typing import Any

import numpy as np

from polar_model.code import PC_PERIOD
from polar_model.decoding.kernels import DEAD, at, f, g, transform_word
from polar_model.sr_core.lanes.kernels import LANES, gather
from polar_model.sr_core.lanes.npu import decode_node
from polar_model.sr_core.nodes import Kind
from polar_model.sr_core.tree import STAGES, Words, trace_back
from polar_model.util.arrays import Bits, Indices, Reals
from polar_model.util.jit import jit

_PC = int(Kind.PC)


@jit
def walk(
    channel: Reals, program: Indices, slots: int, s_max: int, limits: tuple[Any, Any]
) -> tuple[Bits, Reals]:
    """Return each path's information bits and metric. `channel` is [leaf, lane]."""
    n, nodes, paths, llr_max = len(channel), len(program), slots * LANES, limits[0]
    llrs = np.empty((n, paths), channel.dtype)  # Stage s is rows 2**s to 2**(s+1) - 1.
    # Of the left child that waits at each stage: its partial sums, and its paths' origins.
    left = np.zeros((STAGES, max(n // 64, 1), paths), np.uint32)
    origins = np.empty((STAGES, paths), np.int64)
    origins[:] = np.arange(paths)
    parents, leaves = np.empty((nodes, paths), np.int64), np.empty((nodes, paths), np.int64)
    metric = np.full(paths, DEAD, channel.dtype)
    metric[:LANES] = 0

    for index in range(nodes):
        position, stage, kind, depth, reps, shortened, _, forks = program[index]
        size, top = 1 << stage, n // 2 if index == 0 else position & -position
        for level in range(STAGES - 1, stage - 1, -1):
            half = 1 << level
            if half > top:
                continue
            above, child = llrs[2 * half : 4 * half], llrs[half : 2 * half]
            if 2 * half == n:
                _root_child(channel, left[level], position & half > 0, llr_max, child)
            elif position & half:
                _right_child(above, origins[level], left[level], llr_max, child)
            else:
                _left_child(above, child)
        llr, known = llrs[size : 2 * size], np.zeros(paths, np.int64)
        for j in range(size):
            if shortened >> j & 1:
                llr[j] = llr_max
        if kind == _PC:
            decided = trace_back(program[:index], parents, leaves, n)
            for path in range(paths):
                for j in range(position % PC_PERIOD, position, PC_PERIOD):
                    known[path] ^= decided[path, j]

        shape = kind, depth, reps, shortened, forks
        parent, metric, sums = decode_node(llr, metric, known, shape, s_max, limits)

        _normalise(metric)
        for path in range(paths):
            parents[index, path], leaves[index, path] = parent[path], transform_word(sums[path])
        if position + size < n:
            _store_sums(left, origins, sums, parent, position, stage)

    return trace_back(program, parents, leaves, 0), metric


@jit
def _left_child(above: Reals, child: Reals) -> None:
    """Eq. 1, from LLRs that are in the paths' present order."""
    half, paths = child.shape
    for j in range(half):
        for path in range(paths):
            child[j, path] = f(above[j, path], above[at(half + j), path])


@jit
def _right_child(above: Reals, origin: Indices, left: Words, llr_max: float, child: Reals) -> None:
    """Eq. 2, from LLRs that are read through `origin`."""
    half, paths = child.shape
    a, b = np.empty_like(child[0]), np.empty_like(child[0])
    for j in range(half):
        for path in range(paths):
            a[path], b[path] = above[j, at(origin[path])], above[at(half + j), at(origin[path])]
        word, bit = at(j >> 5), np.uint32(1 << (j & 31))
        for path in range(paths):
            child[j, path] = g(a[path], b[path], left[word, path] & bit != 0, llr_max)


@jit
def _root_child(channel: Reals, left: Words, right: bool, llr_max: float, child: Reals) -> None:
    """Eq. 1 or 2 from the channel, which all paths of a lane share."""
    half, paths = child.shape
    for j in range(half):
        word, bit = at(j >> 5), np.uint32(1 << (j & 31))
        for first in range(0, paths, LANES):
            for lane in range(LANES):
                a, b, path = channel[j, lane], channel[at(half + j), lane], at(first + lane)
                child[j, path] = g(a, b, left[word, path] & bit != 0, llr_max) if right else f(a, b)


@jit
def _normalise(metric: Reals) -> None:
    floor = metric[:LANES].copy()
    for first in range(0, len(metric), LANES):
        for lane in range(LANES):
            floor[lane] = min(floor[lane], metric[at(first + lane)])
    for first in range(0, len(metric), LANES):
        for lane in range(LANES):
            metric[at(first + lane)] -= floor[lane]


@jit
def _store_sums(
    left: Words, origins: Indices, sums: Indices, origin: Indices, position: int, stage: int
) -> None:
    """Combine a node's partial sums with those of its left siblings (eq. 3), and store them."""
    paths, last = len(sums), stage
    while position >> last & 1:
        last += 1
    words = left[last]
    for path in range(paths):
        words[0, path] = sums[path]
    for level in range(stage, last):
        count = 1 << level >> 5
        for path in range(0 if count else paths):
            own = words[0, path]
            words[0, path] = own << (1 << level) | own ^ left[level, 0, at(origin[path])]
        for j in range(count):
            for path in range(paths):
                words[at(count + j), path] = words[j, path]
                words[j, path] ^= left[level, j, at(origin[path])]
        origin = gather(origins[level], origin)
    for path in range(paths):
        origins[last, path] = origin[path]
