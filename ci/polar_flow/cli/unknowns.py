"""`polardv unknowns`."""

from functools import partial
from pathlib import Path

from polar_flow.cli import command, opt
from polar_flow.flows import per_top, xcheck
from polar_tb.dut import Dut


@command(opt.seed, opt.rtl, opt.signoff_out, tops="any")
def unknowns(duts: list[Dut], seed: int, out: Path) -> bool:
    check = partial(xcheck.result, out=out, run=True, seed=seed)
    return per_top.judge(duts, out / "unknowns.json", seed, check, xcheck.summary)
