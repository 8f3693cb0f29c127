"""The design under test, its clock, and time counted in cycles."""

from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.handle import Immediate
from cocotb.simtime import get_sim_time

from polar_tb.verilator import PERIOD

dut: Any = cocotb.top


def start_clock() -> None:
    """Call it before time starts: an input's random power-up value could pass for a clock edge."""
    dut.clk_i.value = Immediate(0)
    Clock(dut.clk_i, PERIOD, "step", impl="gpi").start(start_high=False)


def cycle() -> int:
    """Return the number of the cycle that the current rising edge ends."""
    return int(get_sim_time("step")) // PERIOD
