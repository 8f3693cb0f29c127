"""The nodes that an instruction generator can make, and codes that hold them."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from polar_model.code import FROZEN, INFO, PARITY, SHORTENED, Check, PolarCode
from polar_model.crc import CRC24C
from polar_model.protocol import packets
from polar_model.sr_core.model import SrCore
from polar_model.sr_core.nodes import Kind, Node, match, max_sr_stage
from polar_model.tables import INPUT_INTERLEAVER
from polar_tb.seq_lib import Frame, Stimulus
from polar_tb.seq_lib.random_codes import any_llrs
from polar_tb.sr_core.covergroups import node_label
from polar_tb.sr_core.shapes import fork_counts, legal_shapes

_BLOCK = 32

Configure = Callable[[PolarCode], bytes]


def generated_nodes(core: SrCore) -> list[Node]:
    """Return each legal shape with each number of forks, if some leaves are cut into just that."""
    nodes = (node for shape in legal_shapes(core.s_max) for node in fork_counts(shape, core))
    found = (next((one for one in _variants(node) if _is_cut(one, core)), None) for node in nodes)
    return [node for node in found if node]


def generated_labels(core: SrCore) -> set[str]:
    return {node_label(node, node.forks(core.limits)) for node in generated_nodes(core)}


def _variants(node: Node) -> Iterator[Node]:
    """A shortened leaf in an R0 descendant can keep a node from being read as a simpler one."""
    yield node
    for leaf in range(node.size - node.source_size):
        if not node.reps >> (node.stage - (node.size - 1 - leaf).bit_length()) & 1:
            yield node._replace(shortened=node.shortened | 1 << leaf)


def _is_cut(node: Node, core: SrCore) -> bool:
    depth = (core.s_max.bit_length() - 1) * (node.stage <= max_sr_stage(core.s_max))
    return match(leaves_of(node), depth) == (node.kind, node.depth, node.reps)


def leaves_of(node: Node) -> bytes:
    if node.kind == Kind.PC:
        return bytes([PARITY])
    roles = [INFO if node.info >> j & 1 else FROZEN for j in range(node.size)]
    return bytes(SHORTENED if node.shortened >> j & 1 else role for j, role in enumerate(roles))


def node_shapes(make: Stimulus, core: SrCore, configure: Configure) -> Iterator[Frame]:
    """Yield frames with every node, in a list that is full and in one that is not."""
    nodes = generated_nodes(core)
    order, filling = make.rng.permutation(len(nodes)), [Node(0, 5, Kind.SPC), Node(0, 5, Kind.R1)]
    for start in range(0, len(nodes), 13):
        code = _code_with([*filling, *(nodes[i] for i in order[start:][:13])], 512)
        yield any_llrs(make, configure(code), 512)
    # With LLRs of full size, a REP node leaves a saturated metric in a list that is not yet full.
    by_forks = sorted(nodes, key=lambda node: (-node.forks(core.limits), node.stage))
    for node in {(node.kind, node.depth > 0): node for node in by_forks}.values():
        config = configure(_code_with([Node(0, 5, Kind.REP), node], 128))
        yield Frame(config, packets.pack_llrs(np.full(128, core.arithmetic.llr_max)))


def _code_with(first: Sequence[Node], n: int) -> PolarCode:
    """Start a block with each node. A parity-check bit beside it keeps it from growing.

    The CRC fails on all zeros, so that a decoder which can try again does.
    """
    filler = bytes([PARITY]) + bytes(_BLOCK)
    leaves = b"".join((leaves_of(node) + filler)[:_BLOCK] for node in first)
    leaves = (leaves + bytes([INFO]) * _BLOCK).ljust(n, bytes([FROZEN]))
    short = leaves.count(INFO) <= len(INPUT_INTERLEAVER)
    return PolarCode(leaves, Check(CRC24C, short, short))
