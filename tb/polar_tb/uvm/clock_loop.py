"""The yardstick for the pyuvm environment: cocotb's clock, and a loop that wakes at each edge.

The design gets no frame. The job's number of frames is taken as the number of cycles.
"""

import os
from typing import Any

import cocotb
from cocotb.triggers import RisingEdge

from polar_tb.job import JOB_VARIABLE, Job
from polar_tb.outcome import Outcome
from polar_tb.uvm.simulator import cycle, start_clock


@cocotb.test()
async def clock_loop(dut: Any) -> None:
    job, edge = Job.from_json(os.environ[JOB_VARIABLE]), RisingEdge(dut.clk_i)
    dut.rst_ni.value = dut.cfg_tvalid_i.value = dut.llr_tvalid_i.value = 0
    start_clock()
    await edge
    dut.rst_ni.value = 1
    for _ in range(job.options.frames or 0):
        await edge
    Outcome(True, frame_ends=[cycle()]).save(job.outcome_file)
