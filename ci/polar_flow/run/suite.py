"""The pytest module behind `sim` and `regress`. `pytest_runner` gives it its jobs."""

from pathlib import Path

import pytest

from polar_flow.run import replay, results
from polar_flow.run.launcher import run_job
from polar_tb.dut import Job


def test_job(job: str) -> None:
    if not (outcome := run_job(run := Job.from_json(job))).passed:
        failures = replay.gather([run], [outcome], Path(run.folder).parents[1])[1]
        pytest.fail("\n".join(results.grouped(failures)) or outcome.error, pytrace=False)
