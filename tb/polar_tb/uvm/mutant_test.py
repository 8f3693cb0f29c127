"""The decoder's test on a build whose mutants have switches.

With no mutant in the job, it also records every cycle's inputs on a tape, for `replay.cpp`. With
some, the simulator forks for each before time starts, so that Python is loaded once for all.
Mutant n leaves `n.json` and `n.log` in the job's folder.
"""

import atexit
import ctypes
import gc
import os
import sys
from pathlib import Path
from typing import Any

import cocotb
import pyuvm
from cocotb.triggers import RisingEdge, Timer
from pyuvm import uvm_monitor

from polar_tb.core.verilator import PERIOD
from polar_tb.dut.job import JOB_VARIABLE, Job
from polar_tb.dut.test_steps import rehearse
from polar_tb.uvm.base_test import BaseTest

_JOB = Job.from_json(os.environ[JOB_VARIABLE])
_PROGRAM = ctypes.CDLL(None)
_FLAGS = "rst_ni", "cfg_tvalid_i", "cfg_tlast_i", "llr_tvalid_i", "llr_tlast_i", "res_tready_i"


class TapeRecorder(uvm_monitor):
    def build_phase(self) -> None:
        self.tape = bytearray()

    async def run_phase(self) -> None:
        dut: Any = cocotb.top
        flags, edge = [getattr(dut, name) for name in _FLAGS], RisingEdge(dut.clk_i)
        while True:
            await edge
            self.tape.append(sum(int(flag.value) << bit for bit, flag in enumerate(flags)))
            for data in dut.cfg_tdata_i, dut.llr_tdata_i:
                self.tape += data.value.to_bytes(byteorder="little")

    def report_phase(self) -> None:
        Path("inputs.tape").write_bytes(self.tape)


class AssertionWatch(uvm_monitor):
    """Ends a mutant's run soon after an assertion has failed, which only the log shows."""

    async def run_phase(self) -> None:
        with Path("/proc/self/fd/1").open("rb") as log:
            while b"Assertion failed" not in log.read():
                await Timer(100 * PERIOD, "step")
                _PROGRAM.fflush(None)
        _leave()


@pyuvm.test()
class MutantTest(BaseTest):
    def build_phase(self) -> None:
        super().build_phase()
        self.cfg.covergroups = []  # They fail no test, and take longer to build than most kills.
        (AssertionWatch if _JOB.mutants else TapeRecorder).create("watcher", self)


def _fork_for_each_mutant() -> None:
    """Return only in a child, whose mutant is switched on."""
    rehearse(_JOB)
    gc.freeze()
    for number in _JOB.mutants:
        sys.stdout.flush()
        if not (child := os.fork()):
            log = os.open(f"{number}.log", os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o666)
            os.dup2(log, 1), os.dup2(log, 2)
            (ctypes.c_bool * (number + 1)).in_dll(_PROGRAM, "polar_faults")[number] = True
            atexit.register(_leave)
            return
        if os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) < 0 and not _ran_into_a_loop(number):
            os._exit(1)  # Killed from outside, which says nothing about the mutant.
        _JOB.outcome_file.touch()
        _JOB.outcome_file.replace(f"{number}.json")
    os._exit(0)


def _leave() -> None:
    """Verilator's own way out would wait for threads that the fork did not copy."""
    sys.stdout.flush()
    _PROGRAM.fflush(None)
    os._exit(0)


def _ran_into_a_loop(number: int) -> bool:
    return b"did not converge" in Path(f"{number}.log").read_bytes()


if _JOB.mutants:
    _fork_for_each_mutant()
