"""The design under test, its clock, and time counted in cycles."""

from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.simtime import get_sim_time

from polar_tb.verilator import PERIOD

dut: Any = cocotb.top


def start_clock() -> None:
    Clock(dut.clk_i, PERIOD, "step", impl="gpi").start(start_high=False)


def cycle() -> int:
    """Return the number of the cycle that the current rising edge ends."""
    return int(get_sim_time("step")) // PERIOD
