"""The NPU decodes every shape of node like the model and in its time, from any list of metrics."""

import numpy as np
import pyuvm
from cocotb.triggers import ReadOnly

from polar_model.decoding.kernels import DEAD
from polar_model.sr_core.nodes import MAX_SIZE, Kind, Node
from polar_model.sr_core.npu import decode_node
from polar_model.sr_core.program import pack_node
from polar_model.sr_core.timing import npu_cycles
from polar_model.util.arrays import Reals
from polar_tb.blocks.base import BlockTest, BlockVseq, pack
from polar_tb.sr_core.shapes import legal_shapes, with_shortening


class NpuVseq(BlockVseq):
    async def body(self) -> None:
        await self.power_up("load_i", "run_i", "stop_i", "drop_i", "commit_i")
        for shape in legal_shapes(self.model.s_max) * 6:
            await _check(self, shape)
            await _check(self, with_shortening(self.make, shape, self.model.s_max))


@pyuvm.test()
class NpuTest(BlockTest):
    vseq = NpuVseq


async def _check(seq: BlockVseq, node: Node) -> None:
    model, slots = seq.model, seq.model.list_size
    rules = model.arithmetic
    llrs, metric = seq.llrs(slots, node.size), _metrics(seq)
    parity = seq.make.bits(slots)
    seq.drive(node_i=pack_node(node), load_i=1, commit_i=0)
    padded = np.pad(llrs, ((0, 0), (0, MAX_SIZE - node.size)))
    cyclic = parity + 2 * seq.rng.integers(0, 16, slots)
    await seq.tick(llr_i=pack(seq.signed(padded), seq.llr_bits), cyclic_i=pack(cyclic, 5))
    paths, cycles = await _run(seq, _paths(metric, rules.pm_max))

    llrs[:, [j for j in range(node.size) if node.shortened >> j & 1]] = rules.llr_max
    known = parity.astype(np.int64) * (node.kind == Kind.PC)
    shape = int(node.kind), node.depth, node.reps, node.shortened, node.forks(model.limits)
    limits = model.s_max, rules.llr_max, rules.pm_max
    parent, metric, sums = decode_node(llrs, metric, known, *shape, *limits)
    due = npu_cycles(int(node.kind), node.reps, node.forks(model.limits))
    seq.expect("cycles", [due], [cycles], str(node))
    seq.expect("path_o", _paths(metric, rules.pm_max), paths, str(node))
    for name, expected in ("parent_o", parent), ("sums_o", sums):
        got = seq.read(name, slots)
        live = [int(expected[i]) if metric[i] != DEAD else got[i] for i in range(slots)]
        seq.expect(name, live, got, str(node))
    seq.count()


async def _run(seq: BlockVseq, paths: list[int]) -> tuple[list[int], int]:
    """Stand in for the PM memory until the NPU is done. Return the metrics and the cycles."""
    width, cycles, done = len(seq.dut.path_i) // len(paths), 0, False
    while not done and cycles < 32:
        seq.drive(load_i=0, run_i=1, path_i=pack(paths, width))
        await ReadOnly()
        if seq.dut.path_write_o.value:
            paths = seq.read("path_o", len(paths))
        cycles, done = cycles + 1, bool(seq.read("need_o")[0] & 1)
        await seq.tick()
    await seq.tick(run_i=0, commit_i=1)
    return paths, cycles


def _metrics(seq: BlockVseq) -> Reals:
    """Draw tied, spread or nearly saturated metrics, with some slots dead."""
    slots, top = seq.model.list_size, int(seq.model.arithmetic.pm_max)
    low, high = seq.make.pick(((0, 1), (0, top // 8), (0, top), (top - 3, top)))
    metric: Reals = seq.rng.integers(low, high + 1, slots).astype(float)
    metric[seq.rng.permutation(slots)[: seq.make.pick((0, seq.make.below(slots)))]] = DEAD
    return metric


def _paths(metric: Reals, pm_max: float) -> list[int]:
    return [int(2 * pm_max + 1 if value == DEAD else value) for value in metric]
