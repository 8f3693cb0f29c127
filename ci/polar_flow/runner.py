"""Runs a list of jobs under pytest and xdist, and gathers their outcomes."""

import os
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, cast

from polar_flow import fingerprint, replay, toolchain
from polar_flow.build import Build
from polar_model.errors import InputError
from polar_tb import paths
from polar_tb.job import Job
from polar_tb.outcome import Failure, Outcome
from polar_tb.playing import rehearse
from polar_tb.verilator import patience

JOBS_VARIABLE = "POLARDV_JOBS"

_ENDED = re.compile(r"(?=.*\b(?:PASSED|FAILED|ERROR)\b).*::test_job\[([\w-]+)\](?! - )")


def job_folder(out: Path, top: str, chosen: Mapping[str, str], test: str, seed: int) -> str:
    return str(out.absolute() / "jobs" / replay.run_name(top, chosen, test, seed))


def run_jobs(
    jobs: Sequence[Job], out: Path, ended: Callable[[Job, Outcome], None]
) -> list[Outcome]:
    """Return an outcome for every job, and write `results.xml`. `ended` hears of each at once."""
    sources = _sources(jobs)
    for job in {(job.top_name, job.test): job for job in reversed(jobs)}.values():
        if not job.is_block:  # Bad input is refused before anything is built.
            rehearse(job)
    for build in {(str(Build.of(job)), job.rtl): Build.of(job) for job in jobs}.values():
        build.ensure()
    for job in jobs:
        job.outcome_file.unlink(missing_ok=True)
    patience()  # Refuses a bad setting here, not in every worker.

    by_name, passed, log = {job.name: job for job in jobs}, set(), []
    with tempfile.TemporaryDirectory(prefix="polardv-") as scratch:
        plan = Path(scratch) / "jobs.jsonl"
        plan.write_text("".join(job.to_json() + "\n" for job in jobs))
        with _ended_with_us(_start_pytest(plan, out, min(toolchain.cores(), len(jobs)))) as process:
            for line in cast(IO[str], process.stdout):
                log.append(line)
                if (match := _ENDED.match(line)) and (done := by_name.pop(match[1], None)):
                    passed |= {done.name} if "PASSED" in line else set()
                    ended(done, Outcome.load(done.outcome_file))
    (out / "pytest.log").write_text("".join(log))
    if _sources(jobs) != sources:
        (out / "results.xml").unlink(missing_ok=True)
        raise InputError("the sources changed while the tests ran; run them again")

    outcomes = [Outcome.load(job.outcome_file) for job in jobs]
    for job, outcome in zip(jobs, outcomes, strict=True):
        if not outcome.failures and not (outcome.passed and job.name in passed):
            got = f"no verdict; see {out / 'pytest.log'}"
            outcome.failures.append(Failure("run", "a test that finishes", got))
    return outcomes


def _sources(jobs: Sequence[Job]) -> list[str]:
    designs = {(job.top_name, job.rtl): job for job in jobs}.values()
    return [fingerprint.design_sources(job.top, Path(job.rtl or paths.RTL)) for job in designs]


@contextmanager
def _ended_with_us(process: subprocess.Popen[str]) -> Iterator[subprocess.Popen[str]]:
    """On an interrupt, end the process with its workers and their simulators."""
    with process:
        try:
            yield process
        except BaseException:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            raise


def _start_pytest(plan: Path, out: Path, workers: int) -> subprocess.Popen[str]:
    """Start pytest, out of reach of the user's own settings and plugins."""
    suite, settings = Path(__file__).with_name("suite.py"), plan.with_name("pytest.ini")
    settings.write_text("[pytest]\njunit_suite_name = polar-dv\n")
    environment = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("PYTEST_", "COCOTB_"))
    }
    environment |= {JOBS_VARIABLE: str(plan), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    environment["PYTHONUNBUFFERED"] = "1"
    command = [sys.executable, "-P", "-m", "pytest", str(suite), "-v", "--color=no", "--noconftest"]
    command += ["-c", str(settings), "--rootdir", str(suite.parent), "-p", "no:cacheprovider"]
    command += ["-p", "xdist.plugin", "-n", str(workers), "--maxschedchunk", "1"] * (workers > 1)
    command += ["--junitxml", str(out / "results.xml")]
    return subprocess.Popen(
        command,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        process_group=0,
    )
