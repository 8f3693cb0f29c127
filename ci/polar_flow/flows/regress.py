"""`polardv regress`: tops by parameter sets by tests by seeds."""

import shutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from polar_flow.coverage import closure, code_coverage, exports, pages
from polar_flow.coverage.testplan import read_plan
from polar_flow.flows import changes
from polar_flow.run import Scheduler, fingerprint, provenance, replay, results, scope
from polar_flow.tools import simulators
from polar_flow.util import out_folder, progress, say
from polar_model.errors import InputError
from polar_tb.core import paths
from polar_tb.core.outcome import CheckCounts, Failure, Outcome, write_json
from polar_tb.dut import Dut, Job
from polar_tb.dut.job import SOAK, VERILATOR, parent_design
from polar_tb.dut.test_steps import not_applicable

COVERAGE_SEEDS = 2  # Code coverage slows a run, so only the first seeds measure it.
SEEDS_RATIO = 10  # Other parameter sets get a tenth of the seeds, rounded up.


@dataclass(frozen=True)
class Regression:
    seeds: range
    coverage: bool = False
    since: str | None = None  # Only the tops that changed since this revision.
    shard: tuple[int, int] = 1, 1
    merge: Sequence[str] = ()  # The folders of shards, to report on in place of running.
    simulator: str = VERILATOR


