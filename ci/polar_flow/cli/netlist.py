"""`polardv netlist`."""

from functools import partial
from pathlib import Path

from polar_flow.cli import command, opt
from polar_flow.flows import gate_sim, per_top
from polar_tb.dut import Dut


@command(opt.seed, opt.frames, opt.rtl, opt.signoff_out, tops="any")
def netlist(duts: list[Dut], seed: int, frames: int | None, out: Path) -> bool:
    check = partial(gate_sim.result, out=out, run=True, seed=seed, frames=frames or gate_sim.FRAMES)
    return per_top.judge(duts, out / "netlist.json", seed, check, gate_sim.summary)
