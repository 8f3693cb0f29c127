"""Runs what sign-off needs and is not yet stored, then reads it all back from disk."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from polar_flow import (
    closure,
    fingerprint,
    formal,
    lint,
    netlist,
    out_folder,
    regress,
    replay,
    stored,
    sweep,
    synth,
    unknowns,
)
from polar_flow.build import Build
from polar_flow.closure import Closure
from polar_flow.console import say
from polar_flow.fer.trial import Counter
from polar_flow.mutate.study import Choice, Study
from polar_flow.signoff import checks, rates
from polar_flow.signoff.stopwatch import Seconds, Stopwatch
from polar_flow.sweep_store import LinkStanding, Sweep, standing
from polar_flow.testplan import read_plan
from polar_flow.workers import LOCAL, Pool, Where
from polar_model.cache import digest
from polar_tb.job import Job
from polar_tb.outcome import Failure, Mismatch, Outcome, Tally
from polar_tb.tops import Top

SEEDS = range(1, 21)
UPLINK_SAMPLE = 10_000  # Classes, for each parameter set but the defaults.


@dataclass(frozen=True)
class Swept:
    chosen: dict[str, str]
    links: list[LinkStanding]

    @property
    def name(self) -> str:
        return " ".join(f"{name}={value}" for name, value in self.chosen.items()) or "defaults"


@dataclass(frozen=True)
class Evidence:
    """All that is known of one top. A missing, stale or damaged result is None, or empty."""

    top: Top
    runs: list[tuple[Job, Outcome]]
    closure: Closure
    sweeps: list[Swept]  # The defaults first. A decoder of one code has none.
    tally: Tally  # Of runs and sweeps together.
    failures: list[Failure]
    synthesis: Any
    known_answers: Any
    oracle: Any
    lint: Any
    diagnosis: Any
    untraced: Any
    elaboration: Any
    losses: list[rates.Loss] | None
    alarms: list[rates.Alarms] | None
    faults: Any
    unknowns: Any
    proofs: list[Any]
    netlist: Any
    seconds: Seconds


def gather(
    top: Top,
    rtl: Path,
    out: Path,
    reference: Path | None,
    where: Where | None,
    long_steps: bool = True,
) -> Evidence:
    """With `where` left out, nothing is run. The long steps are only read, unless they are set."""
    run, plan, build = where is not None, read_plan(top), Build.chosen(top, {}, rtl)
    simulator, sources = fingerprint.simulator(build), fingerprint.design_sources(top, rtl)
    watch, design = Stopwatch(out / "seconds" / top.name, run), digest(top.sources(rtl))
    long = where if long_steps else None

    def kept(name: str, make: Callable[[], Any], *more: object) -> Any:
        def key() -> str:
            checkers = Path(checks.__file__), Path(lint.__file__)
            return digest([fingerprint.design_sources(top, rtl), simulator, *checkers, *more])

        return stored.load_or_make(
            out / "checks" / f"{top.name}-{name}.json", key, make if run else None
        )

    with watch.step("quick checks", sources):  # They come first, so that bad input shows at once.
        answers = reference and kept("answers", lambda: checks.known_answers(reference), reference)
        complaints = kept("lint", lambda: checks.lint_findings(top, rtl))
        oracle = top.self_checks and kept("oracle", top.self_checks)
        diagnosis = kept("diagnosis", lambda: checks.diagnosis(top, rtl, out / "planted"))
        untraced = kept("untraced", lambda: checks.without_trace(top, rtl))
    with watch.step("regression", sources):
        runs = _regression(top, rtl, out / "regress", where, long_steps)
    tally, failures = replay.gather([job for job, _ in runs], [ran for _, ran in runs], out)
    with watch.step("faults", sources):
        faults = _faults(top, rtl, out, where)
    with watch.step("error rates", fingerprint.model_sources(top)), Pool(where or Where()) as pool:
        counter = Counter(pool if run else None, out)
        losses, alarms = rates.losses(top, counter), rates.alarms(top, counter)
    with watch.step("proofs", design):
        proofs = formal.results(top, rtl, out, bool(long))
    with watch.step("synthesis", design):
        elaboration = synth.other_sets(top, rtl, out, bool(long))
        synthesis = synth.figures(top, {}, rtl, out, bool(long))
    with watch.step("netlist and unknown values", sources):
        gates = netlist.result(top, rtl, out, bool(long))
        states = unknowns.result(top, rtl, out, bool(long))
    with watch.step("sweeps", fingerprint.sweep_sources(top, rtl)):
        sets = () if top.one_code else ({}, *top.parameter_sets)
        sweeps = [_sweep(top, chosen, rtl, out, long, tally, failures) for chosen in sets]

    return Evidence(
        top=top,
        runs=runs,
        closure=closure.measure(plan, runs, rtl),
        sweeps=sweeps,
        tally=tally,
        failures=failures,
        synthesis=synthesis,
        known_answers=answers,
        oracle=oracle,
        lint=complaints,
        diagnosis=diagnosis,
        untraced=untraced,
        elaboration=elaboration,
        losses=losses,
        alarms=alarms,
        faults=faults,
        unknowns=states,
        proofs=proofs,
        netlist=gates,
        seconds=watch.seconds,
    )


def _sweep(
    top: Top,
    chosen: Mapping[str, str],
    rtl: Path,
    out: Path,
    where: Where | None,
    tally: Tally,
    failures: list[Failure],
) -> Swept:
    """What it compared and found is added to `tally` and `failures`."""
    planned = Sweep(top.name, chosen, rtl, out, sample=UPLINK_SAMPLE if chosen else None)
    chunks = list(planned.chunks())
    if where:
        sweep.run(planned, chunks, where)
    more, found = sweep.collect(planned, chunks)
    tally.add(more)
    failures += [failure for failure in found if failure.frame is not None]
    return Swept(dict(chosen), standing(planned))


def _faults(top: Top, rtl: Path, out: Path, where: Where | None) -> Any:
    """A test that fails with no fault has failed the regression, and leaves nothing to measure."""
    study = Study(top, rtl, out, Choice())
    if where:
        try:
            study.run(where)
        except Mismatch as mismatch:
            say(f"no faults are put into {top.name}, which fails without any: {mismatch}")
    return study.findings()


def _regression(
    top: Top, rtl: Path, out: Path, where: Where | None, whole: bool
) -> list[tuple[Job, Outcome]]:
    """Unless it is `whole`, only the runs that measure code coverage are made."""
    jobs = regress.plan(top, SEEDS, rtl, out, coverage=True)
    due = (job for job in jobs if whole or job.coverage)
    if where and (waiting := [job for job in due if not regress.stored_outcome(job).passed]):
        say(f"running {len(waiting)} of the {len(jobs)} regression runs of {top.name}")
        out_folder.start(out)
        if where == LOCAL:
            regress.run(waiting, out)
        else:
            regress.run_on_cluster(waiting, rtl, where)
    return [(job, regress.stored_outcome(job)) for job in jobs]
