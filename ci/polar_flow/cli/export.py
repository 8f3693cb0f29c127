"""`polardv export`."""

from pathlib import Path

from polar_flow.cli import arguments, command, opt
from polar_flow.cli.base import CommandLineOption
from polar_flow.flows import dpi
from polar_flow.flows import export as flow
from polar_flow.flows.frame_source import FrameSource
from polar_tb.dut import Dut

_source = arguments.source(arguments.any_file, opt.scale, opt.snr, opt.frames, *opt.over)
_dpi = opt.switch(
    "--dpi", "also export the golden models as a DPI-C library", "with_dpi", cls=CommandLineOption
)


@command(_source, opt.seed, _dpi, opt.top_out, tops="one")
def export(dut: Dut, source: FrameSource, seed: int, out: Path, with_dpi: bool = False) -> None:
    flow.run(dut, source, seed, out)
    if with_dpi:
        dpi.write(dut, out)
