"""`polardv timing`."""

from pathlib import Path

from polar_flow.cli import command, opt
from polar_flow.flows import timing as flow
from polar_tb.dut import Dut


@command(
    opt.command_line_only(
        "--liberty", type=opt.PATH, help="Liberty file of the cell library (default: osu018)"
    ),
    *(opt.rtl, opt.signoff_out),
    tops="one",
)
def timing(dut: Dut, liberty: Path | None, out: Path) -> bool:
    return flow.run(dut, liberty, out)
