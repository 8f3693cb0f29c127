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

from polar_tb.job import JOB_VARIABLE, Job
from polar_tb.outcome import Outcome
from polar_tb.playing import steps_of
from polar_tb.transfer import Transfer
from polar_tb.uvm.agents import Port
from polar_tb.uvm.simulator import cycle, start_clock


class _Feed:
    def __init__(self, name: str, packets: Iterable[bytes]) -> None:
        self.port = Port(name, into_decoder=True)
        self.beats = deque(beat for packet in packets for beat in self.port.beats(packet))
        self.port.tvalid.value = 0

    def offer(self) -> bool:
        self.port.tvalid.value = more = bool(self.beats)
        if more:
            self.port.tdata.value, self.port.tlast.value = self.beats.popleft()
        return more


@cocotb.test()
async def clock_loop(dut: Any) -> None:
    job, edge = Job.from_json(os.environ[JOB_VARIABLE]), RisingEdge(dut.clk_i)
    steps = steps_of(job, job.top.model(job.settings)) if job.options.vectors else ()
    frames = [step for step in steps if isinstance(step, Transfer)]
    feeds = [
        _Feed("cfg", (frame.config for frame in frames)),
        _Feed("llr", (frame.llrs for frame in frames)),
    ]
    dut.rst_ni.value, dut.res_tready_i.value = 0, 1
    start_clock()
    await edge
    dut.rst_ni.value, feeds = 1, [feed for feed in feeds if feed.offer()]
    for _ in range(job.options.frames or 0):
        await edge
        if feeds:
            feeds = [feed for feed in feeds if not feed.port.tready.value or feed.offer()]
    assert not feeds, "the design has not taken its frames"
    Outcome(True, frame_ends=[cycle()]).save(job.outcome_file)
