"""Runs what sign-off needs and is not yet stored, then reads it all back from disk."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from polar_flow.coverage import closure
from polar_flow.coverage.closure import Closure, Runs
from polar_flow.coverage.testplan import read_plan
from polar_flow.flows import formal, gate_sim, regress, sweep, synth, timing, xcheck
from polar_flow.flows.fer.trial import ErrorCounter
from polar_flow.flows.mutate import named
from polar_flow.flows.mutate.analysis import MutationAnalysis, MutationConfig
from polar_flow.flows.sweep import blocks
from polar_flow.flows.sweep.blocks import BlockStanding
from polar_flow.flows.sweep.store import LinkStanding, Sweep, standing, why_not
from polar_flow.run import LOCAL, Cluster, Scheduler, fingerprint, replay, result_cache
from polar_flow.signoff import checks, known_answers, rates
from polar_flow.signoff.stopwatch import Seconds, Stopwatch
from polar_flow.signoff.thresholds import Thresholds, shipped
from polar_flow.tools import Build, equivalence
from polar_flow.util import out_folder, say
from polar_model.decoding.decoder import lacks_of
from polar_model.nr.plain import Config
from polar_model.util.cache import digest
from polar_tb.checking.statistics import Gap
from polar_tb.core.check_config import CheckConfig
from polar_tb.core.no_model import has_model
from polar_tb.core.outcome import CheckCounts, Failure, Mismatch
from polar_tb.dut import Dut, DutSpec
from polar_tb.dut.test_steps import not_applicable

SEEDS = range(1, 21)
UPLINK_SAMPLE = 10_000  # Classes, for each parameter set but the defaults.


@dataclass(frozen=True)
class Swept:
    chosen: dict[str, str]
    links: list[LinkStanding]
    blocks: Sequence[BlockStanding] = ()

    @property
    def name(self) -> str:
        return " ".join(f"{name}={value}" for name, value in self.chosen.items()) or "defaults"


@dataclass(frozen=True)
class Evidence:
    """All that is known of one top. A missing, stale or damaged result is None, or empty."""

    top: DutSpec
    runs: Runs
    closure: Closure
    sweeps: list[Swept]  # The defaults first. A decoder of one code has none.
    tally: CheckCounts  # Of runs and sweeps together.
    failures: list[Failure]
    synthesis: Any
    timing: Any
    known_answers: Any
    oracle: Any
    reference: Any
    lint: Any
    diagnosis: Any
    untraced: Any
    elaboration: Any
    losses: list[rates.Loss] | None
    alarms: list[rates.Alarms] | None
    mutants: Any
    named_mutants: Any
    equivalence: Any
    xcheck: Any
    proofs: list[Any]
    gate_sim: Any
    seconds: Seconds
    checks: CheckConfig = CheckConfig()
    gaps: list[tuple[Config, Gap]] | None = None  # With no model, in place of `losses`.
    lacks: tuple[str, ...] = ()
    not_applicable: Mapping[str, str] = field(default_factory=dict)


def gather(
    dut: Dut,
    out: Path,
    reference: Path | None,
    cluster: Cluster | None,
    long_steps: bool = True,
    limits: Thresholds | None = None,
) -> Evidence:
    """With no `cluster`, nothing is run. The long steps are only read, unless they are set."""
    top, run, build, left_out = dut.spec, cluster is not None, Build.of(dut), not_applicable(dut)
    plan = read_plan(top, left_out=left_out)
    simulator, sources = fingerprint.simulator(build), fingerprint.design_sources(dut)
    watch, design = Stopwatch(out / "seconds" / top.name, run), digest(dut.sources)
    long, modelled = cluster if long_steps else None, has_model(dut.model)
    found: dict[str, Any] = {}  # By the field of `Evidence`.

    def keep(part: str, name: str, make: Callable[[], Any] | None, *more: object) -> None:
        def key() -> str:
            return digest([fingerprint.design_sources(dut), simulator, *more])

        path = out / "checks" / f"{top.name}-{name}.json"
        found[part] = make and result_cache.load_or_make(path, key, make if run else None)

    with watch.step("quick checks", sources):  # They come first, so that bad input shows at once.
        answers = known_answers.files(reference)
        keep("known_answers", "answers", partial(known_answers.check, *answers), *answers)
        independent = top.signoff.reference if modelled else None
        keep("reference", "reference", independent and partial(independent, dut.model))
        keep("lint", "lint", lambda: checks.lint_findings(dut))
        keep("oracle", "oracle", checks.oracle_of(dut) if modelled else None)
        planted = partial(checks.diagnosis, dut, out / "planted")
        keep("diagnosis", "diagnosis", planted if modelled else None)
        keep("untraced", "untraced", lambda: checks.without_trace(dut))
    with watch.step("regression", sources):
        runs = _regression(dut, out / "regress", cluster, long_steps)
    tally, failures = replay.gather([job for job, _ in runs], [ran for _, ran in runs], out)
    with watch.step("faults", sources):
        found["mutants"] = _mutants(dut, out, cluster)
        found["named_mutants"] = named.findings(dut, out, run=bool(long) and not failures)
    decoding = fingerprint.model_sources(top) if modelled else sources
    scheduler = Scheduler(cluster or LOCAL, None if modelled else dut)
    with watch.step("error rates", decoding), scheduler as pool:
        counter = ErrorCounter(pool if run else None, out)
        most_db, _ = (limits or shipped()).loss_of(top)
        found["losses"] = rates.losses(dut, counter, most_db) if modelled else None
        found["gaps"] = None if modelled else rates.gaps(dut, counter)
        found["alarms"] = rates.alarms(dut, counter)
    with watch.step("proofs", design):
        found["proofs"] = formal.results(dut, out, bool(long))
    with watch.step("synthesis", design):
        found["elaboration"] = synth.other_sets(dut, out, bool(long))
        found["synthesis"] = synth.figures(dut, out, bool(long))
        keep("equivalence", "equivalence", lambda: equivalence.check(build))
    with watch.step("timing", design):
        found["timing"] = timing.figures(dut, None, out, bool(long))
    with watch.step("netlist and unknown values", sources):
        found["gate_sim"] = gate_sim.result(dut, out, bool(long))
        found["xcheck"] = xcheck.result(dut, out, bool(long))
    with watch.step("sweeps", sources):
        sets = () if top.one_code or why_not(dut) else dut.on_each_parameter_set()
        sweeps = [_sweep(one, out, long, tally, failures) for one in sets]

    measured = closure.measure(plan, runs, dut.rtl)
    found |= {"checks": dut.checks, "lacks": lacks_of(dut.model), "not_applicable": left_out}
    return Evidence(top, runs, measured, sweeps, tally, failures, seconds=watch.seconds, **found)


def _sweep(
    dut: Dut, out: Path, cluster: Cluster | None, tally: CheckCounts, failures: list[Failure]
) -> Swept:
    """What it compared and found is added to `tally` and `failures`."""
    planned = Sweep(dut, out, sample=UPLINK_SAMPLE if dut.chosen else None)
    chunks = list(planned.chunks())
    if cluster:
        blocks.simulate(planned, blocks.parts(planned), cluster)
        sweep.simulate(planned, chunks, cluster)
    more, found = sweep.collect(planned, chunks)
    tally.add(more)
    failures += [failure for failure in found if failure.frame is not None]
    return Swept(dict(dut.chosen), standing(planned), blocks.standing(planned))


def _mutants(dut: Dut, out: Path, cluster: Cluster | None) -> Any:
    """A test that fails with no mutant has failed the regression, and leaves nothing to measure."""
    analysis = MutationAnalysis(dut, out, MutationConfig())
    if cluster:
        try:
            analysis.run(cluster)
        except Mismatch as mismatch:
            say(f"no mutants are made of {dut.name}, which fails without any: {mismatch}")
    return analysis.findings()


def _regression(dut: Dut, out: Path, cluster: Cluster | None, whole: bool) -> Runs:
    """Unless it is `whole`, only the runs that measure code coverage are made."""
    jobs = regress.plan(dut, SEEDS, out, coverage=True)
    due = (job for job in jobs if whole or job.coverage)
    if cluster and (waiting := [job for job in due if not regress.stored_outcome(job).passed]):
        say(f"running {len(waiting)} of the {len(jobs)} regression runs of {dut.name}")
        out_folder.start(out)
        regress.simulate(waiting, out, cluster)
    return [(job, regress.stored_outcome(job)) for job in jobs]
