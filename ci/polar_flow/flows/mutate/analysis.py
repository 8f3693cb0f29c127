"""Lists or draws a top's mutants, has them run and proved, and says what became of each."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, product
from pathlib import Path
from typing import Any

from polar_flow.flows.mutate import operators
from polar_flow.flows.mutate.campaign import Campaign
from polar_flow.flows.mutate.mutant import Mutant
from polar_flow.flows.mutate.runner import ALL, MutantRunner
from polar_flow.flows.mutate.waivers import EquivalenceWaiver, read_assertion_mutants, read_waivers
from polar_flow.run import Scheduler
from polar_flow.tools import Build
from polar_flow.util import say
from polar_flow.util.yaml_schema import has_list
from polar_model.errors import InputError
from polar_tb.core.check_config import BEHAVIOUR
from polar_tb.dut import Dut, Job
from polar_tb.dut.test_steps import not_applicable

SIM_SEED = 1  # That of `make sim`.
SAMPLE = 400  # Mutants, where not all are run.
_LEAST_A_FILE = 2
_PROOF_SECONDS = 2, 8
_FIRST_CYCLES = 1500  # Of every test. They kill most mutants, and far sooner than whole tests do.


@dataclass(frozen=True)
class MutationConfig:
    """Which mutants, and which tests. The defaults are sign-off's."""

    seed: int = 1
    mutants: int | None = None  # All, or a sample with no model, where each costs much more.
    seeds: int | None = None  # 4, or 1 with no model, where many survivors run in every test.
    only: Sequence[str] = ()
    tests: Sequence[str] = ()


def draw(mutants: Sequence[Mutant], count: int, seed: int) -> list[Mutant]:
    """Draw a few from each file, and the rest evenly from all."""
    rng, first = random.Random(seed), []
    for _, grouped in groupby(mutants, lambda mutant: mutant.file):
        own = list(grouped)
        first += rng.sample(own, min(_LEAST_A_FILE, len(own)))
    order = [*rng.sample(first, len(first)), *rng.sample(mutants, len(mutants))]
    return sorted(list(dict.fromkeys(order))[:count])


