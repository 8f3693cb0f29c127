"""`polardv decode`."""

from pathlib import Path

from polar_flow.cli import arguments, command, opt
from polar_flow.cli.base import CommandLineOption
from polar_flow.flows import decode as flow
from polar_flow.flows.frame_source import FrameSource
from polar_tb.dut import Dut


@command(
    *(arguments.source(opt.file, opt.scale), arguments.engine, opt.rtl),
    opt.out(
        cls=CommandLineOption,
        callback=opt.of_the_top,
        help="folder in which to save a failing frame",
    ),
    tops="one",
)
def decode(dut: Dut, source: FrameSource, engine: str | None, out: Path = Path("out")) -> None:
    flow.run(dut, source, arguments.on_rtl(dut, engine), out)
