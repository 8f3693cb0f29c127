"""The cocotb module of a whole decoder: one pyuvm test that plays the job's scenario."""

import gc
import os

import cocotb
import numpy as np
import pyuvm
from cocotb.triggers import First
from pyuvm import ConfigDB, uvm_test

from polar_tb.job import JOB_VARIABLE, Job
from polar_tb.outcome import Failure, Outcome
from polar_tb.playing import steps_of
from polar_tb.uvm.env import DecoderEnv, ScenarioSequence
from polar_tb.uvm.simulator import dut, start_clock


@pyuvm.test()
class DecoderTest(uvm_test):
    def build_phase(self) -> None:
        self.job = Job.from_json(os.environ[JOB_VARIABLE])
        self.model = self.job.top.model(self.job.settings)
        self.outcome = Outcome()
        ConfigDB().set(None, "*", "model", self.model)
        ConfigDB().set(None, "*", "outcome", self.outcome)
        ConfigDB().set(None, "*", "job", self.job)
        ConfigDB().set(None, "*", "groups", self.job.top.coverage())
        self.env = DecoderEnv("env", self)

    async def run_phase(self) -> None:
        self.raise_objection()
        job, lanes = self.job, len(dut.trace_valid_o) if self.env.trace else 0
        if lanes and len(dut.trace_o) != (width := 8 * self.model.trace_type.itemsize * lanes):
            self.outcome.failures.append(Failure("trace width", width, len(dut.trace_o)))
        else:
            start_clock()
            steps, pauses = steps_of(job, self.model), np.random.default_rng(job.seed)
            playing = cocotb.start_soon(ScenarioSequence(self.env, steps, pauses).start())
            await First(playing.complete, self.env.scoreboard.failed.wait())
            if playing.done():
                playing.result()
        self.outcome.save(job.outcome_file)
        gc.freeze()  # The process ends sooner.
        self.drop_objection()

    def report_phase(self) -> None:
        """Runs only when the scoreboard's last check has passed."""
        self.outcome.finished = True
        self.outcome.save(self.job.outcome_file)
