"""One build with many faults in it, and the three ways to run a test on it."""

import re
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from polar_flow import launch, toolchain
from polar_flow.build import NATIVE, Build
from polar_flow.mutate.fault import SWITCHES, Fault, switched
from polar_model.errors import InputError
from polar_tb.catalogue import load_top
from polar_tb.job import Job
from polar_tb.outcome import Failure, Mismatch, Outcome
from polar_tb.verilator import first_assertion, run_arguments

_MODULE = "polar_tb.uvm.fault_test"
_TAPE, _HASHES = "inputs.tape", "outputs.hashes"
_FIRED = re.compile(r"%Error: (\S+):\d+: Assertion failed in \S*?(\w+?)(?:_a)?[:\s]")


@dataclass(frozen=True)
class FaultyBuild(Build):
    faults: tuple[Fault, ...] = ()

    def __str__(self) -> str:
        return f"{super().__str__()}, with {len(self.faults)} faults"

    @property
    def harness(self) -> Path:
        return NATIVE / "replay.cpp"

    def sources(self) -> dict[str, bytes]:
        texts = {name: data.decode("latin-1") for name, data in super().sources().items()}
        texts = switched(texts, self.faults)
        texts["faults.h"] = f"#pragma once\ninline bool {SWITCHES}[{len(self.faults) + 1}];\n"
        return {name: text.encode("latin-1") for name, text in texts.items()}

    def flags(self) -> list[str]:
        header = ["-CFLAGS", "-I..", "--compiler-include", "faults.h"]
        return [*super().flags(), *header, "-LDFLAGS", "-rdynamic"]


@dataclass(frozen=True)
class Rig:
    """A fault is named by its number. A test is a job whose folder will hold its tape."""

    top_name: str
    chosen: dict[str, str]
    rtl: Path
    faults: tuple[Fault, ...]

    @property
    def build(self) -> FaultyBuild:
        top = load_top(self.top_name)
        return FaultyBuild(top, top.design(top.settings(self.chosen)), self.rtl, faults=self.faults)

    def make(self) -> None:
        self.build.ensure()

    def record(self, test: Job, control: bool) -> None:
        """Run the test with no fault, where it has to pass, and keep its inputs and outputs.

        With `control` it also has to pass in the way that faults are run, on the spare switch.
        """
        failures = launch.run_job(test, self.build, _MODULE).failures
        if control and not failures:
            failures = [*self.verdicts(test, [len(self.faults)]).values()]
        for failure in failures:
            failure.test = test.name
            raise Mismatch(failure)
        if self._replay(self.build.ensure(), test, [], 0)[0]:
            raise Mismatch(Failure("replay", "no assertion to fail", "one", test=test.name))

    def suspects(self, test: Job, numbers: Sequence[int]) -> list[int]:
        """Return the faults that change what the test sees. It cannot catch any other.

        They are switched on together, and halved while they make a difference. If one hides
        another, that one survives, so the score can only be too low.
        """
        programs = self.build.ensure()

        def search(group: Sequence[int]) -> list[int]:
            if not self._replay(programs, test, group, 0)[0]:
                return []
            half = len(group) // 2
            return search(group[:half]) + search(group[half:]) if half else [*group]

        return search(numbers)

    def verdicts(self, test: Job, numbers: Sequence[int]) -> dict[int, Failure]:
        """Run the pyuvm test on each fault alone, and return the first failure of those caught."""
        folder = Path(f"{test.folder}-fault{numbers[0]}")
        job = replace(test, folder=str(folder), faults=tuple(numbers))
        if launch.simulate(job, self.build.ensure() / "cocotb", _MODULE).status:
            raise InputError(f"the simulator was killed or hung; see {folder}")
        caught = {}
        for number in numbers:
            outcome = Outcome.load(folder / f"{number}.json")
            log = (folder / f"{number}.log").read_text(errors="replace")
            failures = [*outcome.failures, *filter(None, [first_assertion(log)])]
            if failures:
                caught[number] = failures[0]
            elif "did not converge" in log:
                caught[number] = Failure("run", "logic that settles", "a combinational loop")
            elif not outcome.passed:  # That is no verdict on the design.
                raise InputError(f"the test crashed; see {folder / f'{number}.log'}")
        shutil.rmtree(folder)
        return caught

    def fired(self, test: Job, number: int, cycles: int) -> list[tuple[str, str]]:
        """Return the file and name of each assertion that fails within `cycles` of a difference."""
        log = self._replay(self.build.ensure(), test, [number], cycles)[1]
        return sorted(set(_FIRED.findall(log)))

    def _replay(
        self, programs: Path, test: Job, numbers: Sequence[int], cycles: int
    ) -> tuple[bool, str]:
        size = test.top.model(test.settings).trace_type.itemsize
        words = [_TAPE, _HASHES, size, cycles, *numbers, *run_arguments(test.seed)]
        status, log = toolchain.run(
            [programs / "native", *map(str, words)], None, Path(test.folder)
        )
        if status not in (0, 1) and "did not converge" not in log:
            raise InputError(f"the replay in {test.folder} ended with {status}: {log[-200:]}")
        return bool(status), log
