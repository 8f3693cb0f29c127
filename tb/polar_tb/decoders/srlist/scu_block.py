"""The SCU computes f and g over one or two stages, from every stage and with every turn."""

from itertools import product

import numpy as np
import pyuvm
from cocotb.triggers import Timer

from polar_model.decoding.kernels import f, g
from polar_model.util.arrays import Bits, Reals
from polar_tb.blocks.base import BlockTest, BlockVseq, pack


class ScuVseq(BlockVseq):
    async def body(self) -> None:
        n_max = self.parameters["NMax"]
        stages = range(1, n_max.bit_length())
        for stage, right, single, _ in product(stages, range(4), (0, 1), range(8)):
            if stage > 6 if single else stage == 1:
                continue  # Only a node ends a pass early, and it has 1 to 32 leaves.
            llrs, stored = self.llrs(1 << stage), self.make.bits(n_max)
            child = _child(llrs, right >> 1, stored, self.llr_max)
            expected = child if single else _child(child, right & 1, stored, self.llr_max)
            quarters = llrs.reshape(4, -1) if stage > 1 else np.repeat(llrs, 2).reshape(4, 1)
            for beat in range(max(1, len(llrs) // 128)):
                row, part = self.llrs(4, 32), quarters[:, 32 * beat :][:, :32]
                row[:, : part.shape[1]] = part
                self.drive(en_i=1, pass_i=stage << 6 | beat << 3 | right << 1 | single)
                self.drive(row_i=pack(self.signed(row), self.llr_bits), stored_i=pack(stored, 1))
                await Timer(1, "ns")
                want = self.signed(np.pad(expected[32 * beat :], (0, 32))[:32])
                case = f"stage {stage}, beat {beat}, turns {right:02b}, single {single}"
                self.expect("llr_o", want, self.read("llr_o", 32), case)
                self.count()


@pyuvm.test()
class ScuTest(BlockTest):
    vseq = ScuVseq


def _child(llrs: Reals, right: int, stored: Bits, llr_max: float) -> Reals:
    half = len(llrs) // 2
    operands = zip(llrs[:half], llrs[half:], stored[half:].tolist(), strict=False)
    return np.array([g(a, b, bit, float(llr_max)) if right else f(a, b) for a, b, bit in operands])
