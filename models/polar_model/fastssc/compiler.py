"""From a code's leaves to a program of base operations (section II-C)."""

import struct
from functools import lru_cache

import numpy as np

from polar_model.code import FROZEN, INFO, PARITY, SHORTENED, PolarCode
from polar_model.fastssc.operations import FREE_SHIFT, LEAF_STAGE, PARITY_SHIFT, REP_STAGE, Op
from polar_model.util.arrays import Indices

# A shortened leaf is 0 and its LLR says so, so it may stand in for a frozen or an information leaf.
_ZEROS, _FREE = bytes([FROZEN, SHORTENED]), bytes([INFO, SHORTENED])


def base_program(code: PolarCode) -> Indices:
    """Return one row for each operation: its instruction, and the stage of its node."""
    return np.frombuffer(_subtree(code.settled), "<u2").reshape(-1, 2).astype(np.int64)


@lru_cache(maxsize=1 << 13)
def _subtree(leaves: bytes) -> bytes:
    stage, half = len(leaves).bit_length() - 1, len(leaves) // 2
    left, right = leaves[:half], leaves[half:]

    def op(word: int) -> bytes:
        return struct.pack("<2H", word, stage)

    if stage <= REP_STAGE and _is_rep(leaves):
        return op(Op.Rep)
    if stage == LEAF_STAGE:
        free, parity = (_where(leaves, role) for role in (INFO, PARITY))
        return op(Op.ML | free << FREE_SHIFT | parity << PARITY_SHIFT)
    if stage == LEAF_STAGE + 1 and _is_rep(left) and _is_spc(right):
        return op(Op.RepSPC)
    if not left.strip(_ZEROS):
        before, (rate1, spc, down, up) = b"", (Op.P_01, Op.P_0SPC, Op.G0, Op.C0)
    else:
        before, (rate1, spc, down, up) = op(Op.F) + _subtree(left), (Op.P_R1, Op.P_RSPC, Op.G, Op.C)
    if _is_spc(right):
        return before + op(spc)
    if not right.strip(_FREE):
        return before + op(rate1)
    return before + op(down) + _subtree(right) + op(up)


def _is_rep(leaves: bytes) -> bool:
    return leaves.lstrip(_ZEROS) == bytes([INFO])


def _is_spc(leaves: bytes) -> bool:
    return leaves.rstrip(_FREE) == bytes([FROZEN])


def _where(leaves: bytes, role: int) -> int:
    return sum(1 << index for index, found in enumerate(leaves) if found == role)
