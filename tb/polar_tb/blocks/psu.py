"""The PSU holds the encoding of each finished left subtree, for any tiling and any parents."""

import numpy as np

from polar_model.code import transform
from polar_model.crc import Bits
from polar_tb.blocks.bench import Bench, block_test, pack


@block_test
async def psu(bench: Bench) -> None:
    slots, n_max = bench.parameters["L"], bench.parameters["NMax"]
    await bench.reset("start_i", "commit_i")
    for log_n in [*range(5, n_max.bit_length())] * 3:
        n, leaves = 1 << log_n, np.zeros((slots, 1 << log_n), np.uint8)
        position = bench.make.pick((0, bench.make.below(n)))
        await bench.tick(start_i=1, commit_i=0, log_n_i=log_n)
        while position < n:
            fitting = [s for s in range(min(6, log_n)) if not position % (1 << s)]
            stage = bench.make.pick([*fitting, fitting[-1], fitting[-1]])
            end, parents = position + (1 << stage), bench.rng.integers(0, slots, slots)
            leaves = leaves[parents]
            leaves[:, position:end] = bench.rng.integers(0, 2, (slots, end - position))
            sums = sum(_word(path[position:end]) << 32 * slot for slot, path in enumerate(leaves))
            await bench.tick(
                start_i=0,
                commit_i=1,
                position_i=position,
                stage_i=stage,
                parent_i=pack(parents, slots.bit_length() - 1),
                sums_i=sums,
            )
            if bench.make.below(2):  # Without commit_i, nothing may change.
                await bench.tick(commit_i=0, sums_i=0, parent_i=0)
            expected = [_waiting(path, end % n) for path in leaves]
            case = f"N={n}, {1 << stage} leaves at {position}"
            bench.expect("stored_o", expected, bench.read("stored_o", slots), case)
            bench.count()
            position = end


def _word(leaves: Bits) -> int:
    return int.from_bytes(np.packbits(transform(leaves), bitorder="little").tobytes(), "little")


def _waiting(leaves: Bits, done: int) -> int:
    sizes = [1 << stage for stage in range(done.bit_length()) if done >> stage & 1]
    return sum(_word(leaves[done - done % (2 * size) :][:size]) << size for size in sizes)
