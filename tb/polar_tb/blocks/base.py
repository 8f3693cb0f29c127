"""The bases of block tests, with packed ports and checks that end up in the outcome."""

from collections.abc import Sequence

import numpy as np
from cocotb.triggers import FallingEdge
from numpy.typing import ArrayLike

from polar_model.util.arrays import Reals
from polar_tb.core.outcome import Failure, Mismatch
from polar_tb.uvm import BaseTest, BaseVseq
from polar_tb.uvm.env import BaseEnv
from polar_tb.uvm.simulator import cycle, start_clock, value


class BlockVseq(BaseVseq):
    """It drives the pins itself. Inputs change, and outputs are read, at the falling edge."""

    async def pre_body(self) -> None:
        self.parameters, self.rng = self.cfg.job.build_config.parameters, self.make.rng
        self.model = self.cfg.model
        self.llr_max = int(self.model.arithmetic.llr_max)
        self.llr_bits = self.llr_max.bit_length() + 1

    async def power_up(self, *idle: str) -> None:
        """Start the clock and reset, with the inputs named in `idle` low."""
        self.drive(rst_ni=0, **dict.fromkeys(idle, 0))
        start_clock(self.dut.clk_i)
        await self.tick()
        await self.tick(rst_ni=0)
        self.drive(rst_ni=1)

    def drive(self, **inputs: int) -> None:
        for name, level in inputs.items():
            getattr(self.dut, name).value = level

    async def tick(self, **inputs: int) -> None:
        self.drive(**inputs)
        await FallingEdge(self.dut.clk_i)

    def read(self, name: str, count: int = 1) -> list[int]:
        """Return an output or a probe as `count` equal fields, the lowest first."""
        is_inner = name in self.cfg.probes or "." in name
        signal = self.probe(name) if is_inner else getattr(self.dut, name)
        word, width = value(signal), len(signal) // count
        return [word >> index * width & (1 << width) - 1 for index in range(count)]

    def llrs(self, *shape: int) -> Reals:
        """Draw LLRs from a narrow range, with many ties, or from a wide one that saturates."""
        spread = self.make.pick((1, 3, self.llr_max, 2 * self.llr_max))
        drawn: Reals = self.rng.integers(-spread, spread + 1, shape).astype(float)
        return drawn.clip(-self.llr_max, self.llr_max)

    def signed(self, llrs: ArrayLike) -> list[int]:
        """Return LLRs in sign-magnitude form."""
        values = np.ravel(llrs).astype(int)
        words: list[int] = (np.abs(values) | (values < 0) << self.llr_bits - 1).tolist()
        return words

    def expect(self, field: str, expected: Sequence[int], got: Sequence[int], case: str) -> None:
        for index, (want, seen) in enumerate(zip(expected, got, strict=True)):
            if want != seen:
                name = f"{case}: {field}"
                raise Mismatch(Failure(name, hex(want), hex(seen), element=index, cycle=cycle()))

    def count(self) -> None:
        self.cfg.outcome.tally.block_vectors += 1
        self.cfg.job.heartbeat()


def pack(values: ArrayLike, width: int) -> int:
    """Join equal fields, the first lowest."""
    return sum(int(one) << index * width for index, one in enumerate(np.ravel(values)))


class BlockTest(BaseTest):
    env_type = BaseEnv
