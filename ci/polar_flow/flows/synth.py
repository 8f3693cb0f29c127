"""`polardv synth`: cells, memory bits and the longest path of each top and block."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import chain
from pathlib import Path
from typing import Any

from polar_flow.run import result_cache
from polar_flow.run.fingerprint import design_sources, package_sources
from polar_flow.tools import Build, toolchain, yosys
from polar_flow.util import out_folder, say, temporary_folder
from polar_model.util.cache import digest
from polar_tb.core.outcome import write_json
from polar_tb.dut import Dut
from polar_tb.dut.spec import AreaComparison

FORMAT = 1
COLUMNS = ("instances", "cells", "flip_flops", "memory_bits", "transistors", "longest_path")


def run(duts: Sequence[Dut], out: Path) -> bool:
    out_folder.start(out, "synth.json")
    found = {dut.name: figures(dut, out, run=True) for dut in duts}
    passed = not any(result["problem"] for result in found.values())
    write_json(out / "synth.json", {"format": FORMAT, "passed": passed, "tops": found})
    for name, result in found.items():
        problem = result["problem"]
        print(f"FAIL synthesis of {name}:\n{problem}" if problem else _table(result))
    print("PASS synthesis: no latch, loop or undriven net" if passed else "FAIL synthesis")
    return passed


def figures(dut: Dut, out: Path, run: bool) -> Any:
    """Return the stored result, made first if there is none and `run` is set; else None."""
    build, pairs = Build.of(dut), dut.spec.signoff.area_comparisons
    version = toolchain.find(toolchain.YOSYS).version

    def key() -> str:
        return digest([design_sources(dut), build.config, pairs, version])

    def make() -> dict[str, Any]:
        say(f"synthesising {build}")
        try:
            blocks = yosys.synthesise(build)
            compared = [_side_by_side(build, pair) for pair in pairs]
        except yosys.Rejected as problem:
            return {"problem": str(problem)}
        return {"problem": "", "yosys": version, "blocks": blocks, "rivals": compared}

    path = out / "synth" / f"{dut.name}-{key()}.json"
    return result_cache.load_or_make(path, key, make if run else None)


def other_sets(dut: Dut, out: Path) -> dict[str, Any] | None:
    """Return what is stored of latches, loops and undriven nets in the other parameter sets."""
    others = dut.on_each_parameter_set()[1:]
    found = [problems(other, out, run=False) for other in others]
    return None if None in found else {"sets": len(others), "problems": [*chain(*found)]}


def problems(dut: Dut, out: Path, run: bool) -> Any:
    """Look for those in one parameter set, with no mapping. `run` is as in `figures`."""
    build, version = Build.of(dut), toolchain.find(toolchain.YOSYS).version

    def key() -> str:
        design = build.sources(), *build.included(), build.config
        return digest([*design, package_sources(dut.spec), version])

    path = out / "synth" / f"{dut.name}-elaborated-{key()}.json"
    return result_cache.load_or_make(path, key, partial(_elaborate, build) if run else None)


def _elaborate(build: Build) -> list[str]:
    say(f"elaborating {build}")
    with temporary_folder() as scratch:
        try:
            yosys.elaborate(build, scratch, check_only=True)
        except yosys.Rejected as rejected:
            return [f"{build}: {rejected}"]
    return []


def _side_by_side(build: Build, pair: AreaComparison) -> dict[str, str]:
    ours, other = (yosys.synthesise(replace(build, config=c))[0] for c in (pair.ours, pair.other))
    measured = (
        f"{ours['comparators']} against {other['comparators']} comparators, "
        f"{1 - ours['transistors'] / other['transistors']:.0%} fewer transistors, "
        f"path {ours['longest_path']} against {other['longest_path']}"
    )
    return {"name": pair.name, "measured": measured, "published": pair.published}


def _table(result: dict[str, Any]) -> str:
    lines = [f"{'block':24}" + "".join(f"{name.replace('_', ' '):>13}" for name in COLUMNS)]
    for block in result["blocks"]:
        lines.append(f"{block['block']:24}" + "".join(f"{block[name]:13,}" for name in COLUMNS))
    for pair in result["rivals"]:
        lines.append("{name}: {measured}; published: {published}".format(**pair))
    return "\n".join(lines)


def bits_by_block(build: Build) -> dict[str, int]:
    """Return the flip-flop and memory bits of the design, then of each block directly inside it."""
    modules = yosys.modules(yosys.elaboration(build) / "widths.json")

    @cache
    def bits(module: str) -> int:
        total: int = modules[module]["num_memory_bits"]
        for kind, count in modules[module]["num_cells_by_type"].items():
            register = re.fullmatch(r"\$\w*dff\w*_(\d+)", kind)
            each = int(register[1]) if register else bits(kind) if kind in modules else 0
            total += count * each
        return total

    top = build.config.module
    blocks = (kind for kind in modules[top]["num_cells_by_type"] if kind in modules)
    return {top: bits(top)} | {kind.partition("$")[2]: bits(kind) for kind in blocks}
