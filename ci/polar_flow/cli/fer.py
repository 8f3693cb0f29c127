"""`polardv fer`."""

from pathlib import Path
from typing import Any

import click

from polar_flow.cli import arguments, command, opt
from polar_flow.flows import fer as flow
from polar_flow.run import Cluster
from polar_model.channel import Channel
from polar_model.decoding.error_rate import Signal
from polar_model.errors import InputError
from polar_tb.dut import Dut

_SIGNALS = click.Choice([signal.value for signal in Signal])
_SIGNAL_HELP = "what is sent; the last two measure false alarms"


@command(
    *(arguments.code, opt.snrs, opt.errors, opt.frames, arguments.engine),
    *opt.over,
    opt.switch("--floating", "floating point in place of the decoder's widths"),
    opt.option("--signal", type=_SIGNALS, default="frames", help=_SIGNAL_HELP),
    opt.option("--reference", help="a CSV file of other implementations' curves"),
    *opt.checking,
    *(opt.scale, opt.seed, opt.as_json, opt.rtl, opt.top_out, arguments.cluster),
    tops="one",
)
def fer(
    dut: Dut, engine: str | None, floating: bool, out: Path, cluster: Cluster, **more: Any
) -> bool:
    if (on_rtl := arguments.on_rtl(dut, engine)) and floating:
        raise InputError("FLOATING is the model's; the RTL has fixed widths")
    engine = "rtl" if on_rtl else "floating" if floating else "fixed"
    more["over"] = Channel.named(more.pop("modulation", None), more.pop("channel", None))
    wanted = flow.Measurement(dut, engine=engine, signal=Signal(more.pop("signal")), **more)
    return flow.run(wanted, out, cluster)
