"""The NPU decodes every shape of node like the model and in its time, from any list of metrics."""

import numpy as np
from cocotb.triggers import ReadOnly

from polar_model.arithmetic import Reals
from polar_model.kernels import DEAD
from polar_model.srlist.nodes import MAX_SIZE, Kind, Node
from polar_model.srlist.npu import decode_node
from polar_model.srlist.program import pack_node
from polar_model.srlist.timing import npu_cycles
from polar_tb.blocks.bench import Bench, block_test, pack
from polar_tb.srlist.shapes import legal_shapes, with_shortening


@block_test
async def npu(bench: Bench) -> None:
    await bench.reset("load_i", "run_i", "stop_i", "drop_i", "commit_i")
    for shape in legal_shapes(bench.model.s_max) * 6:
        await _check(bench, shape)
        await _check(bench, with_shortening(bench.make, shape, bench.model.s_max))


async def _check(bench: Bench, node: Node) -> None:
    model, slots = bench.model, bench.model.list_size
    rules = model.arithmetic
    llrs, metric = bench.llrs(slots, node.size), _metrics(bench)
    parity = bench.make.bits(slots)
    await bench.tick(
        node_i=pack_node(node),
        load_i=1,
        commit_i=0,
        llr_i=pack(bench.signed(np.pad(llrs, ((0, 0), (0, MAX_SIZE - node.size)))), bench.llr_bits),
        cyclic_i=pack(parity + 2 * bench.rng.integers(0, 16, slots), 5),
    )
    paths, cycles = await _run(bench, _paths(metric, rules.pm_max))

    llrs[:, [j for j in range(node.size) if node.shortened >> j & 1]] = rules.llr_max
    known = parity.astype(np.int64) * (node.kind == Kind.PC)
    shape = int(node.kind), node.depth, node.reps, node.shortened, node.forks(model.limits)
    parent, metric, sums = decode_node(
        llrs, metric, known, *shape, model.s_max, rules.llr_max, rules.pm_max
    )
    due = npu_cycles(int(node.kind), node.reps, node.forks(model.limits))
    bench.expect("cycles", [due], [cycles], str(node))
    bench.expect("path_o", _paths(metric, rules.pm_max), paths, str(node))
    for name, expected in ("parent_o", parent), ("sums_o", sums):
        got = bench.read(name, slots)
        live = [int(expected[i]) if metric[i] != DEAD else got[i] for i in range(slots)]
        bench.expect(name, live, got, str(node))
    bench.count()


async def _run(bench: Bench, paths: list[int]) -> tuple[list[int], int]:
    """Stand in for the PM memory until the NPU is done. Return the metrics and the cycles."""
    width, cycles, done = len(bench.dut.path_i) // len(paths), 0, False
    while not done and cycles < 32:
        bench.drive(load_i=0, run_i=1, path_i=pack(paths, width))
        await ReadOnly()
        if bench.dut.path_write_o.value:
            paths = bench.read("path_o", len(paths))
        cycles, done = cycles + 1, bool(bench.read("need_o")[0] & 1)
        await bench.tick()
    await bench.tick(run_i=0, commit_i=1)
    return paths, cycles


def _metrics(bench: Bench) -> Reals:
    """Draw tied, spread or nearly saturated metrics, with some slots dead."""
    slots, top = bench.model.list_size, int(bench.model.arithmetic.pm_max)
    low, high = bench.make.pick(((0, 1), (0, top // 8), (0, top), (top - 3, top)))
    metric: Reals = bench.rng.integers(low, high + 1, slots).astype(float)
    metric[bench.rng.permutation(slots)[: bench.make.pick((0, bench.make.below(slots)))]] = DEAD
    return metric


def _paths(metric: Reals, pm_max: float) -> list[int]:
    return [int(2 * pm_max + 1 if value == DEAD else value) for value in metric]