class MutationAnalysis:
    def __init__(self, dut: Dut, out: Path, config: MutationConfig) -> None:
        self.dut, self.config, top, build = dut, config, dut.spec, Build.of(dut)
        self.sources, self.possible = operators.texts_of(build), operators.all_mutants(build)
        if top.rtl.external:  # Its wrapper and adapter are the testbench's.
            self.possible = [one for one in self.possible if one.file not in build.config.generated]
        asserts = dut.checks.depth != BEHAVIOUR
        count = config.mutants or (len(self.possible) if asserts else SAMPLE)
        self.drawn = draw(self.possible, count, config.seed)
        files = {mutant.file for mutant in self.possible}
        path = listed if has_list(top, listed := top.plans / "faults.yaml") else None
        self.waivers = read_waivers(path) if path and not dut.chosen else []
        self.assertions = read_assertion_mutants(path, self.sources, files) if asserts else []
        aimed = (assertion.mutant for assertion in self.assertions if assertion.mutant)
        self.campaign = Campaign(MutantRunner(dut, (*self.drawn, *aimed)), self.sources, out)
        left_out = not_applicable(dut)
        self._applying = [name for name in top.tb.scenarios() if name not in left_out]
        _known("TEST", config.tests, self._applying)
        _known("ONLY", config.only, [mutant.id for mutant in self.drawn])
        self.numbers = [n for n, f in enumerate(self.drawn) if f.id in (config.only or [f.id])]
        self.waived = {number: self._waiver(self.drawn[number]) for number in self.numbers}

    def run(self, pool: Scheduler) -> None:
        """Every mutant runs the tests of `make sim`; those with no proof or waiver, more seeds."""
        for seed, numbers in self._rounds():
            tests = [self.campaign.test(name, seed) for name in self._tests()]
            if seed == SIM_SEED or any(self.campaign.waiting(test, numbers) for test in tests):
                self._simulate(pool, tests, numbers)
            self._prove(pool)

    def _simulate(self, pool: Scheduler, tests: Sequence[Job], numbers: Sequence[int]) -> None:
        campaign = self.campaign
        campaign.record(pool, tests)
        for cycles, test in product((_FIRST_CYCLES, ALL), tests):
            if waiting := campaign.waiting(test, numbers):
                say(f"{test.name}{', first cycles' * (cycles != ALL)}: {len(waiting)} mutants")
                campaign.simulate(pool, test, numbers, cycles)
        for test in tests:
            campaign.fire_assertions(pool, test, [] if self.config.only else self.assertions)

    def findings(self) -> dict[str, Any] | None:
        """Return None while a mutant still has a test to run."""
        campaign, state, config = self.campaign, self.campaign.state, self.config
        if any(numbers for _, numbers in self._proofs_due()):
            return None
        for seed, numbers in self._rounds():
            if any(campaign.waiting(campaign.test(n, seed), numbers) for n in self._tests()):
                return None
        return {
            "seed": config.seed,
            "partial": bool(config.only or config.tests) or (config.mutants or SAMPLE) < SAMPLE,
            "parameters": dict(self.dut.chosen),
            "check": self.dut.checks.depth,
            "possible": len(self.possible),
            "cpu_seconds": round(state["cpu_seconds"], 1),
            "faults": [self._describe(number) for number in self.numbers],
            "assertions": [
                {
                    "file": assertion.file,
                    "name": assertion.name,
                    "fired_in": assertion.mutant and state["fired"].get(assertion.mutant.id),
                    "diff": assertion.mutant and assertion.mutant.diff(self.sources),
                    "vacuous": assertion.vacuous,
                }
                for assertion in ([] if self.config.only else self.assertions)
            ],
        }

    def _tests(self) -> Sequence[str]:
        return self.config.tests or self._applying

    def _rounds(self) -> Iterator[tuple[int, list[int]]]:
        """A round is made up only after the one before it, whose proofs it needs."""
        yield SIM_SEED, self.numbers
        seeds = self.config.seeds or (1 if self.dut.checks.depth == BEHAVIOUR else 4)
        for seed in range(SIM_SEED + 1, SIM_SEED + seeds):
            yield seed, [n for n in self.numbers if not (self.waived[n] or self._proof(n))]

    def _prove(self, pool: Scheduler) -> None:
        for seconds, numbers in self._proofs_due():
            if numbers:
                say(f"seeking proofs for {len(numbers)} survivors, for {seconds} s each")
                self.campaign.prove(pool, numbers, seconds)

    def _proofs_due(self) -> Iterator[tuple[int, list[int]]]:
        """Those with no waiver get a second, longer try, so that a slow machine passes too."""
        unwaived = [number for number in self.numbers if not self.waived[number]]
        for seconds, numbers in zip(_PROOF_SECONDS, (self.numbers, unwaived), strict=True):
            yield seconds, self.campaign.unproved(numbers, seconds)

    def _proof(self, number: int) -> str:
        return str(self.campaign.state["proved"].get(self.drawn[number].id, ""))

    def _waiver(self, mutant: Mutant) -> EquivalenceWaiver | None:
        return next((one for one in self.waivers if one.covers(mutant, self.sources)), None)

    def _describe(self, number: int) -> dict[str, Any]:
        mutant = self.drawn[number]
        return {
            "id": mutant.id,
            "file": mutant.file,
            "line": mutant.line(self.sources),
            "kind": mutant.kind,
            "killed_by": self.campaign.state["kills"].get(mutant.id),
            "proved": self._proof(number),
            "equivalent": waiver.reason if (waiver := self.waived[number]) else "",
            "review": waiver.review if waiver else "",
            "diff": mutant.diff(self.sources),
        }


def _known(variable: str, given: Sequence[str], known: Sequence[str]) -> None:
    for name in given:
        if name not in known:
            choices = f"choose from {', '.join(known)}" if len(known) < 40 else "see mutate.json"
            raise InputError(f"unknown {variable} {name!r}; {choices}")
