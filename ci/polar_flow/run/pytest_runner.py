"""Runs jobs under pytest and xdist. This file is also the plugin of that run."""

import gc
import json
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from filelock import FileLock

from polar_flow.util import temporary_folder

_SUITE = Path(__file__).with_name("suite.py")
_PLAN = "POLARDV_JOBS"  # Names a file: the pipe for the verdicts, and each job by its name.


def run(
    jobs: Sequence[Any], out: Path, cores: int, prepare: Callable[[], object]
) -> Generator[tuple[Any, bool], None, None]:
    """Yield each job as it ends, and whether its test passed. Users' own settings stay out.

    pytest starts up during `prepare`, and its first job waits for that.
    """
    waiting, workers = {f"test_job[{job.name}]": job for job in jobs}, min(cores, len(jobs))
    reader, writer = os.pipe()
    with temporary_folder() as scratch, os.fdopen(reader) as verdicts:
        plan, settings = Path(scratch, "jobs.json"), Path(scratch, "pytest.ini")
        plan.write_text(json.dumps([writer, {job.name: job.to_json() for job in jobs}]))
        settings.write_text("[pytest]\njunit_suite_name = polar-dv\n")
        kept = {k: v for k, v in os.environ.items() if not k.startswith(("PYTEST_", "COCOTB_"))}
        command = [sys.executable, "-P", "-m", "pytest", str(_SUITE), "-v", "--noconftest"]
        command += ["-c", str(settings), "--rootdir", str(_SUITE.parent), "-p", __name__]
        command += ["-p", "xdist.plugin", f"-n{workers}", "--maxschedchunk=1"] * (workers > 1)
        junit = Path(scratch, "results.xml")  # In a path under OUT, pytest would expand `$`.
        command += ["-p", "no:cacheprovider", "--junitxml", str(junit)]
        (ready := FileLock(f"{plan}.lock")).acquire()
        with (out / "pytest.log").open("w") as log, os.fdopen(writer):
            env = kept | {_PLAN: str(plan), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
            process = subprocess.Popen(
                command, env=env, stdout=log, stderr=log, pass_fds=[writer], process_group=0
            )
        try:
            prepare()
            ready.release()
            for test, passed in map(json.loads, verdicts):
                if job := waiting.pop(test, None):
                    yield job, passed
            with suppress(FileNotFoundError):
                shutil.move(junit, out / junit.name)
        finally:  # On an interrupt, this ends the workers and their simulators too.
            with process, suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


@cache
def _plan() -> Any:
    return json.loads(Path(os.environ[_PLAN]).read_text())


def pytest_generate_tests(metafunc: Any) -> None:
    metafunc.parametrize("job", [*_plan()[1].values()], ids=[*_plan()[1]])


def pytest_runtest_setup() -> None:
    with FileLock(f"{os.environ[_PLAN]}.lock"):
        pass


def pytest_sessionfinish() -> None:
    gc.freeze()  # The process ends sooner.


def pytest_runtest_logreport(report: Any) -> None:
    if (report.when == "call" or report.failed) and "PYTEST_XDIST_WORKER" not in os.environ:
        os.write(_plan()[0], json.dumps([report.head_line, report.passed]).encode() + b"\n")
