"""The special nodes of a sub-code (table III), and the cycles that they take (eqs. 18 to 20)."""

from collections.abc import Iterator
from enum import IntEnum
from functools import lru_cache

import numpy as np

from polar_model.code import FROZEN, INFO, PARITY, PolarCode
from polar_model.util.arrays import Indices

SUB_STAGE = 4
SUB_LEAVES = 1 << SUB_STAGE
ROUND_NODES = 3  # The paper's most. A sub-code with more is sorted after every third.
CANDIDATES = 2 << ROUND_NODES

# The columns of a program, which has one row for each special node.
POSITION, STAGE, KIND, SORTS, DESCENTS = range(5)


class Special(IntEnum):
    """PC is one parity-check bit of the uplink."""

    RATE0 = 0
    REP = 1
    RATE1 = 2
    SPC = 3
    SPC2 = 4
    PC = 5
    REP2 = 6


def kind_of(leaves: bytes) -> Special | None:
    """A shortened leaf may stand in for an information leaf of a node of high rate."""
    if PARITY in leaves:
        return Special.PC if len(leaves) == 1 else None
    if INFO not in leaves:
        return Special.RATE0
    rest = leaves.lstrip(bytes([FROZEN]))
    if FROZEN in rest:
        return None
    frozen = len(leaves) - len(rest)
    if frozen and len(rest) == 1:
        return Special.REP
    if frozen and rest == bytes([INFO, INFO]):
        return Special.REP2
    return Special(Special.RATE1 + frozen) if frozen <= 2 else None


def cut(leaves: bytes, offset: int = 0) -> Iterator[tuple[int, int, Special]]:
    """Yield offset, stage and kind of the largest nodes that tile `leaves`."""
    if (kind := kind_of(leaves)) is not None:
        yield offset, len(leaves).bit_length() - 1, kind
    else:
        half = len(leaves) // 2
        yield from cut(leaves[:half], offset)
        yield from cut(leaves[half:], offset + half)


@lru_cache(maxsize=64)
def program(code: PolarCode, list_size: int) -> Indices:
    leaves = code.settled
    firsts = range(0, code.n, SUB_LEAVES)
    parts = [_rows(leaves[j : j + SUB_LEAVES], j, (j & -j) or code.n, list_size) for j in firsts]
    return np.frombuffer(b"".join(parts), np.int64).reshape(-1, 5)


@lru_cache(maxsize=1 << 14)
def _rows(leaves: bytes, position: int, entered: int, list_size: int) -> bytes:
    """The sub-code is the first of a subtree of `entered` leaves, whose LLRs are already there."""
    nodes, rows = list(cut(leaves)), []
    for count, (offset, stage, kind) in enumerate(nodes, 1):
        whole = stage == SUB_STAGE and kind in (Special.RATE0, Special.RATE1)
        sorts = list_size > 1 and not whole and (count == len(nodes) or not count % ROUND_NODES)
        descents = 0 if offset else entered.bit_length() - 1 - SUB_STAGE
        rows.append((position + offset, stage, kind, sorts, descents))
    return np.array(rows, np.int64).tobytes()


def ends_sub_code(rows: Indices) -> Indices:
    ends: Indices = (rows[:, POSITION] + (1 << rows[:, STAGE])) % SUB_LEAVES == 0
    return ends


def record_cycles(rows: Indices) -> Indices:
    """Return the cycle of each record from the frame's start. The last is that of the verdict."""
    done = np.cumsum(rows[:, DESCENTS] + 1 + rows[:, SORTS])
    cycles: Indices = done + 1 - rows[:, SORTS] * ~ends_sub_code(rows)
    return cycles
