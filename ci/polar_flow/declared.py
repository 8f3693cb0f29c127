"""Runs a command that a top declares for itself."""

import importlib
from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path

from polar_flow import workers
from polar_flow.build import Build
from polar_flow.console import say
from polar_tb import paths
from polar_tb.lab import Lab
from polar_tb.native.harness import Harness
from polar_tb.outcome import Mismatch
from polar_tb.tops import load_top


def main(args: Namespace) -> int:
    top = load_top(args.top)
    rtl = Path(vars(args).get("rtl") or paths.RTL).absolute()
    top.settings(args.parameters)

    def build(chosen: Mapping[str, str]) -> Harness:
        settings = top.settings(chosen)
        program = Build(top, top.design(settings), rtl).ensure() / "native"
        return Harness(program, top.model(settings))

    module = importlib.import_module(top.commands[args.command].module)
    with workers.pool() as pool:
        try:
            status: int = module.main(Lab(top, args, pool, build))
        except Mismatch as mismatch:
            say(f"FAIL: the RTL differs from the model: {mismatch}")
            return 1
    return status
