"""What every block test needs: its job, packed ports, and checks that end up in the outcome."""

import os
from collections.abc import Awaitable, Callable, Sequence
from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import FallingEdge
from numpy.typing import ArrayLike

from polar_model.arithmetic import Reals
from polar_tb.job import JOB_VARIABLE, Job
from polar_tb.outcome import Failure, Mismatch, Outcome
from polar_tb.stimulus import Stimulus
from polar_tb.uvm.simulator import cycle, start_clock


class Bench:
    """Inputs change, and outputs are read, at the falling edge."""

    def __init__(self, job: Job) -> None:
        self.dut: Any = cocotb.top
        self.job, self.parameters = job, job.design.parameters
        self.model: Any = job.top.model(job.settings)
        self.make = Stimulus(self.model, job.seed, job.test)
        self.rng = self.make.rng
        self.outcome = Outcome()
        self.llr_max = int(self.model.arithmetic.llr_max)
        self.llr_bits = self.llr_max.bit_length() + 1

    async def reset(self, *idle: str) -> None:
        """Start the clock and reset, with the inputs named in `idle` low."""
        self.drive(rst_ni=0, **dict.fromkeys(idle, 0))
        start_clock()
        await self.tick()
        await self.tick(rst_ni=0)
        self.drive(rst_ni=1)

    def drive(self, **inputs: int) -> None:
        for name, value in inputs.items():
            getattr(self.dut, name).value = value

    async def tick(self, **inputs: int) -> None:
        self.drive(**inputs)
        await FallingEdge(self.dut.clk_i)

    def read(self, name: str, count: int = 1) -> list[int]:
        """Return an output as `count` equal fields, the lowest first."""
        signal = getattr(self.dut, name)
        word, width = int(signal.value), len(signal) // count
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
        self.outcome.tally.block_vectors += 1
        self.job.heartbeat()


def pack(values: ArrayLike, width: int) -> int:
    """Join equal fields, the first lowest."""
    return sum(int(value) << index * width for index, value in enumerate(np.ravel(values)))


def block_test(body: Callable[[Bench], Awaitable[None]]) -> Any:
    """Make `body` the cocotb test of its module."""

    async def test(dut: Any) -> None:
        job = Job.from_json(os.environ[JOB_VARIABLE])
        bench = Bench(job)
        try:
            await body(bench)
            bench.outcome.finished = True
        except Mismatch as mismatch:
            bench.outcome.failures.append(mismatch.failure)
            raise
        finally:
            bench.outcome.save(job.outcome_file)

    return cocotb.test(name=body.__name__)(test)
