"""Runs one job in its own simulator process, through cocotb-test, and judges it."""

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from xml.etree import ElementTree

from polar_flow.coverage import code_coverage
from polar_flow.run import reproduce
from polar_flow.run.fingerprint import job_key
from polar_flow.run.runners import LOG, RUNNERS, Runner
from polar_flow.tools.build import DOUBTS, Build
from polar_flow.tools.simulators import build_for
from polar_model.errors import InputError
from polar_tb.core.frame import Frame
from polar_tb.core.outcome import Failure, Outcome
from polar_tb.core.verilator import (
    first_assertion,
    machine_fault,
    timed_out,
    why_it_ended,
)
from polar_tb.dut.job import VERILATOR, Job
from polar_tb.dut.registry import blame_user, is_users
from polar_tb.dut.test_steps import steps_of
from polar_tb.harness.cpp import soak_test

_DECODER_TEST = "polar_tb.uvm.decoder_test"
_THEIRS = re.compile(
    r"(COCOTB|GPI|PYGPI|PYUVM|UVM|COVERAGE|TOPLEVEL|RESULT_TEST)\w*|(COMPILE|EXTRA|PLUS|SIM)_?ARGS"
    "|WAVES|GUI|SIM|MODULE|TESTCASE|RANDOM_SEED|TIMESCALE|LIBPYTHON_LOC|PYTHONOPTIMIZE"
)


def simulate(job: Job, program: Path, module: str) -> Runner:
    """Run a cocotb module in the job's folder. It is judged afterwards, from its files."""
    shutil.rmtree(job.folder, ignore_errors=True)
    with _without_cocotbs_variables():
        simulator = RUNNERS[job.simulator](job, program, module)
        os.environ["COCOTB_RESULTS_FILE"] = str(simulator.results)
        with suppress(SystemExit, ElementTree.ParseError):
            simulator.run()
    return simulator


@contextmanager
def _without_cocotbs_variables() -> Iterator[None]:
    """cocotb, cocotb-test and pyuvm take settings from the environment, where make puts ours."""
    hidden = {name: os.environ.pop(name) for name in [*os.environ] if _THEIRS.fullmatch(name)}
    try:
        yield
    finally:
        os.environ.pop("COCOTB_RESULTS_FILE", None)
        os.environ.update(hidden)


def run_job(job: Job, build: Build | None = None, module: str = _DECODER_TEST) -> Outcome:
    """Run `job` and store its outcome. One with an `error` has no key, so it is never reused."""
    key, folder = "", Path(job.folder)
    try:
        key, programs = job_key(job), (build or build_for(job)).ensure()
        if job.is_soak:
            outcome = soak_test.run(job, programs / "native")
        else:
            tests = job.block.tests if job.block else module
            outcome = _judged(job, simulate(job, programs / "cocotb", tests))
        if not build and job.simulator == VERILATOR:  # A mutant's build has no replay.
            for failure in outcome.failures:
                reproduce.narrow(failure, job.dut, programs, job.seed, job.chip)
        linted = job.chip and job.dut.spec.rtl.chip_lint and job.simulator == VERILATOR
        if linted and outcome.passed:
            doubts = (programs / DOUBTS).read_text("utf-8").splitlines()
            outcome.failures += [Failure("lint", "no such warning", one) for one in doubts[:1]]
        if job.coverage and outcome.passed:
            code_coverage.compact(folder)
    except Exception as error:
        cause = blame_user(error)
        if not (cause or isinstance(error, InputError | OSError | MemoryError)):
            raise
        outcome = Outcome(error=f"{job.name}: {cause or str(error) or 'out of memory'}")
    outcome.key = key if not outcome.error and job_key(job) == key else ""  # Sources may change.
    folder.mkdir(parents=True, exist_ok=True)
    outcome.save(job.outcome_file)
    return outcome


def _judged(job: Job, simulator: Runner) -> Outcome:
    outcome, path = Outcome.load(job.outcome_file), Path(job.folder) / LOG
    log, status = path.read_text(errors="replace"), simulator.status or 0
    if assertion := first_assertion(log, outcome.first_reset):
        outcome.failures.append(_with_frame(assertion, job, outcome))
    problems = _problems(simulator.results)
    # An assertion before the first reset means nothing, but it sets the exit status.
    clean_end = status == bool(first_assertion(log)) and problems == []
    if outcome.failures or outcome.error or (clean_end and outcome.passed):
        return outcome
    if simulator.hung:
        raise InputError(timed_out())
    if cause := machine_fault(status, log):
        raise InputError(f"the simulator gave no verdict: {cause}; see {path}")
    if problems and problems[0].get("type") not in (None, "SimFailure"):
        _add_exception(problems[0], job, outcome)
    elif "cocotb.regression" not in log and "%Error" not in log:
        last = "".join(log.strip().splitlines()[-1:])
        raise InputError(f"the test did not start: {last}; see {path}")
    elif job.simulator != VERILATOR:  # Only its log tells a design's fault from a tool's.
        raise InputError(f"{job.simulator} gave no verdict, and ended with {status}; see {path}")
    else:
        got = f"{why_it_ended(status, log)}; see {path}"
        outcome.failures.append(Failure("run", "a test that finishes", got))
    return outcome


def _with_frame(assertion: Failure, job: Job, outcome: Outcome) -> Failure:
    """Add the oldest frame that was open when the assertion failed."""
    if job.is_scenario:
        cycle, ends = assertion.cycle or 0, outcome.frame_ends
        index = next((n for n, end in enumerate(ends) if end is None or end >= cycle), len(ends))
        steps = steps_of(job, job.dut.model)
        for frame in islice((s for s in steps if isinstance(s, Frame)), index, index + 1):
            assertion.frame, assertion.code = index, str(frame)
            assertion.stimulus = frame.line()
    return assertion


def _problems(results: Path) -> list[ElementTree.Element] | None:
    """Return what cocotb says went wrong, or None unless it has run exactly one test."""
    try:
        [case] = ElementTree.parse(results).iter("testcase")
    except (OSError, ValueError, ElementTree.ParseError):
        return None
    return [part for part in case if part.tag in ("failure", "error", "skipped")]


def _add_exception(problem: ElementTree.Element, job: Job, outcome: Outcome) -> None:
    """An `assert` of a user's test is a check of the design. No other exception is a verdict."""
    places = re.findall(r'File "(.*)", line (\d+)', problem.text or "")
    spec = job.dut.spec
    tests = [place for place in places if Path(place[0]) in spec.tb.extension_files]
    declared = [one for one in places if spec.rtl.external and is_users(Path(one[0]), spec.home)]
    theirs = [place for place in places if place in tests + declared]
    where = "".join("{}, line {}: ".format(*place) for place in (theirs or places)[-1:])
    kind, message = problem.get("type"), problem.get("message")
    if kind == "AssertionError" and tests and tests[-1] == places[-1]:
        outcome.failures.append(Failure("assert", "it to hold", f"{where}{message or 'it fails'}"))
    elif kind == "UnknownValue":
        outcome.failures.append(Failure("unknown value", "none", str(message)))
    else:
        cause = message if kind == "InputError" else f"{kind}: {message}"
        outcome.error = f"{job.name}: {where * bool(theirs or kind != 'InputError')}{cause}"
