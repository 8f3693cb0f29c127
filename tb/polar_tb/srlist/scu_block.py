"""The SCU computes f and g over one or two stages, from every stage and with every turn."""

from itertools import product

import numpy as np
from cocotb.triggers import Timer

from polar_model.arithmetic import Reals
from polar_model.crc import Bits
from polar_model.kernels import f, g
from polar_tb.blocks.bench import Bench, block_test, pack


@block_test
async def scu(bench: Bench) -> None:
    n_max = bench.parameters["NMax"]
    for stage, right, single, _ in product(
        range(1, n_max.bit_length()), range(4), (0, 1), range(8)
    ):
        if stage > 6 if single else stage == 1:
            continue  # Only a node ends a pass early, and it has 1 to 32 leaves.
        llrs, stored = bench.llrs(1 << stage), bench.make.bits(n_max)
        child = _child(llrs, right >> 1, stored, bench.llr_max)
        expected = child if single else _child(child, right & 1, stored, bench.llr_max)
        quarters = llrs.reshape(4, -1) if stage > 1 else np.repeat(llrs, 2).reshape(4, 1)
        for beat in range(max(1, len(llrs) // 128)):
            row, part = bench.llrs(4, 32), quarters[:, 32 * beat :][:, :32]
            row[:, : part.shape[1]] = part
            bench.drive(
                en_i=1,
                pass_i=stage << 6 | beat << 3 | right << 1 | single,
                row_i=pack(bench.signed(row), bench.llr_bits),
                stored_i=pack(stored, 1),
            )
            await Timer(1, "ns")
            want = bench.signed(np.pad(expected[32 * beat :], (0, 32))[:32])
            case = f"stage {stage}, beat {beat}, turns {right:02b}, single {single}"
            bench.expect("llr_o", want, bench.read("llr_o", 32), case)
            bench.count()


def _child(llrs: Reals, right: int, stored: Bits, llr_max: float) -> Reals:
    half = len(llrs) // 2
    operands = zip(llrs[:half], llrs[half:], stored[half:].tolist(), strict=False)
    return np.array([g(a, b, bit, float(llr_max)) if right else f(a, b) for a, b, bit in operands])
