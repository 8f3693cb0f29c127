"""Runs one job in its own simulator process, through cocotb-test, and judges it."""

import logging
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from cocotb_test.simulator import Simulator

from polar_flow.build import Build
from polar_tb.assertions import KEEP_GOING, first_assertion
from polar_tb.job import JOB_VARIABLE, Job
from polar_tb.outcome import Failure, Outcome

LOG, WAVES = "sim.log", "waves.fst"


class _CachedVerilator(Simulator):
    """cocotb-test's runner with our cached build in place of its own, and a log file."""

    def __init__(self, job: Job, program: Path) -> None:
        block = job.top.blocks.get(job.test)
        module = block.tests if block else "polar_tb.uvm.decoder_test"
        super().__init__(job.design.module, module, sim_build=job.folder, waves=job.waves)
        self.logger.setLevel(logging.CRITICAL)
        self.job, self.program = job, program
        self.results = Path(job.folder) / "cocotb.xml"
        self.status: int | None = None

    def set_env(self) -> None:
        super().set_env()
        self.env.pop("PYTHONHOME")
        self.env |= {
            JOB_VARIABLE: self.job.to_json(),
            "COCOTB_RANDOM_SEED": str(self.job.seed),
            "COCOTB_REWRITE_ASSERTION_FILES": "",
            "COCOTB_TRUST_INERTIAL_WRITES": "1",
            "COCOTB_ANSI_OUTPUT": "0",
            "OPENBLAS_NUM_THREADS": "1",
            "PYTHONWARNINGS": "ignore::DeprecationWarning",  # From cocotbext-axi.
        }

    def build_command(self) -> list[list[str]]:
        # Registers and memories power up with random contents.
        power_up = "+verilator+rand+reset+2", f"+verilator+seed+{self.job.seed % (2**31 - 1) + 1}"
        waves = ["--trace", "--trace-file", WAVES] if self.job.waves else []
        return [[str(self.program), KEEP_GOING, *power_up, *waves]]

    def execute(self, commands: list[list[str]]) -> None:
        with (Path(self.job.folder) / LOG).open("w") as log:
            self.process: Any = subprocess.Popen(
                commands[0], cwd=self.job.folder, env=self.env, stdout=log, stderr=log
            )
            self.status = self.process.wait()
            self.process = None


def run_job(job: Job) -> Outcome:
    """Run `job` and store its outcome. Whatever goes wrong in the simulator is a failure in it."""
    program = Build.of(job).ensure() / "cocotb"
    shutil.rmtree(job.folder, ignore_errors=True)
    simulator = _CachedVerilator(job, program)
    os.environ["COCOTB_RESULTS_FILE"] = str(simulator.results)
    try:
        simulator.run()
    except (SystemExit, ElementTree.ParseError):
        pass  # It is judged below, from the files.
    finally:
        del os.environ["COCOTB_RESULTS_FILE"]

    outcome = Outcome.load(job.outcome_file)
    log = Path(job.folder) / LOG
    if assertion := first_assertion(log.read_text(errors="replace")):
        outcome.failures.append(assertion)
    clean_end = simulator.status == 0 and _one_test_passed(simulator.results)
    if not outcome.failures and not (clean_end and outcome.passed):
        got = f"a crash or an empty run (exit status {simulator.status}); see {log}"
        outcome.failures.append(Failure("run", "a test that finishes", got))
    outcome.save(job.outcome_file)
    return outcome


def _one_test_passed(results: Path) -> bool:
    try:
        cases = list(ElementTree.parse(results).iter("testcase"))
    except (OSError, ElementTree.ParseError):
        return False
    return len(cases) == 1 and not {"failure", "error", "skipped"} & {part.tag for part in cases[0]}
