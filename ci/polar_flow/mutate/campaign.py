"""Runs the tests on a rig's faults, each until it is caught. It stores as it goes."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, as_completed
from pathlib import Path
from typing import Any

from polar_flow import fingerprint, replay, stored, toolchain
from polar_flow.mutate.arguments import Provocation
from polar_flow.mutate.fault import Sources
from polar_flow.mutate.rig import Rig
from polar_model.cache import digest
from polar_model.errors import InputError
from polar_tb.job import Job

_TOGETHER = 8  # Faults in one replay,
_FORKS = 24  # and in one simulator.
_SAVE_SECONDS = 5
_AFTERWARDS = 3000  # Cycles from a fault's first effect in which its assertion has to fire.


class Campaign:
    def __init__(self, rig: Rig, sources: Sources, out: Path) -> None:
        self.rig, self.sources, self.key = rig, sources, self._key(rig)
        self.folder = out.absolute() / "faults" / f"{rig.top_name}-{self.key}"
        self.state: dict[str, Any] = stored.load(self.folder / "state.json", self.key) or {
            "cpu_seconds": 0.0,
            "passed": {},  # By test that has been recorded: the faults that it does not catch.
            "kills": {},  # By the fault's id.
            "fired": {},  # By an aimed fault's id: the test in which its assertion fired.
        }

    def test(self, name: str, seed: int) -> Job:
        folder = self.folder / replay.run_name(self.rig.top_name, {}, name, seed)
        return Job(self.rig.top_name, self.rig.chosen, name, seed, str(folder), str(self.rig.rtl))

    def waiting(self, test: Job, numbers: Iterable[int]) -> list[int]:
        """Return those of the faults that are alive, and that `test` has not met."""
        passed = set(self.state["passed"].get(test.name, ()))
        alive = (n for n in numbers if self.rig.faults[n].id not in self.state["kills"])
        return [number for number in alive if number not in passed]

    def record(self, pool: Executor, tests: Sequence[Job]) -> None:
        new = [test for test in tests if test.name not in self.state["passed"]]
        list(self._run(pool, self.rig.make, [()] * bool(new)))
        calls = [(test, test is tests[0]) for test in new]
        for (test, _), _ in self._run(pool, self.rig.record, calls):
            self.state["passed"][test.name] = []

    def hunt(self, pool: Executor, test: Job, numbers: Iterable[int]) -> None:
        waiting, passed, suspects = self.waiting(test, numbers), self.state["passed"][test.name], []
        size = _TOGETHER if len(waiting) > 100 else 4 * _TOGETHER  # The last few seldom show.
        groups = [(test, group) for group in _spread(waiting, size, self._crowd(waiting))]
        for (_, group), found in self._run(pool, self.rig.suspects, groups):
            passed += set(group) - set(found)
            suspects += found
        batches = _spread(sorted(suspects), min(_FORKS, max(len(suspects) // 2, 4)))
        for (_, batch), caught in self._run(pool, self.rig.verdicts, [(test, b) for b in batches]):
            passed += set(batch) - set(caught)
            for number, failure in caught.items():
                kill = {"test": test.test, "seed": test.seed, "check": failure.signature}
                self.state["kills"][self.rig.faults[number].id] = kill | {"failure": str(failure)}

    def provoke(self, pool: Executor, test: Job, aims: Sequence[Provocation]) -> None:
        silent = {
            self.rig.faults.index(aim.fault): aim
            for aim in aims
            if aim.fault and aim.fault.id not in self.state["fired"]
        }
        calls = [(test, number, _AFTERWARDS) for number in self.waiting(test, silent)]
        for (_, number, _), fired in self._run(pool, self.rig.fired, calls):
            self.state["passed"][test.name].append(number)
            if (Path(silent[number].file).name, silent[number].name) in fired:
                self.state["fired"][self.rig.faults[number].id] = test.test

    def _crowd(self, numbers: Sequence[int]) -> int:
        """Return the most faults on one line. In one group they could hide each other."""
        faults = (self.rig.faults[number] for number in numbers)
        lines = Counter((fault.file, fault.line(self.sources)) for fault in faults)
        return max(lines.values(), default=0)

    def _run(
        self, pool: Executor, task: Callable[..., Any], calls: Sequence[tuple[Any, ...]]
    ) -> Iterator[tuple[Any, Any]]:
        """Yield each call with its result, and store what the caller makes of it."""
        futures = {pool.submit(_timed, task, *call): call for call in calls}
        saved = time.monotonic()
        for future in as_completed(futures):
            seconds, result = future.result()
            yield futures.pop(future), result
            self.state["cpu_seconds"] += seconds
            if not futures or time.monotonic() > saved + _SAVE_SECONDS:
                if self._key(self.rig) != self.key:
                    raise InputError("the sources changed while the faults ran; run them again")
                stored.save(self.folder / "state.json", self.key, self.state)
                saved = time.monotonic()

    @staticmethod
    def _key(rig: Rig) -> str:
        build, own = rig.build, Path(__file__).parent
        flow = [own / name for name in ("campaign.py", "fault.py", "rig.py", "../launch.py")]
        sources = fingerprint.design_sources(build.top, rig.rtl)
        return digest([sources, fingerprint.simulator(build), rig.chosen, rig.faults, *flow])


def _spread(numbers: Sequence[int], size: int, least: int = 0) -> list[Sequence[int]]:
    """Deal them into groups of at most `size`, so that neighbours in the source are apart."""
    count = max(-(-len(numbers) // size), least)
    return [numbers[first::count] for first in range(count)]


def _timed(task: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    before, result = toolchain.cpu_seconds(), task(*arguments)
    return toolchain.cpu_seconds() - before, result
