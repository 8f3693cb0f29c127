"""Runs one job in its own simulator process, through cocotb-test, and judges it."""

import logging
import os
import shutil
import subprocess
import time
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from cocotb_test.simulator import Simulator

from polar_flow import code_coverage
from polar_flow.build import Build
from polar_flow.fingerprint import job_key
from polar_tb.job import JOB_VARIABLE, Job
from polar_tb.outcome import Failure, Outcome
from polar_tb.playing import steps_of
from polar_tb.transfer import Transfer
from polar_tb.verilator import first_assertion, patience, run_arguments

LOG, WAVES, RESULTS = "sim.log", "waves.fst", "cocotb.xml"

_DECODER_TEST = "polar_tb.uvm.decoder_test"


class _CachedVerilator(Simulator):
    """cocotb-test's runner with our cached build in place of its own, and a log file."""

    def __init__(self, job: Job, program: Path, module: str) -> None:
        super().__init__(job.design.module, module, sim_build=job.folder, waves=job.waves)
        self.logger.setLevel(logging.CRITICAL)
        self.job, self.program = job, program
        self.results = Path(job.folder) / RESULTS
        self.status: int | None = None
        self.hung = False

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
        }

    def build_command(self) -> list[list[str]]:
        # Random power-up contents would count as toggles.
        arguments = run_arguments(None if self.job.coverage else self.job.seed)
        arguments += ["--trace", "--trace-file", WAVES] * self.job.waves
        return [[str(self.program), *arguments]]

    def execute(self, commands: list[list[str]]) -> None:
        folder = Path(self.job.folder)
        with (folder / LOG).open("w") as log:
            self.process: Any = subprocess.Popen(
                commands[0], cwd=folder, env=self.env, stdout=log, stderr=log
            )
            while self.status is None:
                try:
                    self.status = self.process.wait(1)
                except subprocess.TimeoutExpired:
                    if time.time() - folder.stat().st_mtime > patience():
                        self.hung = True
                        self.process.kill()
            self.process = None


def simulate(job: Job, program: Path, module: str) -> _CachedVerilator:
    """Run a cocotb module in the job's folder. It is judged afterwards, from its files."""
    shutil.rmtree(job.folder, ignore_errors=True)
    simulator = _CachedVerilator(job, program, module)
    os.environ["COCOTB_RESULTS_FILE"] = str(simulator.results)
    try:
        with suppress(SystemExit, ElementTree.ParseError):
            simulator.run()
    finally:
        del os.environ["COCOTB_RESULTS_FILE"]
    return simulator


def run_job(job: Job, build: Build | None = None, module: str = _DECODER_TEST) -> Outcome:
    """Run `job` and store its outcome. Whatever goes wrong in the simulator is a failure in it."""
    key, program = job_key(job), (build or Build.of(job)).ensure() / "cocotb"
    simulator = simulate(job, program, job.top.blocks[job.test].tests if job.is_block else module)
    outcome = Outcome.load(job.outcome_file)
    log = Path(job.folder) / LOG
    if assertion := first_assertion(log.read_text(errors="replace")):
        outcome.failures.append(_with_frame(assertion, job, outcome))
    clean_end = simulator.status == 0 and _one_test_passed(simulator.results)
    if not outcome.failures and not (clean_end and outcome.passed):
        got = f"a crash or an empty run (exit status {simulator.status})"
        got = f"a timeout: no progress for {patience()} s" if simulator.hung else got
        outcome.failures.append(Failure("run", "a test that finishes", f"{got}; see {log}"))
    if job.coverage and outcome.passed:
        code_coverage.compact(Path(job.folder))
    outcome.key = key if job_key(job) == key else ""  # The sources may have changed meanwhile.
    outcome.save(job.outcome_file)
    return outcome


def _with_frame(assertion: Failure, job: Job, outcome: Outcome) -> Failure:
    """Add the oldest frame that was open when the assertion failed."""
    if not job.is_block:
        cycle, ends = assertion.cycle or 0, outcome.frame_ends
        index = next((n for n, end in enumerate(ends) if end is None or end >= cycle), len(ends))
        steps = steps_of(job, job.top.model(job.settings))
        for transfer in islice((s for s in steps if isinstance(s, Transfer)), index, index + 1):
            assertion.frame, assertion.code = index, str(transfer)
            assertion.stimulus = transfer.line()
    return assertion


def _one_test_passed(results: Path) -> bool:
    try:
        cases = list(ElementTree.parse(results).iter("testcase"))
    except (OSError, ElementTree.ParseError):
        return False
    return len(cases) == 1 and not {"failure", "error", "skipped"} & {part.tag for part in cases[0]}
