"""Benchmarks of whole commands: after an edit, on ten times the frames, and on two workers."""

import os
import secrets
import shutil
import sys
import tempfile
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from polar_flow import toolchain
from polar_flow.bench.meter import Figure
from polar_flow.fer.trial import Trial
from polar_flow.workers import Pool
from polar_model.error_rate import CHUNK
from polar_model.errors import CheckFailed, InputError
from polar_model.nr.config import NrConfig
from polar_tb import paths
from polar_tb.catalogue import load_top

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


def after_an_edit(args: Namespace) -> list[Figure]:
    """The edit adds a register with a new name, so that ccache has none of the design's C++."""
    register = f"edit_{secrets.token_hex(4)}"
    edit = f"logic {register} /*verilator public_flat_rd*/; always_ff @(posedge clk_i) "
    edit += f"{register} <= !{register}; endmodule"
    with _scratch() as scratch:
        _run(scratch, "sim", args)
        files = load_top(args.top).copy_rtl(paths.RTL, scratch / "rtl")
        if not (source := files.get(f"{args.top}/{args.top}.sv")):
            raise InputError(f"PART=edit needs the top's module in {args.top}.sv")
        source.write_text(source.read_text().replace("endmodule", edit))
        cost = _run(scratch, "sim", args, "--rtl=rtl")
    name = f"seconds from an edit to the verdict, on {toolchain.cores()} cores"
    return [Figure(name, cost.wall, most=60), Figure("the same in CPU seconds", cost.cpu)]


def ten_times(args: Namespace) -> list[Figure]:
    figures = []
    with _scratch() as scratch:
        for command, option, count in ("sim", "frames", 200), ("sweep", "sample", 2048):
            uplink = ["--link=ul"] * (command == "sweep")
            _run(scratch, command, args, f"--{option}=1", *uplink)  # Builds.
            few, many = (
                _run(scratch, command, args, f"--{option}={n}", *uplink)
                for n in (count, 10 * count)
            )
            name = f"{command}, {10 * count:,} frames / {count:,}"
            figures.append(Figure(f"{name}: time", many.cpu / few.cpu, most=11))
            figures.append(Figure(f"{name}: memory", many.memory / few.memory, most=1.1))
    return figures


def two_workers(args: Namespace) -> list[Figure]:
    """This alone is in wall-clock time, since waiting is what it measures."""
    if toolchain.cores() < 2:
        raise InputError("PART=workers needs two cores")
    trial = Trial(args.top, NrConfig("ul", 512, 1024), args.parameters, seed=args.seed)
    chunks, seconds = range((args.frames or 20_000) // CHUNK + 2), {1: 0.0, 2: 0.0}
    with Pool(cores=1) as one, Pool(cores=2) as two:
        for turn in range(3):
            for pool in one, two:
                began = time.perf_counter()
                list(pool.map(trial.errors, [2.0] * len(chunks), chunks[: None if turn else 4]))
                seconds[pool.width] += (time.perf_counter() - began) * bool(turn)
    return [Figure("two workers / one", seconds[1] / seconds[2], least=1.8)]


@contextmanager
def _scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="polardv-") as name:
        yield Path(name)


def _run(scratch: Path, name: str, args: Namespace, *options: str) -> _Cost:
    chosen = [f"--{key}={value}" for key, value in args.parameters.items()]
    command = [sys.executable, "-m", "polar_flow", name, f"--top={args.top}", *chosen, *options]
    shutil.rmtree(scratch / "out", ignore_errors=True)
    environment = {key: value for key, value in os.environ.items() if key != "POLARDV_MAKE"}
    began = time.perf_counter()
    status, log = toolchain.run(
        [sys.executable, "-S", "-c", _LAUNCHER, *command], environment, scratch
    )
    if status == 2:
        raise InputError(log.strip().splitlines()[-2].removeprefix("polardv: "))
    if status:
        raise CheckFailed(f"{name} does not pass: {log[-500:]}")
    cpu, memory = map(float, log.split()[-2:])
    return _Cost(time.perf_counter() - began, cpu, memory)