def run(duts: Sequence[Dut], config: Regression, out: Path) -> bool:
    out_folder.start(out)
    if config.since:
        changed, every = changes.changed_files(config.since, paths.RTL.parent), duts
        if not (duts := [dut for dut in duts if changes.is_affected(dut, changed)]):
            return _nothing_to_run(out, config, provenance.of(every))
    plans = [
        (dut, read_plan(dut.spec, left_out=not_applicable(dut))) for dut in duts if config.coverage
    ]
    (out / pages.REGRESSION).unlink(missing_ok=True)
    for dut, _ in plans:  # It must not be taken for this run's.
        (out / "coverage" / dut.name / exports.VERILATOR).unlink(missing_ok=True)
    jobs = [job for dut in duts for job in plan(dut, config.seeds, out, config.coverage)]
    if config.simulator != VERILATOR:  # The soak runs on the batch harness, which is Verilator's.
        jobs = [replace(job, simulator=config.simulator) for job in jobs if not job.is_soak]
    for dut in duts:
        if ends := dut.spec.unreached_ends():
            say(f"warning: no parameter set of {dut.name} has the extreme values {', '.join(ends)}")
    index, count = config.shard
    if config.merge and count > 1:
        raise InputError("MERGE joins all shards, so SHARD does not apply")
    # Neighbours share their builds.
    if not (jobs := jobs[len(jobs) * (index - 1) // count : len(jobs) * index // count]):
        raise InputError(f"SHARD={index}/{count} is empty: there are fewer runs than shards")
    outcomes = merged(jobs, [*map(Path, config.merge)]) if config.merge else simulate(jobs, out)
    runs = [*zip(jobs, outcomes, strict=True)]
    tally, failures = replay.gather(jobs, outcomes, out)
    names = ",".join(dut.name for dut in duts)
    tests = [results.entry_of(job.name, job, outcome) for job, outcome in runs]
    more: dict[str, object] = {
        "rtl": str(provenance.rtl_folder(duts[0])),
        "shard": f"{index}/{count}",
        "tests": tests,
    }
    more |= provenance.of(duts) | {"since": config.since, "code_coverage": config.coverage}
    more |= {"bins": results.bins(run for run in runs if not run[0].dut.chosen)}
    more |= simulators.report(jobs)
    left_out = {f"{d.name}-{test}": why for d in duts for test, why in not_applicable(d).items()}
    checked = scope.keys(duts, left_out, tally)
    passed = results.write(out, names, config.seeds[0], tally, failures, **more, **checked)
    if config.merge:
        results.write_junit(out, {job.name: outcome.failures for job, outcome in runs})
    results.add_skipped(out, left_out)
    for line in *(f"n/a {n}: {why}" for n, why in left_out.items()), *results.grouped(failures):
        print(line)
    if measured := [closure.measure(test_plan, runs, dut.rtl) for dut, test_plan in plans]:
        print(*measured, f"coverage pages: {pages.write_regression(out, measured)}", sep="\n")
    for line in *scope.of_cycles_alone(outcomes), *scope.lines(checked, tally):
        print(line)
    counted = f"{sum(outcome.passed for outcome in outcomes)} of {len(jobs)} runs passed"
    shard = f", shard {index}/{count}" * (count > 1)
    print(f"{'PASS' if passed else 'FAIL'} regression of {names}{shard}: {counted}")
    print(results.summary(tally))
    return passed


def plan(top: Dut, seeds: range, out: Path, coverage: bool) -> list[Job]:
    """Return every test on every parameter set; then, on one seed, the chip's build and the soak.

    Code coverage is of the whole top: on its defaults, and with one seed on its `coverage_sets`.
    """
    jobs, tb = [], top.spec.tb
    for dut in top.on_each_parameter_set():
        left_out = not_applicable(dut)
        scenarios = [test for test in tb.scenarios() if test not in left_out]
        measured = int(dut.chosen in top.spec.rtl.coverage_sets) if dut.chosen else COVERAGE_SEEDS
        for seed in seeds[: -(-len(seeds) // SEEDS_RATIO)] if dut.chosen else seeds:
            measures = coverage and seed in seeds[:measured]
            for test in *scenarios, *tb.uvm_tests, *tb.blocks:
                if not ((inside := parent_design(dut, test)) and dut.chosen):  # It has its own.
                    whole = not inside and test not in tb.blocks
                    jobs.append(replay.job_in(out, dut, test, seed, coverage=measures and whole))
    first = [job for job in jobs if job.seed == seeds[0] and not job.dut.chosen and not job.block]
    tests = [job.test for job in first if not job.parent_design]
    jobs += [replay.job_in(out, top, test, seeds[0], chip=True) for test in tests]
    for dut in top.on_each_parameter_set()[1:][: top.spec.rtl.chip_sets]:
        own = [job.test for job in jobs if job.dut == dut and job.test in tests]
        jobs += [replay.job_in(out, dut, test, seeds[0], chip=True) for test in own[:1]]
    return jobs + [replay.job_in(out, top, SOAK, seeds[0])] * (bool(tests) and SOAK not in tests)


def simulate(jobs: Sequence[Job], out: Path, pool: Scheduler | None = None) -> list[Outcome]:
    bar = None

    def ended(job: Job, outcome: Outcome) -> None:
        nonlocal bar  # It appears after the builds.
        bar = bar or progress(len(jobs), "run")
        bar.update()
        if not outcome.passed:
            bar.write(f"  FAIL  {job.name}", sys.stderr)

    try:
        return (pool or Scheduler()).simulate(jobs, out, ended)
    finally:
        if bar:
            bar.close()


def stored_outcome(job: Job, sources: str = "") -> Outcome:
    """Return an outcome that did not finish, unless a whole and current one is stored."""
    outcome = Outcome.load(job.outcome_file)
    lost_coverage = job.coverage and outcome.passed and not code_coverage.read(Path(job.folder))
    is_current = outcome.key and outcome.key == fingerprint.job_key(job, sources)
    return outcome if is_current and not lost_coverage else Outcome()


def stored_runs(jobs: Sequence[Job]) -> list[tuple[Job, Outcome]]:
    """The same for many jobs, whose sources are hashed once for each design."""
    duts = {str(job.dut): job.dut for job in jobs}
    sources = {name: fingerprint.design_sources(dut) for name, dut in duts.items()}
    return [(job, stored_outcome(job, sources[str(job.dut)])) for job in jobs]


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
            got = "none: it has not run, or not on these sources and options"
            outcomes.append(Outcome(failures=[Failure(closure.NO_RESULT, "a result", got)]))
            continue
        outcome, copy = min(found, key=lambda pair: pair[0].passed)
        if Path(copy.folder).resolve() != Path(job.folder).resolve():
            shutil.copytree(copy.folder, job.folder, dirs_exist_ok=True)
        outcomes.append(outcome)
    return outcomes


def _nothing_to_run(out: Path, config: Regression, sources: dict[str, object]) -> bool:
    reason = f"no top's sources changed since {config.since}"
    empty = results.contents("", config.seeds[0], CheckCounts(), [])
    write_json(out / "results.json", empty | sources | {"passed": True, "skipped": reason})
    results.write_junit(out, {"regress": []}, skipped=reason)
    print(f"PASS, nothing to run: {reason}")
    return True
