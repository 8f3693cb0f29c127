"""`polardv lint`: Verilator `-Wall` on every top and parameter set, with and without the trace."""

import tempfile
from argparse import Namespace
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from polar_flow import asked, toolchain
from polar_flow.build import Build
from polar_tb.tops import Top


def main(args: Namespace) -> int:
    rtl, failed = asked.rtl(args), False
    for top in asked.tops(args):
        complaints = lint(top, rtl)
        print(*complaints, f"{'FAIL' if complaints else 'PASS'} lint of {top.name}", sep="\n")
        failed |= bool(complaints)
    return int(failed)


def lint(top: Top, rtl: Path) -> list[str]:
    """Return Verilator's complaints, one entry for each elaboration that has any."""
    tool = toolchain.find(toolchain.VERILATOR)

    def complaint(chosen: Mapping[str, str], define: str) -> str:
        build = Build.chosen(top, chosen, rtl)
        flags = ["--lint-only", "-Wall", "--assert", "--no-timing", "--unroll-count", "4"]
        flags += [define] * (build.design.traced or define != "-DPOLAR_TRACE")
        flags += ["--top-module", top.module, *build.elaboration()]
        with tempfile.TemporaryDirectory(prefix="polardv-") as scratch:
            build.copy_sources(Path(scratch))
            status, log = tool.run(*flags, cwd=Path(scratch))
        return f"{build} {define}:\n{log}" if status else ""

    runs = [
        ({}, "-DSYNTHESIS"),
        *((chosen, "-DPOLAR_TRACE") for chosen in ({}, *top.parameter_sets)),
    ]
    with ThreadPoolExecutor(toolchain.cores()) as pool:
        return list(filter(None, pool.map(lambda run: complaint(*run), runs)))
