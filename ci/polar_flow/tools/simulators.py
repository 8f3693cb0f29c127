"""The simulators that SIM= can choose in place of Verilator, and their builds."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from polar_flow.tools import build_cache, icarus, toolchain, yosys
from polar_flow.tools.build import Build
from polar_model.errors import InputError
from polar_tb.dut.job import ICARUS, VERILATOR, Job

# The programs that cocotb-test calls for each.
COMMERCIAL = {"questa": ("vsim", "vlog", "vlib"), "vcs": ("vcs",), "xcelium": ("xrun",)}


def build_for(job: Job) -> Build:
    if job.simulator == VERILATOR:
        return Build.for_job(job)
    if job.is_soak or job.coverage:
        needy = "the soak test" if job.is_soak else "code coverage"
        raise InputError(f"{needy} needs Verilator, so SIM={job.simulator} does not apply")
    kind = IcarusBuild if job.simulator == ICARUS else CommercialBuild
    design = job.dut.spec, job.build_config, job.dut.rtl
    return kind(*design, waves=job.waves, chip=job.chip, simulator=job.simulator)


def report(jobs: Sequence[Job]) -> dict[str, Any]:
    """Say what a run leaves out of all that Verilator checks, and return that for results.json."""
    name, omits = jobs[0].simulator, ["RTL assertions", "code coverage"]
    omits += ["the warnings of the chip's build"] * any(job.chip for job in jobs)
    if name != VERILATOR:
        print(f"ran on {name}, which does not count in sign-off; not checked: {', '.join(omits)}")
    return {"simulator": name, "simulator_omits": omits * (name != VERILATOR)}


@dataclass(frozen=True)
class _OtherBuild(Build):
    simulator: str = ""

    def __str__(self) -> str:
        return f"{super().__str__()}, for {self.simulator}"

    @property
    def defines(self) -> dict[str, int | str]:
        own = {"SYNTHESIS": self.chip, "POLAR_TRACE": self.config.traced and not self.chip}
        return super().defines | {name: 1 for name, is_on in own.items() if is_on}

    def flags(self) -> list[str]:
        return self.elaboration()


class IcarusBuild(_OtherBuild):
    def version(self) -> str:
        return " ".join(toolchain.find(one).version for one in (toolchain.ICARUS, toolchain.YOSYS))

    def ensure(self) -> Path:
        """Return the folder that holds `icarus.PROGRAM`."""
        try:
            return icarus.for_cocotb(self)
        except yosys.Rejected as error:
            raise InputError(
                f"Yosys cannot convert {self} to Verilog for Icarus:\n{error}"
            ) from None


class CommercialBuild(_OtherBuild):
    def version(self) -> str:
        """Where it is installed stands for that, since to ask it may take a licence."""
        found = {program: shutil.which(program) for program in COMMERCIAL[self.simulator]}
        for program in (program for program, path in found.items() if not path):
            raise InputError(f"SIM={self.simulator} needs {program}, which is not on PATH")
        return " ".join(str(Path(path).resolve()) for path in found.values() if path)

    def ensure(self) -> Path:
        """Return a folder of the sources. cocotb-test compiles them anew for each job."""
        self.version()
        return build_cache.folder([self.sources()], self.copy_sources)
