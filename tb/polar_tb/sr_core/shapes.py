"""Every shape of node that the NPU takes, for tests and for coverage."""

from itertools import product

from polar_model.sr_core import program
from polar_model.sr_core.model import SrCore
from polar_model.sr_core.nodes import FROZEN_LEAVES, MAX_STAGE, Kind, Node
from polar_tb.seq_lib import Stimulus


def legal_shapes(s_max: int) -> list[Node]:
    """Return every kind, size, depth and choice of REP descendants, at position 0."""
    fields = product([0], range(MAX_STAGE + 1), Kind, range(4), range(8))
    return [node for node in map(Node._make, ((*f, 0) for f in fields)) if _legal(node, s_max)]


def fork_counts(shape: Node, model: SrCore) -> list[Node]:
    """Return `shape`, and the same with so many leaves shortened that it forks less, down to 0."""
    if shape.kind not in FROZEN_LEAVES:
        return [shape]
    first = shape.size - shape.source_size + FROZEN_LEAVES[shape.kind]
    fewer = range(shape.forks(model.limits))
    return [shape, *(shape._replace(shortened=(1 << shape.size) - (1 << first + n)) for n in fewer)]


def with_shortening(make: Stimulus, node: Node, s_max: int) -> Node:
    """Shorten some leaves, often so many that few forks or none are left."""
    for _ in range(8):
        tail = (1 << node.size) - (1 << make.below(node.size))
        few_left = (1 << node.size) - (1 << node.size - node.source_size)
        few_left &= -1 << node.size - node.source_size + make.below(6)
        choice = node._replace(shortened=make.pick((tail, few_left, tail & make.below(1 << 32))))
        if _legal(choice, s_max):
            return choice
    return node


def _legal(node: Node, s_max: int) -> bool:
    return program.is_legal(node, 64, s_max)
