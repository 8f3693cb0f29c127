"""The one runner of simulation jobs, and of all tasks that may go to a cluster.

Tasks go to a Dask pool, which starts when it is first needed. So do simulation jobs on a cluster,
or beside other work. Otherwise they run under pytest, which starts sooner and writes JUnit XML.
"""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from operator import methodcaller
from pathlib import Path
from typing import Any, TypeVar

from polar_flow.run import fingerprint, pytest_runner
from polar_flow.run.dask_pool import LOCAL, DaskPool
from polar_flow.tools import Build, toolchain
from polar_flow.tools.simulators import build_for
from polar_model.errors import InputError
from polar_tb.core.outcome import Outcome
from polar_tb.core.verilator import timeout_seconds
from polar_tb.dut import Job
from polar_tb.dut.test_steps import rehearse

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_Verdicts = Generator[tuple[Job, bool], None, None]  # Each job as it ends, and if it did so well.


class Scheduler(DaskPool):
    def prepare(self, task: Callable[..., object], *arguments: object) -> None:
        """Make what the next tasks need: here if this machine has nothing else to do."""
        if self._is_alone:
            task(*arguments)
        else:
            self.call(task, *arguments)

    @property
    def _is_alone(self) -> bool:
        return self.cluster == LOCAL and not self.is_branch

    def completed(
        self, task: Callable[[_Item], _Result], items: Iterable[_Item]
    ) -> Iterator[tuple[_Item, _Result]]:
        """Yield each item with its result, once that is there. Leaving early drops the rest."""
        futures = {self.submit(task, item): item for item in items}
        try:
            for future in as_completed(futures):
                yield futures.pop(future), future.result()
        finally:
            for future in futures:
                future.cancel()

    def simulate(
        self, jobs: Sequence[Job], out: Path, ended: Callable[[Job, Outcome], Any] = lambda *_: None
    ) -> list[Outcome]:
        """Return an outcome for every job. `ended` hears of each at once."""
        sources, outcomes, error = _sources(jobs), dict[str, Outcome](), ""
        for job in {(job.dut.name, job.test): job for job in reversed(jobs)}.values():
            rehearse(job)  # Bad input is refused before anything is built.
        # Those whose stored outcome is a failure come first.
        order = sorted(jobs, key=lambda job: not Outcome.load(job.outcome_file).failures)
        for job in jobs:
            job.outcome_file.unlink(missing_ok=True)
        timeout_seconds()  # Refuses a bad setting here, not in every worker.
        runs = _under_pytest(order, out) if self._is_alone else self._as_tasks(order)
        with closing(runs):
            for job, clean in runs:
                outcome = Outcome.load(job.outcome_file)
                if (error := outcome.error) or not (outcome.failures or (outcome.passed and clean)):
                    break
                ended(job, outcomes.setdefault(job.name, outcome))
        if not error and (left := [job.name for job in jobs if job.name not in outcomes]):
            lost = f"{left[0]} and {len(left) - 1} more runs" if left[1:] else left[0]
            error = f"the worker of {lost} was killed or crashed"
            error += f"; see {out / 'pytest.log'}" * self._is_alone
        if error or _sources(jobs) != sources:
            (out / "results.xml").unlink(missing_ok=True)
            raise InputError(error or "the sources changed while the tests ran; run them again")
        return [outcomes[job.name] for job in jobs]

    def _as_tasks(self, jobs: Sequence[Job]) -> _Verdicts:
        """Each worker leaves its outcomes in the jobs' folders, which all nodes have to share."""
        from polar_flow.run.launcher import run_job

        list(self.map(methodcaller("ensure"), _builds(jobs)))
        for job, outcome in self.completed(run_job, jobs):
            if not job.outcome_file.exists():
                raise InputError(
                    f"the workers do not share this machine's {job.folder}; "
                    "put OUT on a shared file system"
                )
            yield job, outcome.passed


def in_threads(task: Callable[[_Item], _Result], items: Iterable[_Item]) -> list[_Result]:
    """Run tasks that only wait for a tool, one on each local core."""
    with ThreadPoolExecutor(toolchain.cores()) as pool:
        return list(pool.map(task, items))


def _under_pytest(jobs: Sequence[Job], out: Path) -> _Verdicts:
    builds = _builds(jobs)
    return pytest_runner.run(jobs, out, toolchain.cores(), lambda: [one.ensure() for one in builds])


def _builds(jobs: Sequence[Job]) -> list[Build]:
    return [*{(str(build), build.rtl): build for build in map(build_for, jobs)}.values()]


def _sources(jobs: Sequence[Job]) -> list[str]:
    duts = {(job.dut.name, job.dut.rtl): job.dut for job in jobs}.values()
    return [fingerprint.design_sources(dut) for dut in duts]
