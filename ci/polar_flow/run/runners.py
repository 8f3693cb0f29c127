"""cocotb-test's runner for each simulator, with a log file and a watch on the simulated time."""

import logging
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, ClassVar

from cocotb_test import simulator as cocotb_test
from find_libpython import find_libpython

from polar_flow.tools import icarus, simulators
from polar_model.errors import InputError
from polar_tb.core.verilator import run_arguments, timeout_seconds
from polar_tb.dut.job import ICARUS, JOB_VARIABLE, VERILATOR, Job
from polar_tb.harness.cpp.fork_server import ForkServer

LOG, WAVES, RESULTS = "sim.log", "waves.fst", "cocotb.xml"


class Runner(cocotb_test.Simulator):
    """`program` is what the job's build has made, and `module` the cocotb module to run."""

    def __init__(self, job: Job, program: Path, module: str, **more: Any) -> None:
        top = job.build_config.module
        super().__init__(top, module, sim_build=job.folder, waves=job.waves, **more)
        self.logger.setLevel(logging.CRITICAL)
        self.job, self.program = job, program
        self.results = Path(job.folder) / RESULTS
        self.status: int | None = None
        self.hung = False

    def set_env(self) -> None:
        if not find_libpython():
            raise InputError(
                f"{sys.executable} has no shared library, which cocotb needs. Install libpython, "
                "or name a Python that was built with --enable-shared in PYTHON="
            )
        super().set_env()
        self.env.pop("PYTHONHOME")
        self.env |= {
            JOB_VARIABLE: self.job.to_json(),
            "COCOTB_RANDOM_SEED": str(self.job.seed),
            "COCOTB_REWRITE_ASSERTION_FILES": "",
            "COCOTB_TRUST_INERTIAL_WRITES": str(int(self.job.simulator == VERILATOR)),
            "COCOTB_ANSI_OUTPUT": "0",
            "PYUVM_ENABLE_SV_UVM_STYLE_REPORTING": "1",
            "OPENBLAS_NUM_THREADS": "1",
        }

    def execute(self, commands: list[list[str]]) -> None:
        """The last command simulates, and any before it compile."""
        *compilers, simulation = ([*filter(None, command)] for command in commands)
        folder = Path(self.job.folder)
        with (folder / LOG).open("a") as log:
            where: Any = {"cwd": folder, "env": self.env, "stdin": subprocess.DEVNULL}
            where |= {"stdout": log, "stderr": log}
            for command in compilers:
                self.process: Any = subprocess.Popen(command, **where)
                if status := self.process.wait():
                    raise InputError(f"{command[0]} ended with status {status}; see {log.name}")
            self.process = self.start(simulation, where)
            beat, since = 0, time.monotonic()  # The disk's clock is never held against ours.
            while self.status is None:
                try:
                    self.status = self.process.wait(1)
                except subprocess.TimeoutExpired:
                    if beat != (beat := folder.stat().st_mtime_ns):
                        since = time.monotonic()
                    elif time.monotonic() - since > timeout_seconds():
                        self.hung = True
                        self.process.kill()
            self.process = None

    def start(self, command: list[str], where: Any) -> Any:
        return subprocess.Popen(command, **where)


class _Verilator(Runner):
    server: ClassVar[ForkServer | None] = None  # That of the last job, which the next may share.

    def start(self, command: list[str], where: Any) -> Any:
        if self.job.coverage or self.job.waves:  # Both are tied to the first copy of the design.
            return super().start(command, where)
        test, server = (command, self.env, Path(self.job.folder) / LOG), _Verilator.server
        if not (server and server.program == command[0] and server.is_idle):
            if server:
                server.close()
            server = _Verilator.server = ForkServer(*test)
        server.start(*test)
        return server

    def build_command(self) -> list[list[str]]:
        # Random power-up contents would count as toggles.
        arguments = run_arguments(None if self.job.coverage else self.job.power_up_seed)
        arguments += ["--trace", "--trace-file", WAVES] * self.job.waves
        return [[str(self.program), *arguments, *["--coverage-per-instance"] * self.job.coverage]]


class _Icarus(Runner, cocotb_test.Icarus):
    def build_command(self) -> list[list[str]]:
        self.sim_file, self.plus_args = str(self.program), ["-fst"] * self.job.waves
        return [[str(icarus.runtime()), "-n", *self.run_command()[1:]]]


class _Commercial(Runner):
    options: tuple[str, ...] = ()  # For the compiler, besides cocotb-test's own.

    def __init__(self, job: Job, program: Path, module: str) -> None:
        build, sources = simulators.build_for(job), program.parent
        super().__init__(
            job,
            program,
            module,
            verilog_sources=[str(sources / name) for name in build.modules],
            includes=[str(sources / name) for name in build.folders],
            defines=[f"{name}={value}" for name, value in build.defines.items()],
            parameters=dict(build.config.parameters),
            compile_args=[*self.options],
            timescale="1ns/1ps",
        )


class _Questa(_Commercial, cocotb_test.Questa):
    options = ("-mfcu",)  # One compilation unit, as in the other simulators.

    def build_command(self) -> Any:
        self.simulation_args += ["-t", "1ps", "-voptargs=+acc"]
        return super().build_command()


class _Vcs(_Commercial, cocotb_test.Vcs):
    options = ("-debug_access+all",)


class _Xcelium(_Commercial, cocotb_test.Xcelium):
    options = ("-sv",)

    def build_command(self) -> Any:
        # cocotb-test records no waves on Xcelium.
        record = "@database -open waves -default; probe -create -all -depth all; run; exit"
        self.simulation_args += ["-input", record] * self.job.waves
        return super().build_command()


RUNNERS: dict[str, type[Runner]] = {
    VERILATOR: _Verilator,
    ICARUS: _Icarus,
    "questa": _Questa,
    "vcs": _Vcs,
    "xcelium": _Xcelium,
}
