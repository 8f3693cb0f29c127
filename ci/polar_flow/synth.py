"""`polardv synth`: cells, memory bits and the longest path of each top and block."""

from argparse import Namespace
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from polar_flow import results, stored, toolchain, yosys
from polar_flow.build import Build
from polar_flow.console import say
from polar_model.cache import digest
from polar_tb import paths
from polar_tb.outcome import write_json
from polar_tb.tops import Top, load_top, top_names

FORMAT = 1
COLUMNS = ("instances", "cells", "flip_flops", "memory_bits", "transistors", "longest_path")


def main(args: Namespace) -> int:
    out, rtl = Path(args.out or results.SIGNOFF_OUT), Path(args.rtl or paths.RTL).absolute()
    results.start(out, "synth.json")
    tops = map(load_top, [args.top] if args.top else top_names())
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
    key = digest([*top.sources(rtl), design, top.rivals, Path(yosys.__file__), toolchain.YOSYS])

    def make() -> dict[str, Any]:
        say(f"synthesising {Build(top, design, rtl)}")
        try:
            blocks = yosys.synthesise(Build(top, design, rtl))
            rivals = {
                name: [yosys.synthesise(Build(top, one, rtl))[0] for one in pair]
                for name, pair in top.rivals.items()
            }
        except yosys.Rejected as problem:
            return {"problem": str(problem)}
        version = toolchain.find(toolchain.YOSYS).version
        return {"problem": "", "yosys": version, "blocks": blocks, "rivals": rivals}

    return stored.load_or_make(out / "synth" / f"{top.name}-{key}.json", key, make if run else None)


def _table(result: dict[str, Any]) -> str:
    lines = [f"{'block':24}" + "".join(f"{name.replace('_', ' '):>13}" for name in COLUMNS)]
    for block in result["blocks"]:
        lines.append(f"{block['block']:24}" + "".join(f"{block[name]:13,}" for name in COLUMNS))
    for name, (ours, rival) in result["rivals"].items():
        saving = 1 - ours["transistors"] / rival["transistors"]
        lines.append(
            f"{name}, {ours['block']} against {rival['block']}: "
            f"{ours['comparators']} against {rival['comparators']} comparators, "
            f"{saving:.0%} fewer transistors, "
            f"path {ours['longest_path']} against {rival['longest_path']}"
        )
    return "\n".join(lines)
