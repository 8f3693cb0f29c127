"""The pruned tree of one code and list size: its nodes, and how many paths meet each."""

from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import pairwise

from polar_model.code import FROZEN, INFO, PARITY, SHORTENED, PolarCode

LARGEST_SUMMED = 32  # Rate-0 and REP.
LARGEST_RANKED = {1: (16, 16), 2: (16, 16), 4: (16, 16), 8: (8, 4)}  # Rate-1 and SPC, by L.


class Kind(IntEnum):
    """The values are those of the other decoders' traces."""

    R0 = 0
    REP = 1
    R1 = 2
    SPC = 3
    PC = 5


@dataclass(frozen=True)
class Node:
    kind: Kind
    position: int
    size: int
    before: int  # Paths that enter it,
    paths: int  # and that leave it.
    sorts: bool  # They leave in ascending order.
    span: int = 0  # Leaves of the largest subtree in which it is the last node.

    def __str__(self) -> str:
        return f"{self.kind.name} of {self.size} at {self.position}"


def cut(code: PolarCode, list_size: int, largest: int = LARGEST_SUMMED) -> tuple[Node, ...]:
    """From the root down, take the largest node that matches. REP and SPC stay within `largest`.

    Frozen leaves need no node while there is one path, and nor do the shortened ones at the end.
    Without a CRC, only the best path goes on once no frozen leaf is left (section III-A).
    """
    leaves = code.settled.replace(bytes([SHORTENED]), bytes([FROZEN]))
    end = len(code.leaves.rstrip(bytes([SHORTENED])))
    decided = code.n + 1 if code.check.crc.length else len(leaves[:end].rstrip(bytes([INFO])))
    nodes: list[Node] = []

    def visit(position: int, size: int) -> None:
        own, before = leaves[position : position + size], nodes[-1].paths if nodes else 1
        if position >= end or (before == 1 and not own.strip(bytes([FROZEN]))):
            return
        paths = min(before << own.count(INFO), list_size if position + size < decided else 1)
        kind, (rate1, spc) = _kind(own), LARGEST_RANKED[list_size]
        limits = {Kind.SPC: min(spc, largest), Kind.REP: largest}
        limits[Kind.R1] = size if before == paths == 1 else rate1
        if kind is not None and size <= limits.get(kind, LARGEST_SUMMED):
            nodes.append(Node(kind, position, size, before, paths, INFO in own or paths == 1))
        else:
            visit(position, size // 2)
            visit(position + size // 2, size // 2)

    visit(0, code.n)
    spans = (1 << (a.position ^ b.position).bit_length() - 1 for a, b in pairwise(nodes))
    last = replace(nodes[-1], span=code.n, sorts=True)
    return *(replace(node, span=span) for node, span in zip(nodes, spans, strict=False)), last


def _kind(leaves: bytes) -> Kind | None:
    frozen, info, rest = bytes([FROZEN]), bytes([INFO]), len(leaves) - 1
    shapes = {
        bytes([PARITY]): Kind.PC,
        frozen + info * rest: Kind.SPC,
        frozen * rest + info: Kind.REP,
        info + info * rest: Kind.R1,
        frozen + frozen * rest: Kind.R0,
    }
    return shapes.get(leaves)
