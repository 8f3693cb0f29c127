"""Draws a top's faults, has them run, and says what became of each."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Any

from polar_flow.build import Build
from polar_flow.console import say
from polar_flow.identity import Identity
from polar_flow.lists import has_list
from polar_flow.mutate import operators
from polar_flow.mutate.arguments import read_arguments, read_provocations
from polar_flow.mutate.campaign import Campaign
from polar_flow.mutate.fault import Fault
from polar_flow.mutate.rig import Rig
from polar_flow.workers import LOCAL, Pool, Where
from polar_model.errors import InputError
from polar_tb.tops import Top

SIM_SEED = 1  # That of `make sim`.
_LEAST_A_FILE = 2


@dataclass(frozen=True)
class Choice:
    """Which faults, and which tests. The defaults are sign-off's."""

    seed: int = 1
    faults: int = 400
    seeds: int = 4
    only: Sequence[str] = ()
    tests: Sequence[str] = ()
    parameters: Mapping[str, str] = field(default_factory=dict)


def draw(faults: Sequence[Fault], count: int, seed: int) -> list[Fault]:
    """Draw a few from each file, and the rest evenly from all."""
    rng, first = random.Random(seed), []
    for _, grouped in groupby(faults, lambda fault: fault.file):
        own = list(grouped)
        first += rng.sample(own, min(_LEAST_A_FILE, len(own)))
    order = [*rng.sample(first, len(first)), *rng.sample(faults, len(faults))]
    return sorted(list(dict.fromkeys(order))[:count])


class Study:
    def __init__(self, top: Top, rtl: Path, out: Path, choice: Choice) -> None:
        self.top, self.choice = top, choice
        build = Build.chosen(top, choice.parameters, rtl)
        self.sources, self.possible = operators.texts_of(build), operators.all_faults(build)
        self.drawn = draw(self.possible, choice.faults, choice.seed)
        files = {fault.file for fault in self.possible}
        path = listed if has_list(top, listed := top.home / "faults.yaml") else None
        self.arguments = read_arguments(path) if path and not choice.parameters else []
        self.aims = read_provocations(path, self.sources, files)
        faults = (*self.drawn, *(aim.fault for aim in self.aims if aim.fault))
        rig = Rig(top.name, dict(choice.parameters), rtl, faults)
        self.campaign = Campaign(rig, self.sources, out)
        _known("TEST", choice.tests, [*top.scenarios()])
        _known("ONLY", choice.only, [fault.id for fault in self.drawn])
        self.numbers = [n for n, f in enumerate(self.drawn) if f.id in (choice.only or [f.id])]
        self.reasons = {number: self._reason(self.drawn[number]) for number in self.numbers}

    def run(self, where: Where = LOCAL) -> None:
        """The tests of `make sim` meet every fault; further seeds, those with no argument."""
        campaign = self.campaign
        with Pool(where, Identity.of(campaign.rig.rtl)) as pool:
            for seed, numbers in self._rounds():
                tests = [campaign.test(name, seed) for name in self._tests()]
                if not any(campaign.waiting(test, numbers) for test in tests) and seed != SIM_SEED:
                    continue
                campaign.record(pool, tests)
                for test in tests:
                    if waiting := campaign.waiting(test, numbers):
                        say(f"{test.name}: {len(waiting)} faults")
                        campaign.hunt(pool, test, numbers)
                    campaign.provoke(pool, test, [] if self.choice.only else self.aims)

    def findings(self) -> dict[str, Any] | None:
        """Return None while a fault still has a test to meet."""
        campaign, state = self.campaign, self.campaign.state
        for seed, numbers in self._rounds():
            if any(campaign.waiting(campaign.test(n, seed), numbers) for n in self._tests()):
                return None
        return {
            "seed": (choice := self.choice).seed,
            "partial": bool(choice.only or choice.tests) or choice.faults < Choice.faults,
            "possible": len(self.possible),
            "cpu_seconds": round(state["cpu_seconds"], 1),
            "faults": [self._describe(number) for number in self.numbers],
            "assertions": [
                {
                    "file": aim.file,
                    "name": aim.name,
                    "fired_in": aim.fault and state["fired"].get(aim.fault.id),
                    "diff": aim.fault and aim.fault.diff(self.sources),
                    "vacuous": aim.vacuous,
                }
                for aim in ([] if self.choice.only else self.aims)
            ],
        }

    def _tests(self) -> Sequence[str]:
        return self.choice.tests or [*self.top.scenarios()]

    def _rounds(self) -> list[tuple[int, list[int]]]:
        unexplained = [number for number in self.numbers if not self.reasons[number]]
        more = range(SIM_SEED + 1, SIM_SEED + self.choice.seeds)
        return [(SIM_SEED, self.numbers), *((seed, unexplained) for seed in more)]

    def _reason(self, fault: Fault) -> str:
        return next((one.reason for one in self.arguments if one.covers(fault, self.sources)), "")

    def _describe(self, number: int) -> dict[str, Any]:
        fault = self.drawn[number]
        return {
            "id": fault.id,
            "file": fault.file,
            "line": fault.line(self.sources),
            "kind": fault.kind,
            "killed_by": self.campaign.state["kills"].get(fault.id),
            "equivalent": self.reasons[number],
            "diff": fault.diff(self.sources),
        }


def _known(variable: str, given: Sequence[str], known: Sequence[str]) -> None:
    for name in given:
        if name not in known:
            choices = f"choose from {', '.join(known)}" if len(known) < 40 else "see mutate.json"
            raise InputError(f"unknown {variable} {name!r}; {choices}")
