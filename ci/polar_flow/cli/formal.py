"""`polardv formal`."""

from pathlib import Path

from polar_flow.cli import command, opt
from polar_flow.flows import formal as flow
from polar_tb.dut import Dut


@command(
    opt.listed("--proof", str, "run only these proofs"), opt.rtl, opt.signoff_out, tops="defaults"
)
def formal(duts: list[Dut], proof: list[str], out: Path) -> bool:
    return flow.run(duts, proof, out)
