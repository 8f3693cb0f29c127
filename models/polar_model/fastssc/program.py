"""What a program means: where in the tree each instruction lies, and whether it may lie there."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from polar_model.fastssc import operations as ops
from polar_model.fastssc.operations import C0, G0, ML, C, F, G, Op
from polar_model.protocol.packets import Status
from polar_model.util.arrays import Indices
from polar_model.util.jit import jit

# The columns of a placed instruction: its largest node, and the leaves that are decided after it.
OP, POSITION, STAGE, FREE, PARITY, DECIDED = range(6)

_MOST_STEPS = 9
STEPS = np.zeros((ops.OP_MASK + 1, _MOST_STEPS + 1), np.int64)  # By opcode. Zeros end a row.
for _op in Op:
    STEPS[_op, : len(ops.steps(_op))] = ops.steps(_op)

_OK, _BAD_NODE, _BAD_ORDER = int(Status.OK), int(Status.BAD_NODE), int(Status.BAD_ORDER)
_BAD_COUNT, _TOO_LONG = int(Status.BAD_COUNT), int(Status.TOO_LONG)
_OP_MASK, _FREE_SHIFT, _PARITY_SHIFT = ops.OP_MASK, ops.FREE_SHIFT, ops.PARITY_SHIFT
_RESERVED_SHIFT = ops.RESERVED_SHIFT


@dataclass(frozen=True)
class Program:
    """The instructions up to the first fault."""

    rows: Indices
    status: Status

    @classmethod
    def place(cls, words: Indices, n: int, pe: int) -> "Program":
        rows, status = _place(words, n.bit_length() - 1, _limits(pe))
        return cls(rows, Status(status))


def without_last_combines(words: Indices) -> Indices:
    """The combines after the last leaf only make the codeword, which no port shows."""
    end = len(words)
    while int(words[end - 1]) in ops.COMBINES:
        end -= 1
    return words[:end]


def ml_leaves(word: int) -> str:
    """Name the four leaves of an ML instruction: frozen, information or parity check."""
    free, parity = word >> ops.FREE_SHIFT, word >> ops.PARITY_SHIFT
    return "".join("FIP"[(free >> j & 1) + 2 * (parity >> j & 1)] for j in range(4))


@cache
def _limits(pe: int) -> Indices:
    limits = np.zeros((ops.OP_MASK + 1, 2), np.int64)
    for op in Op:
        limits[op] = ops.stages(op, pe)[0], ops.stages(op, pe)[-1]
    return limits


@jit
def _place(words: Indices, log_n: int, limits: Indices) -> tuple[Indices, int]:
    rows = np.zeros((len(words), DECIDED + 1), np.int64)
    position, stage, done, decided = 0, log_n, False, 0
    entered_by = np.zeros(log_n + _MOST_STEPS, np.int64)  # The step that led to each stage's node.
    for index, word in enumerate(words):
        op, free, parity = word & _OP_MASK, word >> _FREE_SHIFT & 15, word >> _PARITY_SHIFT & 15
        if decided == 1 << log_n:
            return rows[:index], _TOO_LONG
        stray = word >> _RESERVED_SHIFT or (free & parity if ML in STEPS[op] else free | parity)
        if not STEPS[op, 0] or stray:
            return rows[:index], _BAD_NODE
        top = stage
        for step in STEPS[op]:
            if not step:
                break
            if step in (G, C, C0):  # These leave a node that is done, for its parent.
                came = F if step == G else G if step == C else G0
                if not done or entered_by[stage] != came:
                    return rows[:index], _BAD_ORDER
                stage += 1
                position, top = position >> stage << stage, max(top, stage)
            elif done:
                return rows[:index], _BAD_ORDER
            done = step not in (F, G, G0)
            if not done:
                stage -= 1
                position, entered_by[stage] = position + ((step != F) << stage), step
        if not limits[op, 0] <= top <= limits[op, 1]:
            return rows[:index], _BAD_ORDER
        decided = position + (done << stage)
        rows[index] = op, position >> top << top, top, free, parity, decided
    return rows, _OK if decided == 1 << log_n else _BAD_COUNT
