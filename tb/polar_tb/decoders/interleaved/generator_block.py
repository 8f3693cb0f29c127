"""The generator gives the nodes of `decompose`, one a cycle, for 5G codes and for random leaves."""

import pyuvm
from cocotb.triggers import ReadOnly

from polar_model.code import PolarCode
from polar_model.protocol import leaves_packet, packets
from polar_model.sr_core.nodes import decompose
from polar_model.sr_core.program import NODE, pack_node
from polar_tb.blocks.base import BlockTest, BlockVseq
from polar_tb.seq_lib.random_codes import random_code
from polar_tb.uvm.simulator import start_clock

_LAST = 8 << NODE.fields["reserved"][0]  # Above the three bits of a fork budget.


class GeneratorVseq(BlockVseq):
    async def body(self) -> None:
        start_clock(self.dut.clk_i)
        await self.tick(start_i=0, next_i=0)
        for _ in range(60):
            await _check(self, self.make.random_config().code)
            await _check(self, random_code(self.make, 32 << self.make.below(6)))


@pyuvm.test()
class GeneratorTest(BlockTest):
    vseq = GeneratorVseq


async def _check(seq: BlockVseq, code: PolarCode) -> None:
    blocks = packets.to_words(leaves_packet.leaf_beats(code.settled))
    busy = sum(bool(block >> 32 ^ block & 0xFFFFFFFF) << at for at, block in enumerate(blocks))
    nodes = decompose(code, seq.parameters["SMax"])

    async def tick(**inputs: int) -> int:
        """Stand in for the memory of leaves. Return the instruction of this cycle."""
        seq.drive(**inputs)
        await ReadOnly()
        [instruction] = seq.read("instr_o")
        await seq.tick()
        seq.drive(leaves_i=blocks[seq.read("block_o")[0] % len(blocks)])
        return instruction

    await tick(start_i=1, next_i=0, log_n_i=code.n.bit_length() - 1, busy_i=busy)
    for node in nodes:
        if not seq.make.below(8):
            await tick(start_i=0, next_i=0, busy_i=0)
        wanted = pack_node(node) | _LAST * (node is nodes[-1])
        seq.expect("instr_o", [wanted], [await tick(start_i=0, next_i=1)], str(node))
        seq.count()
