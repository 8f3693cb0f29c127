"""When things happen: the cycle count of an instruction list, from the paper's counting rules."""

from typing import NamedTuple

import numpy as np

from polar_model.sr_core.nodes import Kind
from polar_model.util.arrays import Indices
from polar_model.util.jit import jit

SCU_STAGES = 2
SCU_INPUTS = 128  # LLRs that the 64 processing elements of the first stage read in a cycle.
_SPC, _TYPE3 = int(Kind.SPC), int(Kind.TYPE3)


class Timing(NamedTuple):
    """Cycles by unit, and how long the frame needs the channel memory."""

    scu: int
    npu: int
    psu: int
    channel: int
    records: list[int]  # The cycle of each node's trace record, from the frame's start.

    @property
    def total(self) -> int:
        """All units in turn, and one cycle to choose the winner."""
        return self.scu + self.npu + self.psu + 1


@jit
def npu_cycles(kind: int, reps: int, forks: int) -> int:
    """Table II, except that an SR node with a single sequence has nothing to sort."""
    return 1 + (reps > 0) + (kind in (_SPC, _TYPE3)) + forks


def schedule(rows: Indices, n: int, overlaps: bool = False) -> Timing:
    """Count the cycles of one frame. `rows` is a program of `tree.walk`.

    With `overlaps`, every commit but the last shares its cycle with the next node's first pass.
    """
    scu, npu, channel, records = _count(rows, n, int(not overlaps))
    return Timing(scu, npu, 1 if overlaps else len(rows), channel, records.tolist())


@jit
def _count(rows: Indices, n: int, commit: int) -> tuple[int, int, int, Indices]:
    scu = npu = channel = 0
    records = np.empty(len(rows), np.int64)
    for index in range(len(rows)):
        position, stage, kind, _, reps, _, _, forks = rows[index]
        # The lowest stored ancestor that the previous node shares is still in memory.
        size = n
        while index and position & (size >> SCU_STAGES) - 1 and size >> SCU_STAGES > 1 << stage:
            size >>= SCU_STAGES
        while size > 1 << stage:
            scu += max(1, size // SCU_INPUTS)
            channel = scu + npu + index * commit if size == n else channel
            size >>= SCU_STAGES
        npu += npu_cycles(kind, reps, forks)
        records[index] = scu + npu + index * commit + 2
    return scu, npu, channel, records
