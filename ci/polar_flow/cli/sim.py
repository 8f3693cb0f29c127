"""`polardv sim`."""

from pathlib import Path
from typing import Any

import click

from polar_flow.cli import arguments, command, opt
from polar_flow.cli.base import CommandLineOption
from polar_flow.flows import sim as flow
from polar_flow.util import out_folder
from polar_tb.dut import Dut

_LEVELS = click.Choice(["none", "low", "medium", "high"])
_vectors = opt.option(
    "--vectors",
    "file",
    default="",
    show_default=False,
    help="simulate only the frames in this file",
)


@command(
    opt.listed(
        "--test", str, "tests to run: their names, `blocks` for the block tests, or `all`", "tests"
    ),
    arguments.source(opt.snr, opt.frames, *opt.over, _vectors),
    opt.switch("--waves", "write an FST waveform for each test"),
    opt.command_line_only(
        "--verbosity", type=_LEVELS, default="low", help="level of detail in sim.log"
    ),
    opt.switch(
        "--chip",
        "simulate the RTL as synthesis reads it: SYNTHESIS defined, and no trace port",
        cls=CommandLineOption,
    ),
    opt.simulator,
    *(*opt.checking, opt.seed, opt.extend, opt.rtl, opt.top_out),
    tops="one",
)
def sim(dut: Dut, out: Path, **more: Any) -> bool:
    return flow.run(flow.plan(dut, out=out_folder.start(out), **more), out)
