"""Named mutants: mistakes that designers make, each of which has to fail the regression."""

import shutil
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pydantic
from filelock import FileLock

from polar_flow.flows import regress
from polar_flow.run import fingerprint, result_cache
from polar_flow.run.scheduler import Scheduler
from polar_flow.tools.build import Build, RtlRejected
from polar_flow.util.console import say
from polar_flow.util.yaml_schema import CLOSED, Text, read_items
from polar_model.errors import CheckFailed
from polar_model.util.cache import digest
from polar_tb.dut.configured import Dut
from polar_tb.dut.job import Job

FILE = "named_mutants.yaml"
_SEEDS = range(1, 2)
_TOGETHER = 8  # Runs, after which a mutant that has been killed is left alone.

Finding = dict[str, Any]


@pydantic.dataclasses.dataclass(frozen=True, config=CLOSED)
class NamedMutant:
    name: Text
    mistake: Text
    edits: tuple[tuple[Text, Text, str], ...]  # A file, a text that it has once, and the wrong one.
    run: str = ""  # The run that is tried first, less the top and the seed: such as L2-random.

    def inject(self, dut: Dut, copy: Path) -> bool:
        """Write the mutated RTL. Return False if the place of an edit is gone."""
        shutil.rmtree(copy, ignore_errors=True)
        files = dut.spec.copy_rtl(dut.rtl, copy)
        for name, right, wrong in self.edits:
            if name not in files or (data := files[name].read_bytes()).count(right.encode()) != 1:
                return False
            files[name].write_bytes(data.replace(right.encode(), wrong.encode()))
        return True


def listed(dut: Dut) -> list[NamedMutant]:
    """They are listed for the depth that the top declares, and a lesser CHECK has none."""
    path = dut.spec.plans / FILE
    if not path.exists() or dut.checks.depth != replace(dut, check=None).checks.depth:
        return []
    return [one for _, one in read_items(path, "mutants", NamedMutant)]


def findings(
    dut: Dut, out: Path, only: Sequence[str] = (), pool: Scheduler | None = None
) -> list[Finding] | None:
    """Return what became of each mutant, or None if one has no result and there is no `pool`."""

    def finding(mutant: NamedMutant, branch: Scheduler | None) -> Any:
        folder = out.absolute() / "faults" / f"{dut.name}-named" / digest([mutant.name])
        make = partial(_finding, dut, mutant, folder, branch) if branch else None
        return result_cache.load_or_make(folder / "result.json", partial(_key, dut, mutant), make)

    steps = [partial(finding, one) for one in listed(dut) if one.name in (only or [one.name])]
    found = pool.in_parallel(steps) if pool else [step(None) for step in steps]
    return found if all(found) else None


def survivors(found: Sequence[Finding]) -> list[str]:
    return [one["name"] for one in found if one["applies"] and not one["killed_by"]]


def summary(found: Sequence[Finding]) -> str:
    gone = [one["name"] for one in found if not one["applies"]]
    text = f"{sum(bool(one['killed_by']) for one in found)} of {len(found) - len(gone)} killed"
    notes = [f"{name} survives" for name in survivors(found)]
    return "; ".join([text, *notes, *(f"the place of {name} is gone" for name in gone)])


def _key(dut: Dut, mutant: NamedMutant) -> str:
    return digest([fingerprint.design_sources(dut), fingerprint.simulator(Build.of(dut)), mutant])


def _finding(dut: Dut, mutant: NamedMutant, folder: Path, pool: Scheduler) -> Finding:
    applies = mutant.inject(dut, copy := folder / "rtl")
    killer, failure = _first_failure(dut, copy, mutant.run, folder, pool) if applies else (None, "")
    say(f"{mutant.name}: {f'killed by {killer}: {failure}' if killer else 'not killed'}")
    stated = {"name": mutant.name, "mistake": mutant.mistake}
    return stated | {"applies": applies, "killed_by": killer, "failure": failure}


def _first_failure(
    dut: Dut, copy: Path, hint: str, out: Path, pool: Scheduler
) -> tuple[str | None, str]:
    jobs = regress.plan(replace(dut, rtl_copy=copy), _SEEDS, out, coverage=False)
    jobs.sort(key=lambda job: bool(job.dut.chosen))
    batches = [[job] for job in jobs if job.name == f"{dut.name}-{hint}-{job.seed}"]
    batches += [jobs[first : first + _TOGETHER] for first in range(0, len(jobs), _TOGETHER)]
    for batch in batches:
        try:
            outcomes = pool.simulate(batch, out)
        except RtlRejected as error:
            if "%Error-USER" not in str(error):  # Not the design's own check, but a wrong edit.
                raise
            return "elaboration", str(error).splitlines()[1]
        for job, outcome in zip(batch, outcomes, strict=True):
            if outcome.failures:
                _control(job, dut, out, pool)
                return job.name, str(outcome.failures[0])
    return None, ""


def _control(job: Job, dut: Dut, out: Path, pool: Scheduler) -> None:
    """A run kills a mutant only if it passes without it."""
    folder = str(out.parent / "jobs" / job.name)
    job = replace(job, dut=replace(job.dut, rtl_copy=dut.rtl_copy), folder=folder)
    with FileLock(f"{folder}.lock"):  # Other mutants may share it.
        if not regress.stored_outcome(job).passed:
            for failure in pool.simulate([job], out.parent)[0].failures:
                raise CheckFailed(f"{job.name} fails with no mutant: {failure}")
