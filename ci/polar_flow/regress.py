"""`polardv regress`: tops by parameter sets by tests by seeds."""

import shutil
import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from polar_flow import (
    asked,
    changes,
    closure,
    code_coverage,
    coverage_export,
    fingerprint,
    out_folder,
    replay,
    results,
)
from polar_flow.console import progress
from polar_flow.identity import Identity
from polar_flow.launch import run_job
from polar_flow.runner import job_folder, run_jobs
from polar_flow.testplan import read_plan
from polar_flow.workers import Pool, Where
from polar_model.errors import InputError
from polar_tb import paths
from polar_tb.job import Job
from polar_tb.outcome import Failure, Outcome, Tally, write_json
from polar_tb.tops import Top

COVERAGE_SEEDS = 2  # Code coverage slows a run, so only the first seeds measure it.
SEEDS_RATIO = 10  # Other parameter sets get a tenth of the seeds, rounded up.


def main(args: Namespace) -> int:
    out, rtl = Path(args.out or "out/regress"), asked.rtl(args)
    out_folder.start(out)
    tops = asked.tops(args)
    if args.since:
        changed = changes.changed_files(args.since, paths.RTL.parent)
        if not (tops := [top for top in tops if changes.is_affected(top, changed, rtl)]):
            return _nothing_to_run(out, args)
    plans = [read_plan(top) for top in tops if args.coverage]
    seeds = range(args.seed, args.seed + args.seeds)
    jobs = [job for top in tops for job in plan(top, seeds, rtl, out, args.coverage)]
    index, count = args.shard
    if args.merge and count > 1:
        raise InputError("MERGE joins all shards, so SHARD does not apply")
    # Neighbours share their builds.
    if not (jobs := jobs[len(jobs) * (index - 1) // count : len(jobs) * index // count]):
        raise InputError(f"SHARD={index}/{count} is empty: there are fewer runs than shards")
    outcomes = merged(jobs, [*map(Path, args.merge.split(","))]) if args.merge else run(jobs, out)

    tally, failures = replay.gather(jobs, outcomes, out)
    names = ",".join(top.name for top in tops)
    tests = [{"name": j.name, "passed": o.passed} for j, o in zip(jobs, outcomes, strict=True)]
    more = {"rtl": str(rtl), "shard": f"{index}/{count}", "tests": tests}
    passed = results.write(out, names, args.seed, tally, failures, **more)
    if args.merge:
        results.write_junit(out, {j.name: o.failures for j, o in zip(jobs, outcomes, strict=True)})
    for group in results.grouped(failures):
        print(group)
    for top_plan in plans:
        measured = closure.measure(top_plan, list(zip(jobs, outcomes, strict=True)), rtl)
        coverage_export.write(measured, out / "coverage" / top_plan.top.name)
        print(measured)
    runs = f"{sum(outcome.passed for outcome in outcomes)} of {len(jobs)} runs passed"
    shard = f", shard {index}/{count}" * (count > 1)
    print(f"{'PASS' if passed else 'FAIL'} regression of {names}{shard}: {runs}")
    print(results.summary(tally))
    return 0 if passed else 1


def plan(top: Top, seeds: range, rtl: Path, out: Path, coverage: bool) -> list[Job]:
    """Return every test on every parameter set. Code coverage is of the whole top's defaults."""
    jobs, copy = [], None if rtl == paths.RTL else str(rtl)
    for chosen in {}, *top.parameter_sets:
        for seed in seeds[: -(-len(seeds) // SEEDS_RATIO)] if chosen else seeds:
            for test in *top.scenarios(), *top.blocks:
                measures = coverage and not chosen and seed in seeds[:COVERAGE_SEEDS]
                folder = job_folder(out, top.name, chosen, test, seed)
                measures &= test not in top.blocks
                jobs.append(
                    Job(top.name, dict(chosen), test, seed, folder, copy, coverage=measures)
                )
    return jobs


def run(jobs: Sequence[Job], out: Path) -> list[Outcome]:
    bar = None

    def ended(job: Job, outcome: Outcome) -> None:
        nonlocal bar  # It appears after the builds.
        bar = bar or progress(len(jobs), "run")
        bar.update()
        if not outcome.passed:
            bar.write(f"  FAIL  {job.name}", sys.stderr)

    try:
        return run_jobs(jobs, out, ended)
    finally:
        if bar:
            bar.close()


def run_on_cluster(jobs: Sequence[Job], rtl: Path, where: Where) -> None:
    """Each worker leaves its outcomes in the jobs' folders, which all nodes have to share."""
    with Pool(where, Identity.of(rtl)) as pool:
        pool.connect()
        with progress(len(jobs), "run") as bar:
            for job, _ in zip(jobs, pool.map(run_job, jobs), strict=True):
                if not job.outcome_file.exists():
                    raise InputError(f"the workers do not share this machine's {job.folder}")
                bar.update()


def stored_outcome(job: Job) -> Outcome:
    """Return an outcome that did not finish, unless a whole and current one is stored."""
    outcome = Outcome.load(job.outcome_file)
    lost_coverage = job.coverage and outcome.passed and not code_coverage.read(Path(job.folder))
    return Outcome() if lost_coverage or outcome.key != fingerprint.job_key(job) else outcome


def merged(jobs: Sequence[Job], shards: Sequence[Path]) -> list[Outcome]:
    """Copy each run here from the shard that has it. One that none has, or a stale one, fails."""
    for shard in shards:
        if not (shard / "jobs").is_dir():
            raise InputError(f"MERGE: {shard} is not the OUT folder of a regression")
    outcomes = []
    for job in jobs:
        copies = [replace(job, folder=str(shard / "jobs" / job.name)) for shard in shards]
        found = [(outcome, copy) for copy in copies if (outcome := stored_outcome(copy)).key]
        if not found:
            got = "none from these sources and options"
            outcomes.append(Outcome(failures=[Failure("run", "a result in a shard", got)]))
            continue
        outcome, copy = min(found, key=lambda pair: pair[0].passed)
        if Path(copy.folder).resolve() != Path(job.folder).resolve():
            shutil.copytree(copy.folder, job.folder, dirs_exist_ok=True)
        outcomes.append(outcome)
    return outcomes


def _nothing_to_run(out: Path, args: Namespace) -> int:
    reason = f"no top's sources changed since {args.since}"
    write_json(
        out / "results.json",
        results.contents("", args.seed, Tally(), []) | {"passed": True, "skipped": reason},
    )
    results.write_junit(out, {"regress": []}, skipped=reason)
    print(f"PASS, nothing to run: {reason}")
    return 0
