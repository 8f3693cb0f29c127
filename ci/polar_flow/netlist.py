"""`polardv netlist`: the gates that synthesis makes have to decode like the model."""

from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from polar_flow import gates, per_top, stored, toolchain, yosys
from polar_flow.build import Build
from polar_flow.console import say
from polar_flow.fingerprint import design_sources
from polar_model.cache import digest
from polar_model.decoder import Decoder
from polar_tb.first_frames import FIRST, growing
from polar_tb.outcome import Mismatch
from polar_tb.pins import host
from polar_tb.pins.aiger import Gates
from polar_tb.stimulus import Stimulus
from polar_tb.tops import Top

FRAMES = 24


def main(args: Namespace) -> int:
    def check(top: Top, rtl: Path, out: Path) -> Any:
        return result(top, rtl, out, True, args.parameters, args.seed, args.frames or FRAMES)

    return per_top.judge(args, check, summary)


def summary(found: dict[str, Any]) -> str:
    return "{frames} frames, {cycles:,} cycles on {cells:,} cells".format_map(found)


def result(
    top: Top,
    rtl: Path,
    out: Path,
    run: bool,
    chosen: Mapping[str, str] | None = None,
    seed: int = 1,
    frames: int = FRAMES,
) -> Any:
    """Return the stored result, made first if there is none and `run` is set; else None."""
    settings = top.settings(chosen or {})
    build = Build(top, top.design(settings), rtl)
    version = toolchain.find(toolchain.YOSYS).version
    flow = [Path(str(name)) for name in (__file__, gates.__file__, yosys.__file__)]

    def key() -> str:
        asked = build.design, chosen or {}, seed, frames
        return digest([design_sources(top, rtl), *flow, version, asked])

    def make() -> dict[str, Any]:
        return _decode(build, top.model(settings), seed, frames)

    path = out / "netlist" / f"{top.name}-{key()}.json"
    return stored.load_or_make(path, key, make if run else None)


def _decode(build: Build, model: Decoder, seed: int, frames: int) -> dict[str, Any]:
    """Send a code of each length, each kind of first frame, and then random codes."""
    say(f"running the gates of {build}")
    make = Stimulus(model, seed, "netlist")
    transfers = [*growing(make, 6), *(frame(make) for frame in FIRST.values())][:frames]
    transfers += [make.noisy(make.any_code())[0] for _ in range(frames - len(transfers))]
    found = {"problems": [], "design": str(build), "cells": 0, "frames": 0, "cycles": 0}
    try:
        found["cells"] = yosys.synthesise(build)[0]["cells"]
        cycles = host.run(Gates(gates.flat(build), make.rng), model, transfers, make.rng)
    except (yosys.Rejected, Mismatch) as problem:
        return found | {"problems": [str(problem)]}
    return found | {"frames": frames, "cycles": cycles}
