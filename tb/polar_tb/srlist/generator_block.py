"""The generator gives the nodes of `decompose`, one a cycle, for 5G codes and for random leaves."""

from cocotb.triggers import ReadOnly

from polar_model import leaves_packet, ports
from polar_model.code import PolarCode
from polar_model.srlist.nodes import decompose
from polar_model.srlist.program import NODE, pack_node
from polar_tb.blocks.bench import Bench, block_test
from polar_tb.masks import random_code
from polar_tb.uvm.simulator import start_clock

_LAST = 1 << NODE.fields["reserved"][0]


@block_test
async def generator(bench: Bench) -> None:
    start_clock()
    await bench.tick(start_i=0, next_i=0)
    for _ in range(60):
        await _check(bench, bench.make.random_config().code)
        await _check(bench, random_code(bench.make, 32 << bench.make.below(6)))


async def _check(bench: Bench, code: PolarCode) -> None:
    blocks = ports.to_words(leaves_packet.leaf_beats(code.settled))
    busy = sum(bool(block >> 32 ^ block & 0xFFFFFFFF) << at for at, block in enumerate(blocks))
    nodes = decompose(code, bench.parameters["SMax"])

    async def tick(**inputs: int) -> int:
        """Stand in for the memory of leaves. Return the instruction of this cycle."""
        bench.drive(**inputs)
        await ReadOnly()
        [address], [instruction] = bench.read("block_o"), bench.read("instr_o")
        await bench.tick()
        bench.drive(leaves_i=blocks[address % len(blocks)])
        return instruction

    await tick(start_i=1, next_i=0, log_n_i=code.n.bit_length() - 1, busy_i=busy)
    for node in nodes:
        if not bench.make.below(8):
            await tick(start_i=0, next_i=0, busy_i=0)
        wanted = pack_node(node) | _LAST * (node is nodes[-1])
        bench.expect("instr_o", [wanted], [await tick(start_i=0, next_i=1)], str(node))
        bench.count()
