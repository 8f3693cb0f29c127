"""`polardv unknowns`: no result may depend on what the registers and memories power up with."""

from itertools import cycle, product
from pathlib import Path
from typing import Any

from polar_flow.run import result_cache
from polar_flow.run.fingerprint import design_sources, simulator
from polar_flow.tools import Build, icarus, toolchain, yosys
from polar_flow.util import say
from polar_model.decoding.decoder import Decoder
from polar_model.util.cache import digest
from polar_tb.checking.checker import Checker
from polar_tb.core.check_config import CheckConfig
from polar_tb.core.no_model import has_model
from polar_tb.core.outcome import Mismatch
from polar_tb.core.verilator import ONES, ZEROS
from polar_tb.dut import Dut
from polar_tb.harness.cpp.harness import Harness
from polar_tb.harness.pin_level import host
from polar_tb.harness.pin_level.icarus import Icarus
from polar_tb.seq_lib import Stimulus
from polar_tb.seq_lib.power_up import FIRST, growing

RANDOM_STATES = 20


def result(dut: Dut, out: Path, run: bool, seed: int = 1) -> Any:
    """Return the stored result, made first if there is none and `run` is set; else None."""
    build, model = Build.of(dut), dut.model
    tools = [toolchain.find(tool).version for tool in (toolchain.YOSYS, toolchain.ICARUS)]

    def key() -> str:
        return digest([design_sources(dut), simulator(build), tools, dut.chosen, seed])

    def make() -> dict[str, Any]:
        two, problems = two_states(build, model, seed, dut.checks)
        four, more = four_states(build, model, seed, dut.checks)
        states = {"two_states": two, "four_states": four}
        return {"problems": problems + more, "design": str(build), **states}

    path = out / "unknowns" / f"{dut.name}-{key()}.json"
    return result_cache.load_or_make(path, key, make if run else None)


def two_states(
    build: Build, model: Decoder, seed: int, checks: CheckConfig = CheckConfig()
) -> tuple[dict[str, int], list[str]]:
    """All zeros and all ones meet each kind of first frame, and the random states take turns."""
    program, rng = build.ensure() / "native", Stimulus(model, seed, "power-up").rng
    seeds = rng.integers(1 << 30, size=RANDOM_STATES).tolist()
    drawn = [(f"random state {one}", one) for one in seeds]
    runs = [*product([("all zeros", ZEROS), ("all ones", ONES)], FIRST), *zip(drawn, cycle(FIRST))]
    count, problems, checker = 0, [], Checker(model, checks)
    for (name, state), first in runs:
        # With no model, a result is held against that of the same frame from another state.
        make = Stimulus(model, seed, f"{name}, {first}" if has_model(model) else first)
        frames = [FIRST[first](make), *growing(make, 6), *make.noisy(make.any_code())]
        with Harness(program, model, state, True, build.top.tb.reset_cycles, checker) as harness:
            try:
                count += len([*harness.passing(frames)])
            except Mismatch as mismatch:
                problems.append(f"from {name}, first frame {first}: {mismatch}")
    states = len({state for state, _ in runs})
    return {"states": states, "runs": len(runs), "frames": count}, problems


def four_states(
    build: Build, model: Decoder, seed: int, checks: CheckConfig = CheckConfig()
) -> tuple[dict[str, int], list[str]]:
    """One power-up for each kind of first frame. The first of them goes on to the longest code."""
    say(f"running {build} in four states")
    counts = {"runs": len(FIRST), "frames": 0, "cycles": 0}
    try:
        command, problems = icarus.compiled(build), []
    except yosys.Rejected as problem:
        return counts, [f"in four states: {problem}"]
    for index, (first, frame) in enumerate(FIRST.items()):
        make = Stimulus(model, seed, first)
        frames = [frame(make), *growing(make, 2 if index else 6)]
        with Icarus(command) as pins:
            try:
                counts["cycles"] += host.run(pins, model, frames, make.rng, checks)
                counts["frames"] += len(frames)
            except Mismatch as mismatch:
                problems.append(f"in four states, first frame {first}: {mismatch}")
    return counts, problems


def summary(found: dict[str, Any]) -> str:
    two = "{frames} frames from {states} power-up states".format(**found["two_states"])
    four = "{frames} frames, {cycles:,} cycles in four states"
    return f"{two}; {four.format(**found['four_states'])}"
