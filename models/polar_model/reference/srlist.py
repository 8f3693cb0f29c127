"""The SR-List decoder, from its paper, docs/srlist.md and docs/arithmetic.md alone.

Equation numbers are those of Ren et al., "A Sequence Repetition Node-Based Successive Cancellation
List Decoder for 5G Polar Codes: Algorithm and Implementation", 2022. Arrays have one row a slot.
The LLRs of each node are computed afresh from the channel's.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from polar_model.code import INFO, PC_PERIOD, PolarCode
from polar_model.reference.comparison import Answer, Case
from polar_model.util.arrays import Bits, Indices

R0, REP, R1, SPC, TYPE3, PC = range(6)
LARGEST_NODE = 32
_DEAD = 1 << 30  # The metric of a slot that holds no path.
_NEVER = 1 << 20  # The reliability of a bit that may not be flipped.

# Leaves are spelt Frozen, Information, Parity check and Shortened.
_LOW_RATE = {R0: "[FS]+", REP: "F+I"}
_SOURCES = {R1: "[IS]+", SPC: "F[IS]+", TYPE3: "FF[IS]+"}


@dataclass(frozen=True)
class Settings:
    """The parameters `L`, `T`, `SMAX`, `LLR_W` and `PM_W`."""

    list_size: int = 8
    fork_limits: tuple[int, int, int] = (2, 3, 3)
    sequences: int = 4
    llr_bits: int = 6
    metric_bits: int = 7

    @property
    def llr_max(self) -> int:
        return (1 << self.llr_bits - 1) - 1


DEFAULTS = Settings()


class Node(NamedTuple):
    """For an SR node, `kind` is that of its source, and `lefts` has its left descendants' kinds."""

    position: int
    leaves: str
    kind: int
    lefts: tuple[int, ...] = ()

    @property
    def size(self) -> int:
        return len(self.leaves)

    @property
    def source(self) -> str:
        return self.leaves[-(self.size >> len(self.lefts)) :]

    def forks(self, settings: Settings) -> int:
        """Eq. 25. A REP node counts one."""
        if self.kind in _SOURCES:
            return min(settings.fork_limits[self.kind - R1], self.source.count("I"))
        return int(self.kind == REP)


