"""The Fast-SSC decoder at Q(6,5,1), one base operation at a time.

Equations and tables are those of Ercan, Tonnellier, Condo and Gross, "Operation Merging for
Hardware Implementations of Fast Polar Decoders", 2019. The rest is from docs/fastssc.md,
docs/arithmetic.md and docs/ports.md.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from polar_model.code import INFO, PC_PERIOD
from polar_model.reference.comparison import Answer, Case
from polar_model.util.arrays import Indices

CHANNEL_MAX, LLR_MAX = 15, 31

# The steps of each opcode, from 1 up: Table I, then Table IV as Table III translates it.
# "R1" and "SPC" are the decisions within the operations whose names begin with P.
_OPERATIONS = (
    "F", "G", "G0", "C", "C0",
    "G R1 C", "G0 R1 C0", "G SPC C", "G0 SPC C0",
    "ML", "Rep", "F Rep G SPC C",
    "F F", "G0 G0", "C C", "C C C", "C0 C0", "C0 C0 C0", "G F", "F G0", "F Rep",
    "F Rep G F Rep G SPC C C", "F Rep G R1 C", "G0 ML C0",
)  # fmt: skip
_DECIDED_WHOLE = 10, 11, 12, 22, 23  # The opcodes whose record shows their input.


def decode(cases: Sequence[Case]) -> list[Answer]:
    """Run each frame's program."""
    return [_decode(case) for case in cases]


def _decode(case: Case) -> Answer:
    count = int.from_bytes(case.packet[8:16], "little")
    program = np.frombuffer(case.packet, "<u2", count, offset=16 + case.code.n // 4)
    tree = _Tree(case)
    records = [tree.run(word) for word in program.tolist()]
    message = tree.leaves[tree.is_info].astype(np.uint8)
    payload, holds = case.code.check.detach(message, case.rnti)
    result = dict.fromkeys(("status", "path", "path_metric", "attempt", "overflow"), 0)
    result |= {"length": len(payload), "crc_ok": int(holds), "passing": int(holds)}
    return Answer(records, result, payload)


class _Tree:
    """A walk over the decoding tree. It stands at the node of `size` leaves from `position`."""

    def __init__(self, case: Case) -> None:
        self.n, self.is_info = case.code.n, case.code.roles == INFO
        self.position, self.size = 0, self.n
        self.alpha = {self.n: np.clip(case.llrs, -CHANNEL_MAX, CHANNEL_MAX)}  # By node size.
        self.left = np.zeros(self.n, np.int64)  # A left child of s leaves waits in [s, 2s).
        self.beta = np.zeros(0, np.int64)  # Of the node that was completed last.
        self.leaves = np.zeros(self.n, np.int64)

    def run(self, word: int) -> dict[str, Any]:
        """Carry out one instruction, and return its trace record."""
        opcode, first_input, waited = word & 31, self.alpha[self.size], self.left.copy()
        nodes, descents, sums = [], [], np.zeros(0, np.int64)
        for step in _OPERATIONS[opcode - 1].split():
            nodes.append((self.size, self.position))
            if step in ("F", "G", "G0"):
                descents.append(self._descend(step))
            else:
                sums = self._combine() if step in ("C", "C0") else self._decide(step, word)
                self._ascend(sums)
        size, position = max(nodes)
        llr, second_llr, *_ = [first_input, []] if opcode in _DECIDED_WHOLE else [*descents, [], []]
        return {
            "position": position,
            "size": size,
            "op": opcode,
            "llr": [llr],  # The trace holds these as a list decoder with one slot would.
            "second_llr": [second_llr],
            "partial_sums": [sums if len(sums) < self.n else []],
            "stored_partial_sums": [waited & self.left],
            "leaves": [self.leaves.copy()],
        }

    def _descend(self, step: str) -> Indices:
        """Go to the left child by eq. (2), or to the right by eq. (3). G0 finds `left` at 0."""
        half = self.size // 2
        a, b = self.alpha[self.size].reshape(2, half)
        if step == "F":
            self.alpha[half] = np.sign(a) * np.sign(b) * np.minimum(abs(a), abs(b))
        else:
            exact = b + (1 - 2 * self.left[half : 2 * half]) * a
            self.alpha[half] = np.clip(exact, -LLR_MAX, LLR_MAX)
            self.position += half
        self.size = half
        return self.alpha[half]

    def _combine(self) -> Indices:
        """Return the partial sums of eq. (4), after which the left child waits no more."""
        waiting = slice(self.size // 2, self.size)
        beta = np.concatenate([self.left[waiting] ^ self.beta, self.beta])
        self.left[waiting] = 0
        return beta

    def _ascend(self, beta: Indices) -> None:
        """Hand a completed node's partial sums to its parent."""
        self.beta = beta
        if self.position & self.size:
            self.position -= self.size
        elif self.size < self.n:
            self.left[self.size : 2 * self.size] = beta
        self.size *= 2

    def _decide(self, step: str, word: int) -> Indices:
        """Return the partial sums of a special node, and note its leaves."""
        alpha = self.alpha[self.size]
        beta = (alpha < 0).astype(np.int64)  # Eq. (7).
        if step == "Rep":
            beta[:] = alpha.sum() < 0  # Eq. (6).
        elif step == "SPC":
            beta[np.argmin(abs(alpha))] ^= beta.sum() % 2  # Eqs. (8) to (10).
        elif step == "ML":
            words = self._ml_words(info=word >> 5 & 15, checks=word >> 9 & 15)
            beta = min(words, key=lambda x: abs(alpha)[x != (alpha < 0)].sum())
        self.leaves[self.position : self.position + self.size] = _encode(beta)
        return beta

    def _ml_words(self, info: int, checks: int) -> list[Indices]:
        """Return the codewords of four leaves, by the number whose bit i is leaf i.

        A parity check is the sum of every fifth bit before it, if that is information (TS 38.212
        clause 5.3.1.2), so none depends on its own node.
        """
        earlier, fixed = self.leaves * self.is_info, 0
        for i in range(4):
            leaf = self.position + i
            fixed |= int(earlier[leaf % PC_PERIOD : leaf : PC_PERIOD].sum() % 2) << i & checks
        return [_encode(u >> np.arange(4) & 1) for u in range(16) if u & ~info == fixed]


def _encode(u: Indices) -> Indices:
    """Return eq. (1), which is its own inverse, one Kronecker factor at a time."""
    x = u.copy()
    for stage in range(len(u).bit_length() - 1):
        pairs = x.reshape(-1, 2, 1 << stage)
        pairs[:, 0] ^= pairs[:, 1]
    return x
