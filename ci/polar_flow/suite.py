"""The pytest module behind `sim` and `regress`: one test for each job in the planned list."""

import os
from pathlib import Path

import pytest

from polar_flow.launch import run_job
from polar_flow.runner import JOBS_VARIABLE
from polar_tb.job import Job

_JOBS = [Job.from_json(line) for line in Path(os.environ[JOBS_VARIABLE]).read_text().splitlines()]


@pytest.mark.parametrize("job", _JOBS, ids=lambda job: job.name)
def test_job(job: Job) -> None:
    outcome = run_job(job)
    if not outcome.passed:
        pytest.fail("\n".join(map(str, outcome.failures)), pytrace=False)
