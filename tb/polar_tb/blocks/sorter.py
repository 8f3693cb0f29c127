"""The partial rank-order sorter returns the smallest keys, each once, by the stated tie rule."""

import pyuvm
from cocotb.triggers import Timer

from polar_model.decoding.kernels import survivors
from polar_tb.blocks.base import BlockTest, BlockVseq, pack


class SorterVseq(BlockVseq):
    async def body(self) -> None:
        inputs, outputs, width = (self.parameters[name] for name in ("X", "Y", "KeyW"))
        for _ in range(2000):
            spread = self.make.pick((1, 2, 5, 1 << width))
            keys = self.rng.integers(0, spread, inputs) + self.make.below((1 << width) - spread + 1)
            if not self.make.below(4):  # All the best in one half.
                keys.sort()
                keys = keys[:: self.make.pick((1, -1))]
            self.drive(en_i=1, key_i=pack(keys, width))
            await Timer(1, "ns")
            chosen, case = survivors(keys.astype(float), outputs), f"keys {keys.tolist()}"
            got = self.read("key_o", outputs)
            self.expect("sorted key_o", sorted(keys.tolist())[:outputs], sorted(got), case)
            self.expect("index_o", chosen.tolist(), self.read("index_o", outputs), case)
            self.expect("key_o", keys[chosen].tolist(), got, case)
            self.count()


@pyuvm.test()
class SorterTest(BlockTest):
    vseq = SorterVseq
