"""Benchmarks of whole commands: `fer`, an edit, ten times the frames, and two workers."""

import secrets
import shutil
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from polar_flow.flows.fer.trial import Trial
from polar_flow.run.forked_pool import ForkedPool
from polar_flow.studies.bench.meter import CODE, SNR_DB, Benchmark, Figure
from polar_flow.studies.bench.trees import Cost, Tree
from polar_flow.tools import toolchain
from polar_flow.util import temporary_folder
from polar_model.decoding.error_rate import CHUNK
from polar_model.errors import InputError

_TURNS = 3  # The trees take turns, and the median counts.


def error_rate(bench: Benchmark) -> list[Figure]:
    """Start-up is a whole run of one chunk. The rate is that of the frames beyond it."""
    frames = -(-(bench.frames or 100_000) // CHUNK) * CHUNK

    def turn(tree: Tree) -> tuple[float, float]:
        short, long = (_fer(tree, scratch, bench, count) for count in (CHUNK, CHUNK + frames))
        return frames / (long.cpu - short.cpu), short.wall

    with temporary_folder() as scratch:
        for tree in bench.trees:
            _fer(tree, scratch, bench, CHUNK)  # Compiles the model.
        turns = [[*map(turn, bench.trees)] for _ in range(_TURNS)]
    rates, starts = (
        [median(one[n] for one in own) for own in zip(*turns, strict=True)] for n in (0, 1)
    )
    speed = bench.beside("fer, frames a CPU second", rates, least=3)
    return [*speed, *bench.beside("fer, seconds of start-up", starts, own_most=2)]


def after_an_edit(bench: Benchmark) -> list[Figure]:
    """The edit adds a register with a new name, so that ccache has none of the design's C++."""

    def turn(tree: Tree) -> Cost:
        register = f"edit_{secrets.token_hex(4)}"
        edit = f"logic {register} /*verilator public_flat_rd*/; always_ff @(posedge clk_i) "
        edit += f"{register} <= !{register}; endmodule"
        shutil.rmtree(copy := scratch / "rtl", ignore_errors=True)
        shutil.copytree(tree.rtl, copy)
        if not (source := copy / bench.dut.name / f"{bench.dut.name}.sv").exists():
            raise InputError(f"PART=edit needs the top's module in {bench.dut.name}.sv")
        source.write_text(source.read_text().replace("endmodule", edit))
        return tree.polardv(scratch, "sim", bench.dut, "--rtl=rtl")

    with temporary_folder() as scratch:
        for tree in bench.trees:
            tree.polardv(scratch, "sim", bench.dut)
        turns = [[*map(turn, bench.trees)] for _ in range(_TURNS)]
    costs = [sorted(own)[_TURNS // 2] for own in zip(*turns, strict=True)]
    name = f"seconds from an edit to the verdict, on {toolchain.cores()} cores"
    walls = bench.beside(name, [cost.wall for cost in costs], own_most=60, most=0.6)
    return [*walls, Figure("the same in CPU seconds", costs[0].cpu)]


def ten_times(bench: Benchmark) -> list[Figure]:
    figures, tree, dut = [], Tree(), bench.dut
    with temporary_folder() as scratch:
        runs: list[tuple[str, int, Callable[[int], Cost]]] = [
            ("sim", 200, lambda n: tree.polardv(scratch, "sim", dut, f"--frames={n}")),
            (
                "sweep",
                2048,
                lambda n: tree.polardv(scratch, "sweep", dut, f"--sample={n}", "--link=ul"),
            ),
            ("fer", 20_000, lambda n: _fer(tree, scratch, bench, n)),
        ]
        for command, count, run in runs:
            _, few, many = map(run, (1, count, 10 * count))  # The first builds.
            name = f"{command}, {10 * count:,} frames / {count:,}"
            figures.append(Figure(f"{name}: time", many.cpu / few.cpu, most=11))
            figures.append(Figure(f"{name}: memory", many.memory / few.memory, most=1.1))
    return figures


def two_workers(bench: Benchmark) -> list[Figure]:
    """This alone is in wall-clock time, since waiting is what it measures."""
    if toolchain.cores() < 2:
        raise InputError("PART=workers needs two cores")
    trial = Trial(bench.dut, CODE, seed=bench.seed)
    chunks, seconds = range((bench.frames or 50_000) // CHUNK + 2), {1: 0.0, 2: 0.0}
    with ForkedPool(1) as one, ForkedPool(2) as two:
        for turn in range(3):
            for pool in one, two:
                began = time.perf_counter()
                list(pool.map(trial.errors, [SNR_DB] * len(chunks), chunks[: None if turn else 4]))
                seconds[pool.width] += (time.perf_counter() - began) * bool(turn)
    return [Figure("two workers / one", seconds[1] / seconds[2], least=1.8)]


def _fer(tree: Tree, scratch: Path, bench: Benchmark, frames: int) -> Cost:
    code = f"--link={CODE.link}", f"--a={CODE.a}", f"--g={CODE.g}", f"--snr={SNR_DB}"
    counts = f"--frames={frames}", f"--errors={frames}", f"--seed={bench.seed}"
    return tree.polardv(scratch, "fer", bench.dut, *code, *counts)
