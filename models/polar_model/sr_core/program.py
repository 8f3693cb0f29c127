"""The instruction list as a configuration packet, and the rules that make one legal."""

from collections.abc import Callable
from functools import cache, lru_cache

import numpy as np

from polar_model.protocol.packets import Header, Layout, Refused, Status, from_words, to_words
from polar_model.sr_core.nodes import FROZEN_LEAVES, MAX_STAGE, ForkLimits, Kind, Node, max_sr_stage
from polar_model.util.arrays import Indices
from polar_model.util.jit import jit

NODE = Layout(shortened=32, position=10, stage=3, kind=3, depth=2, reps=3, reserved=11)
MAX_BUDGET = 6  # A fast build reads `reserved` as 1 more than a G-PC node's most forks, if not 0.
_COLUMNS = 8
_BAD_NODE, _BAD_ORDER = int(Status.BAD_NODE), int(Status.BAD_ORDER)


def pack(header: Header, nodes: list[Node]) -> bytes:
    return from_words([header.pack(), *map(pack_node, nodes)])


@lru_cache(maxsize=1 << 14)
def pack_node(node: Node, budget: int | None = None) -> int:
    return NODE.pack(**node._asdict(), reserved=0 if budget is None else budget + 1)


@lru_cache(maxsize=1 << 14)
def row(node: Node, limits: ForkLimits, budget: int | None = None) -> bytes:
    """Return the node's row in a program of `tree.walk`."""
    forks = node.forks(limits if budget is None else (budget, budget, budget))
    return np.array([*node, node.info, forks], np.int64).tobytes()


def unpack(
    packet: bytes, n_max: int, s_max: int, max_nodes: int, limits: ForkLimits, fast: bool = False
) -> tuple[Header, Indices]:
    """Return a packet's header and its program. Raise `Refused` for its first fault."""
    first, *words = to_words(packet)
    header = Header.unpack(first, n_max)
    data = b"".join(map(_reader(header.n, s_max, limits, fast), words[:max_nodes]))
    rows = np.frombuffer(data, np.int64).reshape(-1, _COLUMNS)
    fault, info_bits = _scan(rows)
    if fault:
        raise Refused(Status(fault))
    if len(words) > max_nodes:
        raise Refused(Status.TOO_LONG)
    if info_bits != header.k:
        raise Refused(Status.BAD_COUNT)
    return header, rows


@cache
def _reader(n: int, s_max: int, limits: ForkLimits, fast: bool) -> Callable[[int], bytes]:
    """An illegal node gives a row of -1."""

    @lru_cache(maxsize=1 << 14)
    def read(word: int) -> bytes:
        bits = NODE.unpack(word)
        kind, spare = bits.pop("kind"), bits.pop("reserved")
        known = kind <= Kind.PC and spare <= (MAX_BUDGET + 1) * (fast and kind in FROZEN_LEAVES)
        if known and is_legal(node := Node(kind=Kind(kind), **bits), n, s_max):
            return row(node, limits, spare - 1 if spare else None)
        return np.full(_COLUMNS, -1, np.int64).tobytes()

    return read


@jit
def _scan(rows: Indices) -> tuple[int, int]:
    """Return the first node's fault, or 0, and the number of information bits."""
    end, info_bits = -1, 0
    for position, stage, _, _, _, _, info, _ in rows:
        if position < 0 or end not in (-1, position):
            return _BAD_NODE if position < 0 else _BAD_ORDER, 0
        end = position + (1 << stage)
        for leaf in range(32):
            info_bits += info >> leaf & 1
    return 0, info_bits


def is_legal(node: Node, n: int, s_max: int) -> bool:
    """Tell whether `node` is a subtree of a code of length `n` that the NPU can decode."""
    if node.stage > MAX_STAGE or node.size >= n or node.position % node.size or node.position >= n:
        return False
    if node.shortened >> node.size or node.reps >> node.depth:
        return False
    if node.kind not in FROZEN_LEAVES:
        if node.depth or (node.shortened and node.kind != Kind.R0):
            return False
        return node.kind != Kind.PC or node.stage == 0
    if 1 << node.depth > min(s_max, node.size) or (node.depth and node.stage > max_sr_stage(s_max)):
        return False
    frozen = FROZEN_LEAVES[node.kind]
    source_shortened = node.shortened >> node.size - node.source_size
    return frozen < node.source_size and not source_shortened % (1 << frozen)
