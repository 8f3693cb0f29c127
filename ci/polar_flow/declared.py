"""Runs a command that a top declares for itself."""

import importlib
from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from polar_flow import workers, yosys
from polar_flow.build import Build
from polar_flow.console import say
from polar_tb import paths
from polar_tb.lab import Lab
from polar_tb.native.harness import Harness
from polar_tb.outcome import Mismatch
from polar_tb.tops import Design, load_top


def main(args: Namespace) -> int:
    top = load_top(args.top)
    rtl = Path(vars(args).get("rtl") or paths.RTL).absolute()
    design = top.design(top.settings(args.parameters))

    def build(chosen: Mapping[str, str]) -> Harness:
        settings = top.settings(chosen)
        program = Build(top, top.design(settings), rtl).ensure() / "native"
        return Harness(program, top.model(settings))

    def synthesise(block: Design) -> dict[str, Any]:
        return yosys.synthesise(Build(top, block, rtl))[0]

    module = importlib.import_module(top.commands[args.command].module)
    with workers.Pool() as pool:
        try:
            sources = Build(top, design, rtl).sources
            status: int = module.main(Lab(top, args, pool, build, synthesise, sources))
        except Mismatch as mismatch:
            say(f"FAIL: the RTL differs from the model: {mismatch}")
            return 1
    return status
