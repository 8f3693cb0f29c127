"""One build with many mutants in it, and the three ways to run a test on it."""

import re
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from polar_flow.flows.mutate.mutant import SWITCHES, Mutant, switched
from polar_flow.run import launcher
from polar_flow.tools import Build, toolchain
from polar_model.errors import InputError
from polar_tb.core import paths
from polar_tb.core.check_config import BEHAVIOUR
from polar_tb.core.outcome import Failure, Mismatch, Outcome
from polar_tb.core.verilator import first_assertion, run_arguments
from polar_tb.dut import Dut, Job

ALL = 2**62  # Cycles.

_MODULE = "polar_tb.uvm.mutant_test"
_TAPE, _HASHES = "inputs.tape", "outputs.hashes"
_PLAYED = re.compile(r"^played (\d+)$", re.MULTILINE)
_FIRED = re.compile(r"%Error: (\S+):\d+: Assertion failed in \S*?(\w+?)(?:_a)?[:\s]")


@dataclass(frozen=True)
class MutantBuild(Build):
    mutants: tuple[Mutant, ...] = ()
    asserts: bool = True

    def __str__(self) -> str:
        return f"{super().__str__()}, with {len(self.mutants)} mutants"

    @property
    def harness(self) -> Path:
        return paths.HARNESS / "replay.cpp"

    @property
    def optimisation(self) -> str:
        return "-O1"  # Its replays take far longer than its build.

    def sources(self) -> dict[str, bytes]:
        texts = {name: data.decode("latin-1") for name, data in super().sources().items()}
        texts = switched(texts, self.mutants)
        texts["faults.h"] = f"#pragma once\ninline bool {SWITCHES}[{len(self.mutants) + 1}];\n"
        return {name: text.encode("latin-1") for name, text in texts.items()}

    def flags(self) -> list[str]:
        header = ["-CFLAGS", "-I..", "--compiler-include", "faults.h"]
        flags = [
            one if self.asserts or one != "--assert" else "--no-assert" for one in super().flags()
        ]
        return [*flags, *header]


@dataclass(frozen=True)
class MutantRunner:
    """A mutant is named by its number. A test is a job whose folder will hold its tape."""

    dut: Dut
    mutants: tuple[Mutant, ...]

    @property
    def build(self) -> MutantBuild:
        """The score of CHECK=behaviour is that of the ports alone, so assertions are off."""
        dut, asserts = self.dut, self.dut.checks.depth != BEHAVIOUR
        return MutantBuild(
            dut.spec, dut.build_config, dut.rtl, mutants=self.mutants, asserts=asserts
        )

    def make(self) -> None:
        self.build.ensure()

    def record(self, test: Job, control: bool) -> None:
        """Run the test with no mutant, where it has to pass, and keep its inputs and outputs.

        With `control` it also has to pass in the way that mutants are run, on the spare switch.
        """
        if (outcome := launcher.run_job(test, self.build, _MODULE)).error:
            raise InputError(outcome.error)
        failures = outcome.failures
        if control and not failures:
            failures = [*self.verdicts(test, [len(self.mutants)]).values()]
        for failure in failures:
            failure.test = test.name
            raise Mismatch(failure)
        if self._replay(self.build.ensure(), test, [])[0]:
            raise Mismatch(Failure("replay", "no assertion to fail", "one", test=test.name))

    def suspects(self, test: Job, groups: Sequence[Sequence[int]], cycles: int) -> list[int]:
        """Return the mutants that change what the test sees in its first `cycles`.

        It cannot catch any other there. A group is switched on together, and halved to find the
        cause of a difference. One that another hides survives, which only lowers the score.
        """
        programs, found = self.build.ensure(), []
        for group in map(list, groups):
            while group and (until := self._replay(programs, test, group, cycles)[0]):
                among = group
                while half := len(among) // 2:
                    differs = self._replay(programs, test, among[:half], until)[0]
                    among = among[:half] if differs else among[half:]
                found += among
                group.remove(*among)
        return found

    def verdicts(self, test: Job, numbers: Sequence[int]) -> dict[int, Failure]:
        """Run the pyuvm test on each mutant alone, and return the first failure of those caught."""
        folder = Path(f"{test.folder}-fault{numbers[0]}")
        job = replace(test, folder=str(folder), mutants=tuple(numbers))
        if launcher.simulate(job, self.build.ensure() / "cocotb", _MODULE).status:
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
        log = self._replay(self.build.ensure(), test, [number], more=cycles)[1]
        return sorted(set(_FIRED.findall(log)))

    def _replay(
        self, programs: Path, test: Job, numbers: Sequence[int], cycles: int = ALL, more: int = 0
    ) -> tuple[int, str]:
        """Return within how many cycles there is a difference, or 0, and the log."""
        size = test.dut.model.trace_type.itemsize
        words = map(str, [_TAPE, _HASHES, size, more, cycles, *numbers])
        status, log = toolchain.run(
            [programs / "native", *words, *run_arguments(test.power_up_seed)],
            None,
            Path(test.folder),
        )
        if "did not converge" in log:
            return cycles, log
        if status not in (0, 1) or not (played := _PLAYED.search(log)):
            raise InputError(f"the replay in {test.folder} ended with {status}: {log[-200:]}")
        return int(played[1]) * status, log
