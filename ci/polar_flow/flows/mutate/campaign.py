"""Runs the tests on the mutants of one build, each until it is killed. It stores as it goes."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

from polar_flow.flows.mutate import elaboration, miter, proof_scope
from polar_flow.flows.mutate.mutant import Sources
from polar_flow.flows.mutate.runner import ALL, MutantRunner
from polar_flow.flows.mutate.waivers import AssertionMutant
from polar_flow.run import Scheduler, fingerprint, replay, result_cache
from polar_flow.tools import Build, toolchain
from polar_model.errors import InputError
from polar_model.util.cache import digest
from polar_tb.dut import Dut, Job

_TOGETHER = 64  # The most mutants in one replay,
_TASK = 128  # and in one task's replays.
_LEAST_FORKS, _FORKS = 4, 200  # Mutants in one simulator, which takes seconds to start.
_SAVE_SECONDS = 5
_AFTERWARDS = 3000  # Cycles from a mutant's first effect in which its assertion has to fire.

_Item = TypeVar("_Item")


class Campaign:
    def __init__(self, runner: MutantRunner, sources: Sources, out: Path) -> None:
        self.runner, self.sources, self.key = runner, sources, self._key(runner)
        self.folder = out.absolute() / "faults" / f"{runner.dut.name}-{self.key}"
        self.state: dict[str, Any] = result_cache.load(self.folder / "state.json", self.key) or {
            "cpu_seconds": 0.0,
            "passed": {},  # By test that has been recorded: the mutants that it does not catch.
            "kills": {},  # By the mutant's id.
            "proved": {},  # By a survivor's id: the scope of its proof,
            "tried": {},  # and the seconds for which one was sought.
            "fired": {},  # By an aimed mutant's id: the test in which its assertion fired.
        }
        self._together = 1  # It grows as fewer mutants make a difference.
        self._modules: dict[str, elaboration.Module] = {}

    def test(self, name: str, seed: int) -> Job:
        dut = self.runner.dut
        return Job(dut, name, seed, str(self.folder / replay.run_name(Dut(dut.name), name, seed)))

    def waiting(self, test: Job, numbers: Iterable[int]) -> list[int]:
        """Return those of the mutants that are alive, and that `test` has not been run against."""
        passed = set(self.state["passed"].get(test.name, ()))
        alive = (n for n in numbers if self.runner.mutants[n].id not in self.state["kills"])
        return [number for number in alive if number not in passed]

    def record(self, pool: Scheduler, tests: Sequence[Job]) -> None:
        new = [test for test in tests if test.name not in self.state["passed"]]
        list(self._run(pool, self.runner.make, [()] * bool(new)))
        calls = [(test, test is tests[0]) for test in new]
        for (test, _), _ in self._run(pool, self.runner.record, calls):
            self.state["passed"][test.name] = []

    def simulate(self, pool: Scheduler, test: Job, numbers: Iterable[int], cycles: int) -> None:
        """Run the test on the mutants that make a difference within so many cycles."""
        waiting, passed, suspects = self.waiting(test, numbers), self.state["passed"][test.name], []
        groups = _spread(waiting, self._together, self._crowd(waiting))
        tasks = _spread(groups, max(_TASK // self._together, 1), pool.width)
        calls = [(test, task, cycles) for task in tasks]
        for (_, task, _), found in self._run(pool, self.runner.suspects, calls):
            passed += {*chain(*task)} - {*found} if cycles == ALL else ()
            suspects += found
        self._together = min(2 * len(waiting) // (len(suspects) + 1) + 1, _TOGETHER)
        batches = _spread(suspects, _FORKS, min(len(suspects) // _LEAST_FORKS, pool.width))
        for (_, batch), caught in self._run(
            pool, self.runner.verdicts, [(test, b) for b in batches]
        ):
            passed += {*batch} - {*caught}
            for number, failure in caught.items():
                kill = {"test": test.test, "seed": test.seed, "check": failure.symptom}
                kill["failure"] = str(failure)
                self.state["kills"][self.runner.mutants[number].id] = kill

    def unproved(self, numbers: Iterable[int], seconds: int) -> list[int]:
        """Return those of the mutants that are alive, and that have not had so long for a proof."""
        mutants, tried = self.runner.mutants, self.state["tried"]
        settled = self.state["kills"].keys() | self.state["proved"].keys()
        left = (number for number in numbers if mutants[number].id not in settled)
        return [number for number in left if tried.get(mutants[number].id, 0) < seconds]

    def prove(self, pool: Scheduler, numbers: Sequence[int], seconds: int) -> None:
        mutants, proved = [self.runner.mutants[number] for number in numbers], self.state["proved"]
        build = Build.of(self.runner.dut)
        modules = self._modules = self._modules or pool.call(elaboration.modules, build)
        for scope in proof_scope.SCOPES:
            groups = proof_scope.groups(modules, (m for m in mutants if m.id not in proved), scope)
            calls = [(build, modules, kept, group, seconds) for kept, group in groups]
            for _, found in self._run(pool, miter.equivalent, calls):
                proved |= {mutant.id: scope for mutant in found}
        self.state["tried"] |= {mutant.id: seconds for mutant in mutants}
        self._save()

    def fire_assertions(self, pool: Scheduler, test: Job, due: Sequence[AssertionMutant]) -> None:
        left = (one for one in due if one.mutant and one.mutant.id not in self.state["fired"])
        silent = {self.runner.mutants.index(one.mutant): one for one in left}
        calls = [(test, number, _AFTERWARDS) for number in self.waiting(test, silent)]
        for (_, number, _), fired in self._run(pool, self.runner.fired, calls):
            self.state["passed"][test.name].append(number)
            if (Path(silent[number].file).name, silent[number].name) in fired:
                self.state["fired"][self.runner.mutants[number].id] = test.test

    def _crowd(self, numbers: Sequence[int]) -> int:
        """Return the most mutants on one line. In one group they could hide each other."""
        mutants = (self.runner.mutants[number] for number in numbers)
        lines = Counter((mutant.file, mutant.line(self.sources)) for mutant in mutants)
        return max(lines.values(), default=0)

    def _run(
        self, pool: Scheduler, task: Callable[..., Any], calls: Sequence[tuple[Any, ...]]
    ) -> Iterator[tuple[Any, Any]]:
        """Yield each call with its result, and store what the caller makes of it."""
        saved, others = time.monotonic(), self.state["cpu_seconds"] - pool.cpu_seconds
        for done, (call, result) in enumerate(pool.completed(partial(_apply, task), calls), 1):
            yield call, result
            self.state["cpu_seconds"] = others + pool.cpu_seconds
            if done == len(calls) or time.monotonic() > saved + _SAVE_SECONDS:
                self._save()
                saved = time.monotonic()

    def _save(self) -> None:
        if self._key(self.runner) != self.key:
            raise InputError("the sources changed while the mutants ran; run them again")
        result_cache.save(self.folder / "state.json", self.key, self.state)

    @staticmethod
    def _key(runner: MutantRunner) -> str:
        sources = fingerprint.design_sources(runner.dut), fingerprint.simulator(runner.build)
        prover = toolchain.find(toolchain.YOSYS).version
        return digest([*sources, prover, runner.dut.chosen, runner.mutants])


def _spread(items: Sequence[_Item], size: int, least: int = 0) -> list[Sequence[_Item]]:
    """Deal them into groups of at most `size`, so that neighbours in the source are apart."""
    count = min(max(-(-len(items) // size), least), len(items))
    return [items[first::count] for first in range(count)]


def _apply(task: Callable[..., Any], arguments: Sequence[Any]) -> Any:
    return task(*arguments)
