"""`polardv unknowns`: no result may depend on what the registers and memories power up with."""

from argparse import Namespace
from collections.abc import Mapping
from itertools import cycle, product
from pathlib import Path
from typing import Any

from polar_flow import icarus, per_top, stored, toolchain, yosys
from polar_flow.build import Build
from polar_flow.console import say
from polar_flow.fingerprint import design_sources, simulator
from polar_model.cache import digest
from polar_model.decoder import Decoder
from polar_tb.first_frames import FIRST, growing
from polar_tb.native.harness import Harness
from polar_tb.outcome import Mismatch
from polar_tb.pins import host
from polar_tb.pins.icarus import BENCH, Icarus
from polar_tb.stimulus import Stimulus
from polar_tb.tops import Top
from polar_tb.verilator import ONES, ZEROS

RANDOM_STATES = 20


def main(args: Namespace) -> int:
    def check(top: Top, rtl: Path, out: Path) -> Any:
        return result(top, rtl, out, True, args.parameters, args.seed)

    return per_top.judge(args, check, summary)


def result(
    top: Top,
    rtl: Path,
    out: Path,
    run: bool,
    chosen: Mapping[str, str] | None = None,
    seed: int = 1,
) -> Any:
    """Return the stored result, made first if there is none and `run` is set; else None."""
    settings = top.settings(chosen or {})
    build, model = Build(top, top.design(settings), rtl), top.model(settings)
    tools = [toolchain.find(tool).version for tool in (toolchain.YOSYS, toolchain.ICARUS)]
    flow = [Path(str(name)) for name in (__file__, icarus.__file__, yosys.__file__)]

    def key() -> str:
        sources = design_sources(top, rtl), BENCH
        return digest([*sources, *flow, simulator(build), tools, build.design, chosen or {}, seed])

    def make() -> dict[str, Any]:
        two, problems = two_states(build, model, seed)
        four, more = four_states(build, model, seed)
        return {
            "problems": problems + more,
            "design": str(build),
            "two_states": two,
            "four_states": four,
        }

    path = out / "unknowns" / f"{top.name}-{key()}.json"
    return stored.load_or_make(path, key, make if run else None)


def two_states(build: Build, model: Decoder, seed: int) -> tuple[dict[str, int], list[str]]:
    """All zeros and all ones meet each kind of first frame, and the random states take turns."""
    program, rng = build.ensure() / "native", Stimulus(model, seed, "power-up").rng
    seeds = rng.integers(1 << 30, size=RANDOM_STATES).tolist()
    drawn = [(f"random state {one}", one) for one in seeds]
    runs = [*product([("all zeros", ZEROS), ("all ones", ONES)], FIRST), *zip(drawn, cycle(FIRST))]
    frames, problems = 0, []
    for (name, state), first in runs:
        make = Stimulus(model, seed, f"{name}, {first}")
        transfers = [FIRST[first](make), *growing(make, 6), *make.noisy(make.any_code())]
        with Harness(program, model, state) as harness:
            try:
                frames += len([*harness.passing(transfers)])
            except Mismatch as mismatch:
                problems.append(f"from {name}, first frame {first}: {mismatch}")
    states = len({state for state, _ in runs})
    return {"states": states, "runs": len(runs), "frames": frames}, problems


def four_states(build: Build, model: Decoder, seed: int) -> tuple[dict[str, int], list[str]]:
    """One power-up for each kind of first frame. The first of them goes on to the longest code."""
    say(f"running {build} in four states")
    counts = {"runs": len(FIRST), "frames": 0, "cycles": 0}
    try:
        command, problems = icarus.compiled(build), []
    except yosys.Rejected as problem:
        return counts, [f"in four states: {problem}"]
    for index, (first, frame) in enumerate(FIRST.items()):
        make = Stimulus(model, seed, first)
        transfers = [frame(make), *growing(make, 2 if index else 6)]
        with Icarus(command) as pins:
            try:
                counts["cycles"] += host.run(pins, model, transfers, make.rng)
                counts["frames"] += len(transfers)
            except Mismatch as mismatch:
                problems.append(f"in four states, first frame {first}: {mismatch}")
    return counts, problems


def summary(found: dict[str, Any]) -> str:
    two = "{frames} frames from {states} power-up states".format(**found["two_states"])
    four = "{frames} frames, {cycles:,} cycles in four states"
    return f"{two}; {four.format(**found['four_states'])}"
