"""Benchmarks of whole commands: after an edit, on ten times the frames, and on two workers."""

import os
import secrets
import shutil
import sys
import time
from pathlib import Path
from typing import NamedTuple

from polar_flow.flows.fer.trial import Trial
from polar_flow.run import Scheduler
from polar_flow.studies.bench.meter import Benchmark, Figure
from polar_flow.tools import toolchain
from polar_flow.util import temporary_folder
from polar_model.decoding.error_rate import CHUNK
from polar_model.errors import CheckFailed, InputError
from polar_model.nr.config import NrConfig
from polar_tb.core import paths

# A child's peak memory starts at its parent's, so a small process stands between.
_LAUNCHER = """
import os, sys
_, status, usage = os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class _Cost(NamedTuple):
    wall: float
    cpu: float
    memory: float  # The peak of its largest process.


def after_an_edit(bench: Benchmark) -> list[Figure]:
    """The edit adds a register with a new name, so that ccache has none of the design's C++."""
    register = f"edit_{secrets.token_hex(4)}"
    edit = f"logic {register} /*verilator public_flat_rd*/; always_ff @(posedge clk_i) "
    edit += f"{register} <= !{register}; endmodule"
    with temporary_folder() as scratch:
        _run(scratch, "sim", bench)
        files = bench.dut.spec.copy_rtl(paths.RTL, scratch / "rtl")
        if not (source := files.get(f"{bench.dut.name}/{bench.dut.name}.sv")):
            raise InputError(f"PART=edit needs the top's module in {bench.dut.name}.sv")
        source.write_text(source.read_text().replace("endmodule", edit))
        cost = _run(scratch, "sim", bench, "--rtl=rtl")
    name = f"seconds from an edit to the verdict, on {toolchain.cores()} cores"
    return [Figure(name, cost.wall, most=60), Figure("the same in CPU seconds", cost.cpu)]


def ten_times(bench: Benchmark) -> list[Figure]:
    figures = []
    with temporary_folder() as scratch:
        for command, option, count in ("sim", "frames", 200), ("sweep", "sample", 2048):
            uplink = ["--link=ul"] * (command == "sweep")
            _run(scratch, command, bench, f"--{option}=1", *uplink)  # Builds.
            sizes = (f"--{option}={n}" for n in (count, 10 * count))
            few, many = (_run(scratch, command, bench, size, *uplink) for size in sizes)
            name = f"{command}, {10 * count:,} frames / {count:,}"
            figures.append(Figure(f"{name}: time", many.cpu / few.cpu, most=11))
            figures.append(Figure(f"{name}: memory", many.memory / few.memory, most=1.1))
    return figures


def two_workers(bench: Benchmark) -> list[Figure]:
    """This alone is in wall-clock time, since waiting is what it measures."""
    if toolchain.cores() < 2:
        raise InputError("PART=workers needs two cores")
    trial = Trial(bench.dut, NrConfig("ul", 512, 1024), seed=bench.seed)
    chunks, seconds = range((bench.frames or 20_000) // CHUNK + 2), {1: 0.0, 2: 0.0}
    with Scheduler(cores=1) as one, Scheduler(cores=2) as two:
        for turn in range(3):
            for pool in one, two:
                began = time.perf_counter()
                list(pool.map(trial.errors, [2.0] * len(chunks), chunks[: None if turn else 4]))
                seconds[pool.width] += (time.perf_counter() - began) * bool(turn)
    return [Figure("two workers / one", seconds[1] / seconds[2], least=1.8)]


def _run(scratch: Path, name: str, bench: Benchmark, *options: str) -> _Cost:
    chosen = [f"--{key}={value}" for key, value in bench.dut.chosen.items()]
    command = [sys.executable, "-S", "-c", _LAUNCHER, sys.executable, "-m", "polar_flow", name]
    command += [f"--top={bench.dut.name}", *chosen, *options]
    shutil.rmtree(scratch / "out", ignore_errors=True)
    environment = {key: value for key, value in os.environ.items() if key != "POLARDV_MAKE"}
    began = time.perf_counter()
    status, log = toolchain.run([*command], environment, scratch)
    if status == 2:
        raise InputError(log.strip().splitlines()[-2].removeprefix("polardv: "))
    if status:
        raise CheckFailed(f"{name} does not pass: {log[-500:]}")
    cpu, memory = map(float, log.split()[-2:])
    return _Cost(time.perf_counter() - began, cpu, memory)
