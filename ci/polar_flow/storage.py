"""`polardv storage`: the bits that a top and its blocks store. It needs no mapping to gates."""

import json
import re
from argparse import Namespace
from functools import cache

from polar_flow import asked, yosys
from polar_flow.build import Build
from polar_tb.catalogue import load_top


def main(args: Namespace) -> int:
    top = load_top(args.top)
    build = Build.chosen(top, args.parameters, asked.rtl(args))
    found = bits_by_block(build)
    rows = (f"{block:32}{bits:12,}" for block, bits in found.items())
    print(json.dumps(found) if args.json else "\n".join(rows))
    return 0


def bits_by_block(build: Build) -> dict[str, int]:
    """Return the flip-flop and memory bits of the design, then of each block directly inside it."""
    modules = yosys.modules(yosys.elaboration(build) / "widths.json")

    @cache
    def bits(module: str) -> int:
        total: int = modules[module]["num_memory_bits"]
        for kind, count in modules[module]["num_cells_by_type"].items():
            register = re.fullmatch(r"\$\w*dff\w*_(\d+)", kind)
            total += count * (
                int(register[1]) if register else bits(kind) if kind in modules else 0
            )
        return total

    top = build.design.module
    blocks = (kind for kind in modules[top]["num_cells_by_type"] if kind in modules)
    return {top: bits(top)} | {kind.partition("$")[2]: bits(kind) for kind in blocks}
