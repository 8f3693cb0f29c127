"""When things happen: the cycle count of an instruction list, from the paper's counting rules."""

from functools import lru_cache
from typing import NamedTuple

from polar_model.srlist.nodes import ForkLimits, Kind, Node

SCU_STAGES = 2
SCU_INPUTS = 128  # LLRs that the 64 processing elements of the first stage read in a cycle.


class Timing(NamedTuple):
    """Cycles by unit, and how long the frame needs the channel memory."""

    scu: int
    npu: int
    psu: int
    channel: int
    records: list[int]  # The cycle of each node's trace record, from the frame's start.

    @property
    def total(self) -> int:
        """All units in turn, and one cycle to choose the winner."""
        return self.scu + self.npu + self.psu + 1


def npu_cycles(node: Node, limits: ForkLimits) -> int:
    """Table II, except that an SR node with a single sequence has nothing to sort."""
    wagner = node.kind in (Kind.SPC, Kind.TYPE3)
    return 1 + (node.sequences > 1) + wagner + node.forks(limits)


def schedule(nodes: list[Node], n: int, limits: ForkLimits) -> Timing:
    """Count the cycles of one frame."""
    scu = npu = channel = 0
    records = []
    for index, node in enumerate(nodes):
        root_pass, passes, decoding = _node_cycles(node, n, index == 0, limits)
        if root_pass:
            channel = scu + npu + index + root_pass
        scu, npu = scu + passes, npu + decoding
        records.append(scu + npu + index + 2)
    return Timing(scu, npu, len(nodes), channel, records)


@lru_cache(maxsize=1 << 14)
def _node_cycles(node: Node, n: int, first: bool, limits: ForkLimits) -> tuple[int, int, int]:
    """Return the cycles of the pass from the root, if any, of all passes, and of the NPU."""
    stored = [1 << stage for stage in range(n.bit_length() - 1, node.stage, -SCU_STAGES)]
    if not first:
        # The lowest stored ancestor that the previous node shares is still in memory.
        shared = min(size for size in stored if node.position % size)
        stored = stored[stored.index(shared) :]
    passes = [max(1, size // SCU_INPUTS) for size in stored]
    return passes[0] * (stored[0] == n), sum(passes), npu_cycles(node, limits)
