"""The nodes that an instruction generator can make, and codes that hold them."""

from collections.abc import Iterator, Sequence

from polar_model.code import FROZEN, INFO, PARITY, SHORTENED, PolarCode
from polar_model.srlist.model import SrList
from polar_model.srlist.nodes import Kind, Node, match, max_sr_stage
from polar_tb.srlist.scenarios import fork_counts, legal_shapes

_BLOCK = 32


def generated_nodes(core: SrList) -> list[Node]:
    """Return each legal shape with each number of forks, if some leaves are cut into just that."""
    nodes = (node for shape in legal_shapes(core.s_max) for node in fork_counts(shape, core))
    found = (next((one for one in _variants(node) if _is_cut(one, core)), None) for node in nodes)
    return [node for node in found if node]


def _variants(node: Node) -> Iterator[Node]:
    """A shortened leaf in an R0 descendant can keep a node from being read as a simpler one."""
    yield node
    for leaf in range(node.size - node.source_size):
        if not node.reps >> (node.stage - (node.size - 1 - leaf).bit_length()) & 1:
            yield node._replace(shortened=node.shortened | 1 << leaf)


def _is_cut(node: Node, core: SrList) -> bool:
    depth = (core.s_max.bit_length() - 1) * (node.stage <= max_sr_stage(core.s_max))
    return match(leaves_of(node), depth) == (node.kind, node.depth, node.reps)


def leaves_of(node: Node) -> bytes:
    if node.kind == Kind.PC:
        return bytes([PARITY])
    return bytes(
        SHORTENED if node.shortened >> j & 1 else INFO if node.info >> j & 1 else FROZEN
        for j in range(node.size)
    )


def code_with(first: Sequence[Node], n: int) -> PolarCode:
    """Start a block with each node. A parity-check bit beside it keeps it from growing."""
    filler = bytes([PARITY]) + bytes(_BLOCK)
    leaves = b"".join((leaves_of(node) + filler)[:_BLOCK] for node in first)
    return PolarCode((leaves + bytes([INFO])).ljust(n, bytes([FROZEN])))
