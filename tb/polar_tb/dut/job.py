"""One simulator run, described fully enough to repeat it."""

import json
import os
import zlib
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from polar_tb.core import probes
from polar_tb.core.options import StimulusOptions
from polar_tb.dut.configured import Dut
from polar_tb.dut.parent import ParentDesign
from polar_tb.dut.spec import Block, BuildConfig

JOB_VARIABLE = "POLARDV_JOB"  # Hands the job to the simulator process, as JSON.
SOAK = "soak"  # The test that runs on the batch harness.
VERILATOR, ICARUS = "verilator", "icarus"
SIMULATORS = VERILATOR, ICARUS, "questa", "vcs", "xcelium"


@dataclass(frozen=True)
class Job:
    """A test of one top or of one of its blocks."""

    dut: Dut
    test: str
    seed: int
    folder: str  # Its own, for the log, the outcome and waves.
    waves: bool = False
    options: StimulusOptions = field(default_factory=StimulusOptions)
    coverage: bool = False  # Of the code; functional coverage is always sampled.
    mutants: tuple[int, ...] = ()  # Of a build that has switches for them; it runs once for each.
    verbosity: str = "low"  # Of the UVM messages in its log.
    chip: bool = False  # On the chip's own build: with SYNTHESIS defined, and no trace port.
    simulator: str = VERILATOR

    @property
    def is_soak(self) -> bool:
        return self.test == SOAK and not self.is_scenario

    @property
    def power_up_seed(self) -> int:
        """Each test has its own, so that one seed tries many values of each unknown."""
        return zlib.crc32(f"{self.test} {self.seed}{' chip' * self.chip}".encode())

    @property
    def is_scenario(self) -> bool:
        return self.test in self.dut.spec.tb.scenarios()

    @property
    def block(self) -> Block | None:
        return self.dut.spec.tb.blocks.get(self.test)

    @property
    def parent_design(self) -> ParentDesign | None:
        return parent_design(self.dut, self.test)

    @property
    def probes(self) -> tuple[str, ...]:
        """The internal signals that the test asks for."""
        test = self.block or self.dut.spec.tb.uvm_tests.get(self.test)
        return probes.checked(getattr(test, "probes", ()), self.test)

    @property
    def build_config(self) -> BuildConfig:
        config = (self.block or self.dut.spec.rtl).build_config(self.dut.settings)
        config, parent = replace(config, traced=config.traced and not self.chip), self.parent_design
        config = replace(config, probes=self.probes)
        if self.chip and not self.dut.chosen:  # As its users get it, with the RTL's own defaults.
            config = replace(config, parameters={})
        return parent.around(config, Path(self.dut.extension or "").parent) if parent else config

    @property
    def name(self) -> str:
        return Path(self.folder).name

    @property
    def outcome_file(self) -> Path:
        return Path(self.folder) / "outcome.json"

    def heartbeat(self) -> None:
        """Show the launcher that simulated time still moves."""
        os.utime(self.folder)

    def to_json(self) -> str:
        return json.dumps(asdict(self), default=str)

    @classmethod
    def from_json(cls, text: str) -> "Job":
        data: dict[str, Any] = json.loads(text)
        data["dut"], data["options"] = Dut(**data["dut"]), StimulusOptions(**data["options"])
        data["mutants"] = tuple(data["mutants"])
        return cls(**data)


def parent_design(dut: Dut, test: str) -> ParentDesign | None:
    return getattr(dut.spec.tb.uvm_tests.get(test), "parent_design", None)
