"""The partial rank-order sorter returns the smallest keys, each once, by the stated tie rule."""

from cocotb.triggers import Timer

from polar_model.kernels import survivors
from polar_tb.blocks.bench import Bench, block_test, pack


@block_test
async def sorter(bench: Bench) -> None:
    inputs, outputs, width = (bench.parameters[name] for name in ("X", "Y", "KeyW"))
    for _ in range(2000):
        spread = bench.make.pick((1, 2, 5, 1 << width))
        keys = bench.rng.integers(0, spread, inputs) + bench.make.below((1 << width) - spread + 1)
        if not bench.make.below(4):  # All the best in one half.
            keys.sort()
            keys = keys[:: bench.make.pick((1, -1))]
        bench.drive(en_i=1, key_i=pack(keys, width))
        await Timer(1, "ns")
        chosen, case = survivors(keys.astype(float), outputs), f"keys {keys.tolist()}"
        got = bench.read("key_o", outputs)
        bench.expect("sorted key_o", sorted(keys.tolist())[:outputs], sorted(got), case)
        bench.expect("index_o", chosen.tolist(), bench.read("index_o", outputs), case)
        bench.expect("key_o", keys[chosen].tolist(), got, case)
        bench.count()
