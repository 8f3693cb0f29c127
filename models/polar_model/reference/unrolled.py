"""The unrolled list decoder at L=2, with LLRs of 6 bits and metrics of 8.

Equations are those of Kestel, Johannsen, Griebel, Jimenez, Vogt, Lehnigk-Emden and Wehn, "A 506
Gbit/s Polar Successive Cancellation List Decoder with CRC", 2020. The rest is from
docs/unrolled.md, docs/arithmetic.md and docs/ports.md.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from polar_model.code import FROZEN, INFO, PARITY, PC_PERIOD, SHORTENED
from polar_model.reference.comparison import Answer, Case
from polar_model.util.arrays import Indices

L, LLR_MAX, PM_MAX = 2, 31, 255
RATE0, REP, RATE1, SPC, CHECK = 0, 1, 2, 3, 5  # The kinds of node, as the trace numbers them.


class _Candidate(NamedTuple):
    metric: int
    parent: int
    beta: Indices


def decode(cases: Sequence[Case]) -> list[Answer]:
    """Decode each frame as the build for its code does. A code without a CRC is not covered."""
    return [_Decoder(case).answer() for case in cases]


class _Decoder:
    """The list of one frame. Arrays have a row for each live path."""

    def __init__(self, case: Case) -> None:
        self.case, self.code = case, case.code
        self.roles = [FROZEN if role == SHORTENED else role for role in self.code.settled]
        self.start = self.code.leaves.index(INFO)
        self.end = len(self.code.leaves.rstrip(bytes([SHORTENED])))
        self.metrics = np.zeros(1, np.int64)
        self.u = np.zeros((1, self.code.n), np.int64)
        self.records: list[dict[str, Any]] = []

    def answer(self) -> Answer:
        """Traverse the tree, then take the best path whose CRC holds, or else the best."""
        self._visit(0, np.clip(self.case.llrs, -LLR_MAX, LLR_MAX)[None])
        messages = self.u[:, self.code.roles == INFO].astype(np.uint8)
        payloads, holds = self.code.check.detach(messages, self.case.rnti)
        path = min(range(len(holds)), key=lambda slot: (not holds[slot], self.metrics[slot]))
        result = {
            "length": payloads.shape[1],
            "crc_ok": int(holds[path]),
            "path": path,
            "passing": int(holds.sum()),
            "path_metric": int(self.metrics[path]),
        }
        zeros = dict.fromkeys(("status", "attempt", "overflow"), 0)
        return Answer(self.records, result | zeros, payloads[path])

    def _visit(self, position: int, alpha: Indices) -> tuple[Indices, Indices]:
        """Decode a subtree. Return each survivor's partial sums, and the slot it entered in."""
        paths, size = alpha.shape
        if position + size <= self.start or position >= self.end:
            return np.zeros_like(alpha), np.arange(paths)
        if (kind := _kind(self.roles[position : position + size])) is not None:
            beta, parents = self._node(kind, position, alpha)
        else:
            a, b = np.hsplit(alpha, 2)
            f = np.sign(a) * np.sign(b) * np.minimum(abs(a), abs(b))  # Eq. (3).
            left, first = self._visit(position, f)
            g = np.clip((1 - 2 * left) * a[first] + b[first], -LLR_MAX, LLR_MAX)  # Eq. (4).
            right, second = self._visit(position + size // 2, g)
            beta, parents = np.hstack([left[second] ^ right, right]), first[second]  # Eq. (5).
        self.records[-1]["combined_partial_sums"] = beta
        return beta, parents

    def _node(self, kind: int, position: int, alpha: Indices) -> tuple[Indices, Indices]:
        """Extend every path over one node, keep the L best, and write the node's record."""
        size = alpha.shape[1]
        candidates = [
            _Candidate(min(metric + abs(llr)[beta != (llr < 0)].sum(), PM_MAX), slot, beta)  # (7)
            for slot, (metric, llr) in enumerate(zip(self.metrics, alpha, strict=True))
            for beta in _words(kind, llr, self._check_bit(self.u[slot], position))
        ]
        sorts = kind not in (RATE0, CHECK) or position + size >= self.end
        if sorts:
            candidates = sorted(candidates, key=lambda c: c.metric)[:L]  # Eqs. (10) to (13).
        metrics, parents, beta = map(np.array, zip(*candidates, strict=True))
        self.u = self.u[parents]
        self.u[:, position : position + size] = beta @ _generator(size) % 2
        self.records.append({
            "position": position,
            "size": size,
            "kind": kind,
            "llr": alpha,
            "entry_metric": self.metrics,
            "alive": np.ones_like(parents),
            "path_metric": metrics,
            "parent": parents,
            "partial_sums": beta,
            "syndrome": [self._syndrome(u) for u in self.u],
        })  # fmt: skip
        self.metrics = metrics - metrics.min() if sorts else metrics
        return beta, parents

    def _check_bit(self, u: Indices, leaf: int) -> int:
        """Return the parity check that a path implies at `leaf` (TS 38.212 clause 5.3.1.2)."""
        information = u * (self.code.roles == INFO)
        return int(information[leaf % PC_PERIOD : leaf : PC_PERIOD].sum() % 2)

    def _syndrome(self, u: Indices) -> int:
        """Return the CRC's remainder (section III-C), and above it each parity-check bit."""
        check = self.code.check
        leaves = np.flatnonzero(self.code.roles == PARITY).tolist()
        implied = sum(self._check_bit(u, leaf) << j for j, leaf in enumerate(leaves))
        remainder = check.syndrome(u[self.code.roles == INFO].astype(np.uint8))
        return implied << check.crc.length | int(remainder)


def _kind(roles: list[int]) -> int | None:
    """Return the kind of node that these leaves are, if one kernel takes them."""
    size = len(roles)
    patterns = (
        (RATE0, 32, [FROZEN] * size),
        (RATE1, 16, [INFO] * size),
        (REP, 32, [FROZEN] * (size - 1) + [INFO]),
        (SPC, 16, [FROZEN] + [INFO] * (size - 1)),
        (CHECK, 1, [PARITY]),
    )
    return next((kind for kind, most, due in patterns if size <= most and roles == due), None)


def _words(kind: int, llr: Indices, check_bit: int) -> list[Indices]:
    """Return one path's candidates for a node's partial sums, in the order that settles ties."""
    if kind not in (RATE1, SPC):
        bits = {RATE0: [0], REP: [0, 1], CHECK: [check_bit]}[kind]
        return [np.full(len(llr), bit) for bit in bits]
    weakest = np.argsort(abs(llr), kind="stable")
    splits = (weakest[1:] if kind == SPC else weakest)[: L - 1]  # Eq. (8).
    words = []
    for flips in range(1 << len(splits)):  # Eq. (9).
        beta = (llr < 0).astype(np.int64)
        beta[splits] ^= flips >> np.arange(len(splits)) & 1
        if kind == SPC:
            beta[weakest[0]] ^= beta.sum() % 2
        words.append(beta)
    return words


def _generator(size: int) -> Indices:
    """Return the Kronecker power of [[1, 0], [1, 1]], which is its own inverse modulo 2."""
    rows, columns = np.indices((size, size))
    return np.where(rows & columns == columns, 1, 0)
