"""`polardv regress`."""

from pathlib import Path
from typing import Any

from polar_flow.cli import command, opt
from polar_flow.flows import regress as flow
from polar_tb.dut import Dut


@command(
    opt.option(
        "--since", help="run only the decoders whose sources changed since this git revision"
    ),
    opt.switch("--coverage", "also measure code coverage, and export LCOV and UCIS"),
    opt.listed(
        "--merge",
        str,
        "merge the output folders of these shards into one report, without simulating",
    ),
    opt.simulator,
    *opt.checking,
    *(opt.seed, opt.seeds, opt.shard, opt.extend, opt.rtl, opt.out(default="out/regress")),
    tops="defaults",
)
def regress(duts: list[Dut], seed: int, seeds: int, out: Path, **more: Any) -> bool:
    return flow.run(duts, flow.Regression(range(seed, seed + seeds), **more), out)
