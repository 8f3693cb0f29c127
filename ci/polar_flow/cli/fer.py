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
_SIGNAL_HELP = "what to send; noise and other-rnti measure false alarms"


@command(
    *(arguments.code, opt.snrs, opt.errors, opt.frames, arguments.engine),
    *opt.over,
    opt.switch("--floating", "run the model in floating point instead of fixed point"),
    opt.option("--signal", type=_SIGNALS, default="frames", help=_SIGNAL_HELP),
    opt.option("--reference", help="CSV file of FER curves to compare with"),
    *opt.checking,
    *(opt.scale, opt.seed, opt.as_json, opt.rtl, opt.top_out, arguments.cluster),
    tops="one",
)
def fer(
    dut: Dut, engine: str | None, floating: bool, out: Path, cluster: Cluster, **more: Any
) -> bool:
    if (on_rtl := arguments.on_rtl(dut, engine)) and floating:
        raise InputError("FLOATING applies only to the model; the RTL is always fixed-point")
    engine = "rtl" if on_rtl else "floating" if floating else "fixed"
    more["over"] = Channel.named(more.pop("modulation", None), more.pop("channel", None))
    wanted = flow.Measurement(dut, engine=engine, signal=Signal(more.pop("signal")), **more)
    return flow.run(wanted, out, cluster)
