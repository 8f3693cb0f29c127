"""`polardv generate`."""

from pathlib import Path

from polar_flow.cli import command, opt
from polar_flow.studies.unrolled import generate as flow
from polar_tb.dut import Dut


@command(opt.frames, opt.snr, opt.seed, opt.rtl, opt.out(default="out/unrolled"), owner="unrolled")
def generate(dut: Dut, frames: int | None, snr: float | None, seed: int, out: Path) -> None:
    flow.run(dut, frames, snr, seed, out)
