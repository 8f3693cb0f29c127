"""Runs what a top's sign-off needs and is not yet stored. All of that work is Dask tasks.

Steps that do not depend on each other run side by side, each in a thread that waits for its tasks.
"""

from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from polar_flow.coverage.testplan import read_plan
from polar_flow.flows import formal, gate_sim, regress, sweep, synth, timing, xcheck
from polar_flow.flows.fer.trial import ErrorCounter
from polar_flow.flows.formal.proofs import read_proofs
from polar_flow.flows.mutate import named
from polar_flow.flows.mutate.analysis import MutationAnalysis, MutationConfig
from polar_flow.flows.sweep import blocks
from polar_flow.flows.sweep.store import Sweep
from polar_flow.run import Scheduler
from polar_flow.signoff import checks, evidence, rates
from polar_flow.signoff.stopwatch import WHOLE, Stopwatch
from polar_flow.tools import Build, yosys
from polar_flow.util import say
from polar_model.errors import CheckFailed
from polar_tb.core.outcome import Mismatch
from polar_tb.dut import Dut
from polar_tb.dut.registry import described
from polar_tb.dut.test_steps import not_applicable

_EARLY = 1000  # Added to the priority of steps whose failure would make the others' results stale.

_Step = Callable[[Scheduler], object]


class Steps:
    def __init__(self, dut: Dut, out: Path, reference: Path | None, most_db: float) -> None:
        self.dut, self.out, self.most_db = dut, out.absolute(), most_db
        self.reference, self.watch = reference and reference.absolute(), Stopwatch(dut, out)
        read_plan(dut.spec, left_out=not_applicable(dut))  # Bad input shows at once.
        self.proofs = read_proofs(dut.spec, dut.rtl)
        self.mutation = MutationAnalysis(dut, self.out, MutationConfig())

    def run(self, pool: Scheduler, after_early_steps: Callable[[], None]) -> None:
        def early(branch: Scheduler) -> None:
            coverage = self._timed("code coverage", partial(self._regression, True))
            others = self._timed("faults", self._mutants), self._timed("error rates", self._rates)
            branch.in_parallel([coverage, *others])
            if branch.cpu_seconds:
                after_early_steps()

        def late(branch: Scheduler) -> None:
            branch.priority -= _EARLY
            proofs = self._timed("proofs", partial(formal.prove, self.proofs, self.out))
            sweeps = self._timed("sweeps", self._sweeps)
            branch.in_parallel([self._chip, proofs, self._regression_and_named_mutants, sweeps])

        pool.simulates(self.dut)
        pool.priority += _EARLY
        with self.watch.step(WHOLE, pool):
            self._timed("quick checks", self._quick_checks)(pool)
            pool.in_parallel([early, late])

    def _timed(self, name: str, step: _Step) -> _Step:
        def timed(pool: Scheduler) -> object:
            try:
                with self.watch.step(name, pool):
                    return step(pool)
            except Exception as error:  # The steps beside it may go on for hours.
                if not isinstance(error, CancelledError):
                    say(f"{self.dut.name}, {name}: {described(error)}")
                raise

        return timed

    def _one_task(self, result: Callable[..., Any], dut: Dut | None = None) -> _Step:
        """`result` reads what is stored, and with `run` makes it."""
        stored = partial(result, dut=dut or self.dut, out=self.out)
        return lambda pool: stored(run=False) is None and pool.call(partial(stored, run=True))

    def _check(self, name: str) -> _Step:
        return self._one_task(partial(checks.result, name, self.reference))

    def _quick_checks(self, pool: Scheduler) -> None:
        names = (n for n, check in checks.of(self.dut, self.out, self.reference).items() if check)
        pool.in_parallel(self._check(name) for name in names if name != checks.EQUIVALENCE)

    def _regression(self, with_coverage: bool, pool: Scheduler) -> bool:
        """Make the runs that measure code coverage, or all others. Return whether they pass."""
        jobs = [j for j in evidence.regression(self.dut, self.out) if j.coverage == with_coverage]
        waiting = [job for job, outcome in regress.stored_runs(jobs) if not outcome.passed]
        out = self.out / evidence.REGRESSION
        return not waiting or all(one.passed for one in regress.simulate(waiting, out, pool))

    def _regression_and_named_mutants(self, pool: Scheduler) -> None:
        if self._timed("regression", partial(self._regression, False))(pool):
            with suppress(CheckFailed):  # A run that fails with no mutant fails the regression.
                self._timed("named mutants", partial(named.findings, self.dut, self.out, ()))(pool)

    def _mutants(self, pool: Scheduler) -> None:
        """A test that fails with no mutant fails the regression, and leaves nothing to measure."""
        try:
            self.mutation.run(pool)
        except Mismatch as mismatch:
            say(f"no mutants are made of {self.dut.name}, which fails without any: {mismatch}")

    def _rates(self, pool: Scheduler) -> None:
        rates.of(self.dut, ErrorCounter(pool, self.out), self.most_db)

    def _sweeps(self, pool: Scheduler) -> None:
        def run(planned: Sweep, branch: Scheduler) -> None:
            blocks.simulate(planned, blocks.parts(planned), branch)
            sweep.simulate(planned, list(planned.chunks()), branch)

        pool.in_parallel(partial(run, one) for one in evidence.sweeps(self.dut, self.out))

    def _chip(self, pool: Scheduler) -> None:
        """The steps that Yosys starts from one elaboration of the defaults, and those beside it."""

        def gates(branch: Scheduler) -> None:
            self._timed("synthesis", self._one_task(synth.figures))(branch)
            self._timed("netlist", self._one_task(gate_sim.result))(branch)

        def defaults(branch: Scheduler) -> None:
            if synth.figures(self.dut, self.out, run=False) is None:
                with suppress(yosys.Rejected):  # Each step reports that itself.
                    branch.call(yosys.elaboration, Build.of(self.dut))
            cells = self._timed("timing", self._one_task(partial(timing.figures, liberty=None)))
            unknowns = self._timed("unknown values", self._one_task(xcheck.result))
            branch.in_parallel([gates, cells, unknowns])

        def others(branch: Scheduler) -> None:
            sets = self.dut.on_each_parameter_set()[1:]
            branch.in_parallel(self._one_task(synth.problems, one) for one in sets)

        equivalence = self._timed("equivalence", self._check(checks.EQUIVALENCE))
        pool.in_parallel([defaults, self._timed("elaboration", others), equivalence])
