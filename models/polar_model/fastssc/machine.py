"""Runs a program one step at a time, so a merged operation is just what it stands for.

LLRs and partial sums of stage s are elements 2**s to 2**(s+1) - 1 of their arrays.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from polar_model.code import PC_PERIOD
from polar_model.decoding.kernels import f, g, transform_bits, transform_word
from polar_model.fastssc.operations import C0, G0, ML, RATE1, REP, SPC, C, F, G, Op
from polar_model.fastssc.program import FREE, OP, PARITY, STEPS
from polar_model.util.arrays import Bits, Indices, Reals
from polar_model.util.jit import jit

_WHOLE_NODES = tuple(map(int, (Op.ML, Op.Rep, Op.RepSPC, Op.Rep_RepSPC, Op.Rep_Rate1)))


class History(NamedTuple):
    """The fields of the trace, one row an instruction, or no rows. Bits are packed."""

    llr: NDArray[np.int8]
    second_llr: NDArray[np.int8]
    partial_sums: Bits
    stored_partial_sums: Bits
    leaves: Bits


@jit
def run(
    channel: Reals, rows: Indices, info: Bits, llr_max: float, history: History
) -> tuple[Bits, int]:
    """Return the bit of every leaf, and how many partial sums `history` holds.

    `info` marks the information leaves.
    """
    n, traced = len(channel), len(history.llr) > 0
    llr, sums, leaves = np.zeros(2 * n), np.zeros(n, np.uint8), np.zeros(n, np.uint8)
    stored, decided = np.zeros(n // 8, np.uint8), np.zeros(n // 8, np.uint8)
    llr[n:], size, position, done = channel, n, 0, False
    waiting = count = 0
    for index, row in enumerate(rows):
        whole, moves = row[OP] in _WHOLE_NODES, 0
        if traced and whole:
            history.llr[index, :size] = llr[size : 2 * size]
        for step in STEPS[row[OP]]:
            if not step:
                break
            done = step not in (F, G, G0)
            if step in (C, C0):  # Equation 4. A node's sums lie at its leaves.
                position -= size
                for j in range(position, position + size):
                    sums[j] ^= sums[j + size]
                if traced and step == C:
                    _pack(stored, size, sums, 0, size, 0)
                    waiting -= size
                size *= 2
            elif done:
                forced = _parity_checks(leaves, info, position, row[PARITY])
                own = sums[position : position + size]
                _decide(step, llr[size : 2 * size], own, row[FREE], forced)
                transform_bits(own, leaves[position:], size)
                if traced:
                    _pack(decided, position, leaves, position, size, 1)
            else:
                if traced and step == G:
                    _pack(stored, size, sums, position, size, 1)
                    waiting += size
                size = size if step == G else size // 2
                _child(llr, size, step, sums[position:], llr_max)
                position, moves = position + size * (step != F), moves + 1
                if traced and not whole:
                    field = history.llr if moves == 1 else history.second_llr
                    for j in range(size):
                        field[index, j] = llr[size + j]
        if traced:
            for byte in range(n // 8):
                history.stored_partial_sums[index, byte] = stored[byte]
                history.leaves[index, byte] = decided[byte]
            if done and size < n:
                _pack(history.partial_sums[index], 0, sums, position, size, 1)
            count += waiting + size * (done and size < n)
    return leaves, count


@jit
def _child(llr: Reals, size: int, step: int, left: Bits, llr_max: float) -> None:
    """Equations 2 and 3. The sums of a left child that was skipped are still 0."""
    for j in range(size):
        a, b = llr[2 * size + j], llr[3 * size + j]
        llr[size + j] = f(a, b) if step == F else g(a, b, left[j], llr_max)


@jit
def _decide(step: int, llr: Reals, sums: Bits, free: int, forced: int) -> None:
    if step == REP:  # Equation 6.
        sums[:] = llr.sum() < 0
    elif step == ML:
        word = _likeliest(llr, free, forced)
        for j in range(len(llr)):
            sums[j] = word >> j & 1
    elif step in (RATE1, SPC):  # Equations 7 to 10.
        parity = weakest = 0
        for j in range(len(llr)):
            sums[j] = llr[j] < 0
            parity, weakest = parity ^ sums[j], j if abs(llr[j]) < abs(llr[weakest]) else weakest
        if step == SPC:
            sums[weakest] ^= parity


@jit
def _likeliest(llr: Reals, free: int, forced: int) -> int:
    """Search all words whose other leaves are `forced`. On a tie the lowest leaves win."""
    best, least = 0, np.inf
    for leaves in range(16):
        if leaves & ~free == forced:
            word, cost = transform_word(leaves), 0.0
            for j in range(4):
                cost += abs(llr[j]) * ((llr[j] < 0) != word >> j & 1)
            if cost < least:
                best, least = word, cost
    return best


@jit
def _parity_checks(leaves: Bits, info: Bits, position: int, which: int) -> int:
    word = 0
    for j in range(4):
        if which >> j & 1:
            for earlier in range((position + j) % PC_PERIOD, position, PC_PERIOD):
                word ^= (leaves[earlier] & info[earlier]) << j
    return word


@jit
def _pack(packed: Bits, to: int, bits: Bits, first: int, count: int, keep: int) -> None:
    """Write `count` bits, or as many zeros without `keep`, from bit `to` of `packed` on."""
    for j in range(count):
        byte, place = (to + j) >> 3, (to + j) & 7
        packed[byte] = packed[byte] & ~(1 << place) | (bits[first + j] & keep) << place
