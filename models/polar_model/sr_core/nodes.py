"""Cuts a code's tree into the nodes that the NPU decodes (sections II-D, III-D and III-E)."""

from collections.abc import Iterator
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from polar_model.code import FROZEN, INFO, PARITY, SHORTENED, PolarCode

MAX_STAGE = 5
MAX_SIZE = 1 << MAX_STAGE


class Kind(IntEnum):
    """A basic node, or the source of an SR node. PC is one parity-check bit of the uplink."""

    R0 = 0
    REP = 1
    R1 = 2
    SPC = 3
    TYPE3 = 4
    PC = 5


FROZEN_LEAVES = {Kind.R1: 0, Kind.SPC: 1, Kind.TYPE3: 2}  # Np of each G-PC node.
ForkLimits = tuple[int, int, int]  # T, indexed by Np.


class Node(NamedTuple):
    """A subtree of 2**stage leaves. With `depth` above 0 it is an SR node."""

    position: int
    stage: int
    kind: Kind
    depth: int = 0  # Left descendants above the source node.
    reps: int = 0  # Bit t: the t-th left descendant from the top is REP, not R0.
    shortened: int = 0  # Bit j: leaf j is shortened.

    @property
    def size(self) -> int:
        return 1 << self.stage

    @property
    def source_size(self) -> int:
        return 1 << self.stage - self.depth

    @property
    def sequences(self) -> int:
        """|S|, the number of repetition sequences."""
        return 1 << self.reps.bit_count()

    @property
    def source_info(self) -> int:
        """The information leaves of a G-PC source, as a mask over the node."""
        first = self.size - self.source_size + FROZEN_LEAVES[self.kind]
        return (1 << self.size) - (1 << first) & ~self.shortened

    @property
    def info(self) -> int:
        """Bit j: leaf j is an information bit."""
        if self.kind not in FROZEN_LEAVES:
            return 1 << self.size - 1 if self.kind == Kind.REP else 0
        ends = (self.size - (self.size >> t + 1) for t in range(self.depth) if self.reps >> t & 1)
        return self.source_info | sum(1 << end - 1 for end in ends)

    def forks(self, limits: ForkLimits) -> int:
        """Return how often 2L candidates are cut to L (eq. 25)."""
        if self.kind not in FROZEN_LEAVES:
            return int(self.kind == Kind.REP)
        return min(limits[FROZEN_LEAVES[self.kind]], self.source_info.bit_count())


def max_sr_stage(s_max: int) -> int:
    """Return the stage of the largest SR node that the RSU takes."""
    return 5 if s_max >= 8 else 4


def decompose(code: PolarCode, s_max: int) -> list[Node]:
    """Return the nodes in decoding order, from the first information bit to the last.

    From the root down, the largest node that matches is taken; the root itself is never one.
    Parity-check bits after the last information bit are kept, since they still rank the paths.
    """
    leaves = code.settled
    first, last = leaves.index(INFO), max(leaves.rfind(INFO), leaves.rfind(PARITY))
    block = min(MAX_SIZE, code.n // 2)
    nodes: list[Node] = []
    for start in range(first - first % block, last + 1, block):
        nodes += _cut_block(leaves[start : start + block], start, s_max)
    while nodes[0].position + nodes[0].size <= first:
        del nodes[0]
    while nodes[-1].position > last:
        del nodes[-1]
    return nodes


@lru_cache(maxsize=1 << 14)
def _cut_block(leaves: bytes, position: int, s_max: int) -> tuple[Node, ...]:
    return tuple(_cut(leaves, position, s_max.bit_length() - 1, max_sr_stage(s_max)))


def _cut(leaves: bytes, position: int, max_depth: int, sr_stage: int) -> Iterator[Node]:
    """Tile a subtree with the largest nodes, SR nodes of at most `max_depth` and `sr_stage`."""
    stage = len(leaves).bit_length() - 1
    if shape := match(leaves, max_depth if stage <= sr_stage else 0):
        shortened = sum(1 << j for j, role in enumerate(leaves) if role == SHORTENED)
        yield Node(position, stage, *shape, shortened)
    else:
        half = len(leaves) // 2
        yield from _cut(leaves[:half], position, max_depth, sr_stage)
        yield from _cut(leaves[half:], position + half, max_depth, sr_stage)


def match(leaves: bytes, max_depth: int) -> tuple[Kind, int, int] | None:
    """Return kind, depth and reps of the shallowest node that `leaves` form, if any."""
    if PARITY in leaves:
        return (Kind.PC, 0, 0) if len(leaves) == 1 else None
    if INFO not in leaves:
        return Kind.R0, 0, 0
    if len(leaves) > 1 and _is_rep(leaves):
        return Kind.REP, 0, 0
    reps = 0
    for depth in range(max_depth + 1):
        frozen = len(leaves) - len(leaves.lstrip(bytes([FROZEN])))
        if frozen <= 2 and frozen < len(leaves) and FROZEN not in leaves[frozen:]:
            return Kind(Kind.R1 + frozen), depth, reps
        left, leaves = leaves[: len(leaves) // 2], leaves[len(leaves) // 2 :]
        if not left or (INFO in left and not _is_rep(left)):
            break
        reps |= (INFO in left) << depth
    return None


def _is_rep(leaves: bytes) -> bool:
    return leaves[-1] == INFO and leaves.count(FROZEN) == len(leaves) - 1
