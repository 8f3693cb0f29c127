"""The PSU holds the encoding of each finished left subtree, for any tiling and any parents."""

import numpy as np
import pyuvm

from polar_model.code import transform
from polar_model.util.arrays import Bits
from polar_tb.blocks.base import BlockTest, BlockVseq, pack


class PsuVseq(BlockVseq):
    async def body(self) -> None:
        slots, n_max = self.parameters["L"], self.parameters["NMax"]
        await self.power_up("start_i", "commit_i")
        for log_n in [*range(5, n_max.bit_length())] * 3:
            n, leaves = 1 << log_n, np.zeros((slots, 1 << log_n), np.uint8)
            position = self.make.pick((0, self.make.below(n)))
            await self.tick(start_i=1, commit_i=0, log_n_i=log_n)
            while position < n:
                fitting = [s for s in range(min(6, log_n)) if not position % (1 << s)]
                stage = self.make.pick([*fitting, fitting[-1], fitting[-1]])
                end, parents = position + (1 << stage), self.rng.integers(0, slots, slots)
                leaves = leaves[parents]
                leaves[:, position:end] = self.rng.integers(0, 2, (slots, end - position))
                sums = pack([_word(path[position:end]) for path in leaves], 32)
                self.drive(start_i=0, commit_i=1, position_i=position, stage_i=stage)
                await self.tick(parent_i=pack(parents, slots.bit_length() - 1), sums_i=sums)
                if self.make.below(2):  # Without commit_i, nothing may change.
                    await self.tick(commit_i=0, sums_i=0, parent_i=0)
                expected = [_waiting(path, end % n) for path in leaves]
                case = f"N={n}, {1 << stage} leaves at {position}"
                self.expect("stored_o", expected, self.read("stored_o", slots), case)
                self.count()
                position = end


@pyuvm.test()
class PsuTest(BlockTest):
    vseq = PsuVseq


def _word(leaves: Bits) -> int:
    return int.from_bytes(np.packbits(transform(leaves), bitorder="little").tobytes(), "little")


def _waiting(leaves: Bits, done: int) -> int:
    sizes = [1 << stage for stage in range(done.bit_length()) if done >> stage & 1]
    return sum(_word(leaves[done - done % (2 * size) :][:size]) << size for size in sizes)
