"""`polardv lint`."""

from polar_flow.cli import command, opt
from polar_flow.flows import lint as flow
from polar_tb.dut import Dut


@command(opt.rtl, tops="defaults")
def lint(duts: list[Dut]) -> bool:
    return flow.run(duts)
