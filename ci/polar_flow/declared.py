"""Runs a command that a top declares for itself."""

import importlib
from argparse import Namespace
from pathlib import Path

from polar_flow.lab import Laboratory
from polar_flow.workers import Pool
from polar_tb.catalogue import load_top


def main(args: Namespace) -> int:
    top = load_top(args.top)
    top.settings(args.parameters)
    module = importlib.import_module(top.commands[args.command].module)
    with Pool() as pool:
        status: int = module.main(Laboratory(top, args, pool, Path(f"out/{args.command}")))
    return status
