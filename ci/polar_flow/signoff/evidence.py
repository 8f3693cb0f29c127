"""Reads back from disk all that the steps of sign-off have stored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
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
from polar_flow.run import replay
from polar_flow.signoff import checks, rates
from polar_flow.signoff.stopwatch import Seconds, Stopwatch
from polar_flow.signoff.thresholds import Thresholds, shipped
from polar_model.decoding.decoder import lacks_of
from polar_model.nr.plain import Config
from polar_tb.checking.statistics import Gap
from polar_tb.core.check_config import CheckConfig
from polar_tb.core.outcome import CheckCounts, Failure
from polar_tb.dut import Dut, DutSpec, Job
from polar_tb.dut.parameter import as_words
from polar_tb.dut.test_steps import not_applicable

REGRESSION = "regress"  # Its folder.
SEEDS = range(1, 21)
UPLINK_SAMPLE = 10_000  # Classes, for each parameter set but the defaults.


@dataclass(frozen=True)
class Swept:
    chosen: dict[str, str]
    links: list[LinkStanding]
    blocks: Sequence[BlockStanding] = ()

    @property
    def name(self) -> str:
        return as_words(self.chosen) or "defaults"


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
    dut: Dut, out: Path, reference: Path | None, limits: Thresholds | None = None
) -> Evidence:
    top, left_out = dut.spec, not_applicable(dut)
    plan = read_plan(top, left_out=left_out)
    names = checks.of(dut, out, reference)
    found = {name: checks.result(name, reference, dut, out, run=False) for name in names}
    runs = regress.stored_runs(regression(dut, out))
    tally, failures = replay.gather([job for job, _ in runs], [ran for _, ran in runs], out)
    swept = [_swept(one, tally, failures) for one in sweeps(dut, out)]
    found |= rates.of(dut, ErrorCounter(None, out), (limits or shipped()).loss_of(top)[0])
    return Evidence(
        top,
        runs,
        closure.measure(plan, runs, dut.rtl),
        swept,
        tally,
        failures,
        mutants=MutationAnalysis(dut, out, MutationConfig()).findings(),
        named_mutants=named.findings(dut, out),
        proofs=formal.results(dut, out),
        elaboration=synth.other_sets(dut, out),
        synthesis=synth.figures(dut, out, run=False),
        timing=timing.figures(dut, None, out, run=False),
        gate_sim=gate_sim.result(dut, out, run=False),
        xcheck=xcheck.result(dut, out, run=False),
        seconds=Stopwatch(dut, out).seconds(),
        checks=dut.checks,
        lacks=lacks_of(dut.model),
        not_applicable=left_out,
        **found,
    )


def regression(dut: Dut, out: Path) -> list[Job]:
    return regress.plan(dut, SEEDS, out / REGRESSION, coverage=True)


def sweeps(dut: Dut, out: Path) -> list[Sweep]:
    sets = () if dut.spec.one_code or why_not(dut) else dut.on_each_parameter_set()
    return [Sweep(one, out, sample=UPLINK_SAMPLE if one.chosen else None) for one in sets]


def _swept(planned: Sweep, tally: CheckCounts, failures: list[Failure]) -> Swept:
    """What it compared and found is added to `tally` and `failures`."""
    more, found = sweep.collect(planned, list(planned.chunks()))
    tally.add(more)
    failures += [failure for failure in found if failure.frame is not None]
    return Swept(dict(planned.dut.chosen), standing(planned), blocks.standing(planned))
