"""The instruction list as a configuration packet, and the rules that make one legal."""

from functools import lru_cache

from polar_model.ports import Header, Layout, Refused, Status, from_words, to_words
from polar_model.srlist.nodes import FROZEN_LEAVES, MAX_STAGE, Kind, Node, max_sr_stage

NODE = Layout(shortened=32, position=10, stage=3, kind=3, depth=2, reps=3, reserved=11)


def pack(header: Header, nodes: list[Node]) -> bytes:
    return from_words([header.pack(), *map(pack_node, nodes)])


@lru_cache(maxsize=1 << 14)
def pack_node(node: Node) -> int:
    return NODE.pack(**node._asdict())


def unpack(packet: bytes, n_max: int, s_max: int, max_nodes: int) -> tuple[Header, list[Node]]:
    """Read a configuration packet. Raise `Refused` for its first fault."""
    first, *words = to_words(packet)
    header = Header.unpack(first, n_max)
    nodes: list[Node] = []
    info_bits, end, n = 0, None, header.n
    for word in words[:max_nodes]:
        node, node_bits, start, stop = _unpack_node(word, n, s_max)
        if end != start and end is not None:
            raise Refused(Status.BAD_ORDER)
        nodes.append(node)
        info_bits, end = info_bits + node_bits, stop
    if len(words) > max_nodes:
        raise Refused(Status.TOO_LONG)
    if info_bits != header.k:
        raise Refused(Status.BAD_COUNT)
    return header, nodes


@lru_cache(maxsize=1 << 14)
def _unpack_node(word: int, n: int, s_max: int) -> tuple[Node, int, int, int]:
    """Return the node, its information bits, its first leaf and the leaf after its last."""
    bits = NODE.unpack(word)
    kind = bits.pop("kind")
    if bits.pop("reserved") or kind > max(Kind):
        raise Refused(Status.BAD_NODE)
    node = Node(kind=Kind(kind), **bits)
    if not is_legal(node, n, s_max):
        raise Refused(Status.BAD_NODE)
    return node, node.info.bit_count(), node.position, node.position + node.size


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
