"""`polardv synth`: cells, memory bits and the longest path of each top and block."""

import tempfile
from argparse import Namespace
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from polar_flow import asked, out_folder, stored, toolchain, yosys
from polar_flow.build import Build
from polar_flow.console import say
from polar_model.cache import digest
from polar_tb.outcome import write_json
from polar_tb.tops import Rivals, Top

FORMAT = 1
COLUMNS = ("instances", "cells", "flip_flops", "memory_bits", "transistors", "longest_path")


def main(args: Namespace) -> int:
    out, rtl = Path(args.out or out_folder.SIGNOFF), asked.rtl(args)
    out_folder.start(out, "synth.json")
    tops = asked.tops(args)
    found = {top.name: figures(top, args.parameters, rtl, out, run=True) for top in tops}
    passed = not any(result["problem"] for result in found.values())
    write_json(out / "synth.json", {"format": FORMAT, "passed": passed, "tops": found})
    for name, result in found.items():
        print(
            f"FAIL synthesis of {name}:\n{result['problem']}"
            if result["problem"]
            else _table(result)
        )
    print("PASS synthesis: no latch, loop or undriven net" if passed else "FAIL synthesis")
    return 0 if passed else 1


def figures(top: Top, chosen: Mapping[str, str], rtl: Path, out: Path, run: bool) -> Any:
    """Return the stored result, made first if there is none and `run` is set; else None."""
    design = top.design(top.settings(chosen))
    version = toolchain.find(toolchain.YOSYS).version

    def key() -> str:
        return digest([*top.sources(rtl), design, top.rivals, Path(yosys.__file__), version])

    def make() -> dict[str, Any]:
        say(f"synthesising {Build(top, design, rtl)}")
        try:
            blocks = yosys.synthesise(Build(top, design, rtl))
            rivals = [_side_by_side(top, pair, rtl) for pair in top.rivals]
        except yosys.Rejected as problem:
            return {"problem": str(problem)}
        return {"problem": "", "yosys": version, "blocks": blocks, "rivals": rivals}

    path = out / "synth" / f"{top.name}-{key()}.json"
    return stored.load_or_make(path, key, make if run else None)


def other_sets(top: Top, rtl: Path, out: Path, run: bool) -> dict[str, Any] | None:
    """Look for latches, loops and undriven nets in the other parameter sets, with no mapping."""
    version = toolchain.find(toolchain.YOSYS).version

    def problems(build: Build) -> Any:
        def key() -> str:
            return digest([build.sources(), build.design, Path(yosys.__file__), version])

        path = out / "synth" / f"{top.name}-elaborated-{key()}.json"
        return stored.load_or_make(path, key, partial(_elaborate, build) if run else None)

    builds = (Build.chosen(top, chosen, rtl) for chosen in top.parameter_sets)
    with ThreadPoolExecutor(toolchain.cores()) as pool:
        found = list(pool.map(problems, {str(build): build for build in builds}.values()))
    if None in found:
        return None
    return {"sets": len(top.parameter_sets), "problems": [*chain(*found)]}


def _elaborate(build: Build) -> list[str]:
    say(f"elaborating {build}")
    with tempfile.TemporaryDirectory(prefix="polardv-") as scratch:
        try:
            yosys.elaborate(build, Path(scratch))
        except yosys.Rejected as rejected:
            return [f"{build}: {rejected}"]
    return []


def _side_by_side(top: Top, pair: Rivals, rtl: Path) -> dict[str, str]:
    ours, other = (yosys.synthesise(Build(top, one, rtl))[0] for one in (pair.ours, pair.other))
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
