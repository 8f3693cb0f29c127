"""`polardv trace`."""

from pathlib import Path

import click

from polar_flow.cli import arguments, command, opt
from polar_flow.flows import trace as flow
from polar_flow.flows.frame_source import FrameSource
from polar_tb.dut import Dut


@command(
    arguments.source(arguments.any_file, opt.scale, opt.snr, *opt.over),
    opt.option(
        "--frame",
        type=click.IntRange(0, 10**6),
        default=0,
        help="index of the frame to show, from 0",
    ),
    *(opt.seed, opt.engine(default="rtl"), *opt.checking, opt.rtl, opt.top_out),
    tops="one",
)
def trace(dut: Dut, source: FrameSource, frame: int, seed: int, engine: str, out: Path) -> bool:
    return flow.run(dut, source, frame, seed, arguments.on_rtl(dut, engine), out)
