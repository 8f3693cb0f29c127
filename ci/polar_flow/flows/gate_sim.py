"""`polardv netlist`: the gates that synthesis makes have to decode like the model."""

from functools import partial
from pathlib import Path
from typing import Any

from polar_flow.run import result_cache
from polar_flow.run.fingerprint import design_sources
from polar_flow.tools import Build, gates, toolchain, yosys
from polar_flow.util import say
from polar_model.util.cache import digest
from polar_tb.core.outcome import Mismatch
from polar_tb.dut import Dut
from polar_tb.harness.pin_level import host
from polar_tb.harness.pin_level.aiger import Gates
from polar_tb.seq_lib import Stimulus
from polar_tb.seq_lib.power_up import FIRST, growing

FRAMES = 24


def summary(found: dict[str, Any]) -> str:
    return "{frames} frames, {cycles:,} cycles on {cells:,} cells".format_map(found)


def result(dut: Dut, out: Path, run: bool, seed: int = 1, frames: int = FRAMES) -> Any:
    """Return the stored result, made first if there is none and `run` is set; else None."""
    build, version = Build.of(dut), toolchain.find(toolchain.YOSYS).version

    def key() -> str:
        return digest([design_sources(dut), version, build.config, dut.chosen, seed, frames])

    make = partial(_decode, build, dut, seed, frames) if run else None
    return result_cache.load_or_make(out / "netlist" / f"{dut.name}-{key()}.json", key, make)


def _decode(build: Build, dut: Dut, seed: int, count: int) -> dict[str, Any]:
    """Send a code of each length, each kind of first frame, and then random codes."""
    say(f"running the gates of {build}")
    make = Stimulus(model := dut.model, seed, "netlist")
    frames = [*growing(make, 6), *(first(make) for first in FIRST.values())][:count]
    frames += [make.noisy(make.any_code())[0] for _ in range(count - len(frames))]
    found = {"problems": [], "design": str(build), "cells": 0, "frames": 0, "cycles": 0}
    try:
        found["cells"] = yosys.synthesise(build)[0]["cells"]
        cycles = host.run(Gates(gates.flat(build), make.rng), model, frames, make.rng, dut.checks)
    except (yosys.Rejected, Mismatch) as problem:
        return found | {"problems": [str(problem)]}
    return found | {"frames": count, "cycles": cycles}
