"""When each instruction ends: on the RTL, and as the paper counts."""

from dataclasses import dataclass

import numpy as np

from polar_model.fastssc.operations import SEARCHES, SPC, F
from polar_model.fastssc.program import DECIDED, OP, PARITY, POSITION, STAGE, STEPS, Program
from polar_model.protocol.leaves_packet import BLOCK
from polar_model.protocol.packets import Status
from polar_model.util.arrays import Indices
from polar_model.util.jit import jit

FETCH_CYCLES = 1


@dataclass(frozen=True)
class Timing:
    """Cycles count from the frame's start, which is followed by one to fetch an instruction."""

    ends: Indices
    channel: int  # The last in which the channel memory is needed.
    total: int  # That in which the result is formed.


def schedule(program: Program, n: int, pe: int) -> Timing:
    ends, last_block = _schedule(program.rows, pe)
    rows, after = program.rows, int(ends[-1]) + 1 if len(ends) else FETCH_CYCLES + 1
    at_root = (1 << rows[:, STAGE] == n) & (rows[:, DECIDED] >= n // 2)
    at_root &= STEPS[rows[:, OP], 0] != F  # F-Rep decides half of the shortest code.
    channel = int(ends[at_root][0]) if at_root.any() else after
    return Timing(ends, channel, 1 + (last_block if program.status == Status.OK else after))


def published_cycles(whole: Indices, pe: int) -> int:
    """Count as the paper does. The SPC's delay is fitted to its totals at Pe=64."""
    half, searches = 1 << whole[:, 1] - 1, np.isin(whole[:, 0], SEARCHES)
    delay = np.select([half > pe, half > 64, half > 8], [4, 2, 1])
    return int((np.maximum(half // pe, 1) + searches * delay).sum())


@jit
def _schedule(rows: Indices, pe: int) -> tuple[Indices, int]:
    """Beside the instructions, one block of decided leaves a cycle goes into the message."""
    ends = np.zeros(len(rows), np.int64)
    cycle, blocks, last_block = FETCH_CYCLES, 0, 0
    for index, row in enumerate(rows):
        half = 1 << row[STAGE] - 1
        cycle += max(half // pe, 1)
        if STEPS[row[OP], 1] == SPC:  # Its search has registers after 8 and after 64 values.
            cycle += (half > 8) + (half > min(pe, 64))
        if row[PARITY] and row[POSITION] >= BLOCK:  # It needs all earlier blocks in the message.
            cycle = max(cycle, last_block + 1)
        ends[index] = cycle
        while (blocks + 1) * BLOCK <= row[DECIDED]:
            blocks, last_block = blocks + 1, max(last_block, cycle) + 1
    return ends, last_block