def cut(code: PolarCode, settings: Settings = DEFAULTS) -> list[Node]:
    """Return the largest nodes that match, from the first information bit to the last bit."""
    leaves = "".join("FIPS"[role] for role in code.settled)
    first, last = leaves.index("I"), len(leaves.rstrip("FS")) - 1

    def below(position: int, size: int) -> Iterator[Node]:
        if position + size <= first or position > last:
            return
        fits = size <= LARGEST_NODE and size < code.n
        if fits and (node := _match(position, leaves[position : position + size], settings)):
            yield node
        else:
            yield from below(position, size // 2)
            yield from below(position + size // 2, size // 2)

    return [*below(0, code.n)]


def _match(position: int, leaves: str, settings: Settings) -> Node | None:
    if (kind := _kind(leaves, {**_LOW_RATE, PC: "P"})) is not None:
        return Node(position, leaves, kind)
    fits_rsu = len(leaves) <= (32 if settings.sequences == 8 else 16)
    source, lefts = leaves, list[int]()
    while (kind := _kind(source, _SOURCES)) is None:
        half = len(source) // 2
        left = _kind(source[:half], _LOW_RATE)
        if left is None or not fits_rsu or 2 << len(lefts) > settings.sequences:
            return None
        source, lefts = source[half:], [*lefts, left]
    return Node(position, leaves, kind, tuple(lefts))


def _kind(leaves: str, patterns: dict[int, str]) -> int | None:
    return next((kind for kind in patterns if re.fullmatch(patterns[kind], leaves)), None)


def decode(cases: Sequence[Case]) -> list[Answer]:
    return [decode_code(case.code, case.llrs, case.rnti) for case in cases]


def decode_code(
    code: PolarCode, llrs: Indices, rnti: int = 0, settings: Settings = DEFAULTS
) -> Answer:
    """Return the records and the result for the N `llrs` of one code."""
    paths = Paths(code, llrs, settings)
    records = [paths.decode(node, node.forks(settings)) for node in cut(code, settings)]
    return Answer(records, *choose(code, paths.leaves, paths, rnti))


class Paths:
    """The list of one frame, which takes its nodes one after the other."""

    def __init__(self, code: PolarCode, llrs: Indices, settings: Settings = DEFAULTS) -> None:
        self.code, self.settings, slots = code, settings, settings.list_size
        self.channel = np.tile(self._saturate(np.asarray(llrs, np.int64)), (slots, 1))
        self.metrics: Indices = np.array([0] + [_DEAD] * (slots - 1))
        self.leaves = np.zeros((slots, code.n), np.int64)
        self.waiting = np.zeros((slots, code.n), np.int64)  # A left sibling of size n at n to 2n.

    @property
    def alive(self) -> Indices:
        return (self.metrics < _DEAD).astype(np.int64)

    def decode(self, node: Node, forks: int) -> dict[str, Any]:
        """Decode the next node with so many forks, and return its trace record."""
        entered, llr = self.alive, self._pin(self._descend(node), node.leaves)
        if node.kind in _SOURCES:
            parent, words = self._sr_node(node, llr, forks)
        else:
            parent, words = self._low_rate_node(node, llr)
        alive, floor = self.alive, self.metrics.min()
        self.metrics = self.metrics - floor * alive
        self._commit(node, parent, words)
        return {
            "position": node.position,
            "size": node.size,
            "kind": node.kind,
            "depth": len(node.lefts),
            "reps": sum(1 << t for t, left in enumerate(node.lefts) if left == REP),
            "entered": entered,
            "llr": llr * entered[:, None],
            "forks": forks,
            "floor_metric": floor,
            "alive": alive,
            "path_metric": self.metrics * alive,
            "parent": parent * alive,
            "partial_sums": words * alive[:, None],
            "stored_partial_sums": (self.waiting * alive[:, None]).astype(np.uint8),
        }

    def _descend(self, node: Node) -> Indices:
        """Eqs. 1 and 2, from the root to the node."""
        llr = self.channel
        while (half := llr.shape[1] // 2) >= node.size:
            if node.position & half:
                llr = self._g(llr, self.waiting[:, half : 2 * half])
            else:
                a, b = llr[:, :half], llr[:, half:]
                llr = np.sign(a * b) * np.minimum(abs(a), abs(b))
        return llr

    def _commit(self, node: Node, parent: Indices, words: Indices) -> None:
        """Copy each path from its parent, and combine its partial sums by eq. 3."""
        self.leaves, self.waiting = self.leaves[parent], self.waiting[parent]
        self.leaves[:, node.position : node.position + node.size] = _transform(words)
        while node.position & (size := words.shape[1]):
            words = np.hstack([self.waiting[:, size : 2 * size] ^ words, words])
            self.waiting[:, size : 2 * size] = 0
        if size < self.code.n:
            self.waiting[:, size : 2 * size] = words

    def _low_rate_node(self, node: Node, llr: Indices) -> tuple[Indices, Indices]:
        """Return each path's parent and its word, which is one bit repeated."""
        parent, words = np.arange(len(llr)), np.zeros_like(llr)
        if node.kind == REP:
            both = [self._charged(_cost(llr, words)), self._charged(_cost(llr, 1 - words))]
            bit, parent = self._sort(both)
            return parent, words + bit[:, None]
        if node.kind == PC:
            earlier = slice(node.position % PC_PERIOD, node.position, PC_PERIOD)
            words[:, 0] = (self.leaves * (self.code.roles == INFO))[:, earlier].sum(1) % 2
        self.metrics = self._charged(_cost(llr, words))
        return parent, words

    def _sr_node(self, node: Node, llr: Indices, forks: int) -> tuple[Indices, Indices]:
        """Algorithm 1. A basic R1, SPC or TYPE-III node is an SR node with no left descendant."""
        slots = np.arange(len(llr))
        groups = node.kind - R1  # Np
        shortened = np.array([leaf == "S" for leaf in node.source])

        # SR-I: every path with every repetition sequence, by eqs. 10, 11 and 23.
        allowed = sum(1 << t for t, left in enumerate(node.lefts) if left == REP)
        sources = np.zeros((self.settings.sequences, len(llr), len(node.source)), np.int64)
        metrics = [np.full(len(llr), _DEAD)] * self.settings.sequences
        for k in (k for k in range(self.settings.sequences) if not k & ~allowed):
            source = llr
            for t in range(len(node.lefts)):
                source = self._g(source, k >> t & 1)
            sources[k] = source = self._pin(source, node.source)
            weakest, odd = _parity_groups(source, groups, shortened)
            wagner = (odd * abs(source[slots[:, None], weakest])).sum(1)  # Eq. 24.
            hard = _repeat((source < 0).astype(np.int64), np.full(len(llr), k), len(node.lefts))
            metrics[k] = self._charged(_cost(llr, hard) + wagner)
        if allowed:
            sequence, parent = self._sort(metrics)
        else:
            sequence, parent, self.metrics = np.zeros_like(slots), slots, metrics[0]

        # SR-II: the source of each survivor.
        origin, words = self._fork(sources[sequence, parent], groups, shortened, forks)
        return parent[origin], _repeat(words, sequence[origin], len(node.lefts))

    def _fork(
        self, llr: Indices, groups: int, shortened: NDArray[np.bool_], forks: int
    ) -> tuple[Indices, Indices]:
        """Eqs. 15 and 17 to 19. Return the slot in which each path began, and its word."""
        slots = origin = np.arange(len(llr))
        hard, magnitude = (llr < 0).astype(np.int64), abs(llr)
        weakest, odd = _parity_groups(llr, groups, shortened)
        least = magnitude[slots[:, None], weakest]
        modified = magnitude.copy()
        for q in range(groups):
            modified[:, q::groups] += ((1 - 2 * odd[:, q]) * least[:, q])[:, None]
        modified[slots[:, None], weakest] = modified[:, shortened] = _NEVER
        order = np.argsort(modified, axis=1, kind="stable")
        for step in range(forks):
            bit = order[origin, step]
            delta = magnitude[origin, bit]
            if groups:
                delta = delta + (1 - 2 * odd[slots, bit % groups]) * least[origin, bit % groups]
            flipped, parent = self._sort([self.metrics, self._charged(delta)])
            origin, hard, odd, bit = origin[parent], hard[parent], odd[parent], bit[parent]
            hard[slots, bit] ^= flipped
            if groups:
                odd[slots, bit % groups] ^= flipped
        hard[slots[:, None], weakest[origin]] ^= odd
        return origin, hard

    def _sort(self, candidates: Sequence[Indices]) -> tuple[Indices, Indices]:
        """Eqs. 26 and 27. Keep L metrics; return each one's row of `candidates`, and its slot."""
        metrics, slots = np.concatenate(candidates), self.settings.list_size
        half = len(metrics) // 2
        rising = np.argsort(metrics[:half], kind="stable")[:slots]
        falling = half + np.argsort(metrics[half:], kind="stable")[:slots][::-1]
        kept = np.where(metrics[falling] < metrics[rising], falling, rising)
        self.metrics = metrics[kept]
        return kept // slots, kept % slots

    def _charged(self, cost: Indices) -> Indices:
        most = (1 << self.settings.metric_bits) - 1
        return np.where(self.metrics < _DEAD, np.minimum(self.metrics + cost, most), _DEAD)

    def _g(self, llr: Indices, bits: Indices | int) -> Indices:
        half = llr.shape[1] // 2
        return self._saturate((1 - 2 * bits) * llr[:, :half] + llr[:, half:])

    def _saturate(self, llr: Indices) -> Indices:
        return np.maximum(np.minimum(llr, self.settings.llr_max), -self.settings.llr_max)

    def _pin(self, llr: Indices, leaves: str) -> Indices:
        return np.where([leaf == "S" for leaf in leaves], self.settings.llr_max, llr)


def choose(
    code: PolarCode, leaves: Indices, paths: Paths, rnti: int
) -> tuple[dict[str, int], Bits]:
    """Return the result's header and payload. `leaves` are those of `paths`, in `code`'s order."""
    payloads, holds = code.check.detach(leaves[:, code.roles == INFO].astype(np.uint8), rnti)
    live = np.flatnonzero(paths.alive).tolist()
    passing = [slot for slot in live if holds[slot]]
    winner = min(passing or live, key=lambda slot: paths.metrics[slot])
    header = {
        "length": code.payload_bits,
        "status": 0,
        "crc_ok": int(bool(passing)),
        "path": winner,
        "passing": len(passing),
        "path_metric": int(paths.metrics[winner]),
        "attempt": 0,
        "overflow": 0,
    }
    return header, payloads[winner]


def _cost(llr: Indices, words: Indices) -> Indices:
    """Eq. 12: the magnitudes of the LLRs that a word goes against."""
    cost: Indices = (abs(llr) * (words != (llr < 0))).sum(1)
    return cost


def _parity_groups(
    llr: Indices, groups: int, shortened: NDArray[np.bool_]
) -> tuple[Indices, Indices]:
    """Eqs. 13 and 14: the weakest bit and the parity of each group, one group a column."""
    magnitude = np.where(shortened, _NEVER, abs(llr))
    weakest, odd = np.zeros((2, len(llr), groups), np.int64)
    for q in range(groups):
        weakest[:, q] = q + groups * magnitude[:, q::groups].argmin(1)
        odd[:, q] = (llr[:, q::groups] < 0).sum(1) % 2
    return weakest, odd


def _repeat(words: Indices, sequence: Indices, depth: int) -> Indices:
    """Eqs. 5 and 20: the SR node's word, from its source's and the number of its sequence."""
    for t in reversed(range(depth)):
        words = np.hstack([words ^ (sequence[:, None] >> t & 1), words])
    return words


def _transform(words: Indices) -> Indices:
    """Return the leaves whose partial sums are `words`."""
    leaves, step = words.copy(), 1
    while step < words.shape[1]:
        pairs = leaves.reshape(len(leaves), -1, 2, step)
        pairs[:, :, 0] ^= pairs[:, :, 1]
        step *= 2
    return leaves
