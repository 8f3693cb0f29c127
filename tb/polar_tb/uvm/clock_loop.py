"""The yardstick for the pyuvm environment: cocotb's clock, and a loop that wakes at each edge.

The job's number of frames is taken as the number of cycles. If it has vectors, the loop offers
their beats, since a design that is idle costs the simulator little. It looks at no result.
"""

import os
from collections import deque
from collections.abc import Iterable
from typing import Any

import cocotb
from cocotb.triggers import RisingEdge

from polar_tb.core.frame import Frame
from polar_tb.core.outcome import Outcome
from polar_tb.dut.job import JOB_VARIABLE, Job
from polar_tb.dut.test_steps import steps_of
from polar_tb.uvm.agents.axis.item import AxisItem
from polar_tb.uvm.simulator import cycle, start_clock


class _Feed:
    def __init__(self, dut: Any, name: str, packets: Iterable[bytes]) -> None:
        self.valid, self.data, self.last = (
            dut[f"{name}_t{s}_i"] for s in ("valid", "data", "last")
        )
        self.ready, self.valid.value, item = dut[f"{name}_tready_o"], 0, AxisItem("packet")
        self.beats: deque[tuple[int, bool]] = deque()
        for item.data in packets:
            self.beats += item.beats(len(self.data) // 8)

    def offer(self) -> bool:
        self.valid.value = more = bool(self.beats)
        if more:
            self.data.value, self.last.value = self.beats.popleft()
        return more


@cocotb.test()
async def clock_loop(dut: Any) -> None:
    job, edge = Job.from_json(os.environ[JOB_VARIABLE]), RisingEdge(dut.clk_i)
    steps = steps_of(job, job.dut.model) if job.options.vectors else ()
    frames = [step for step in steps if isinstance(step, Frame)]
    feeds = [
        _Feed(dut, "cfg", (frame.config for frame in frames)),
        _Feed(dut, "llr", (frame.llrs for frame in frames)),
    ]
    dut.rst_ni.value, dut.res_tready_i.value = 0, 1
    start_clock(dut.clk_i)
    await edge
    dut.rst_ni.value, feeds = 1, [feed for feed in feeds if feed.offer()]
    for _ in range(job.options.frames or 0):
        await edge
        if feeds:
            feeds = [feed for feed in feeds if not feed.ready.value or feed.offer()]
    assert not feeds, "the design has not taken its frames"
    Outcome(True, frame_ends=[cycle()]).save(job.outcome_file)
