"""Groups of options that reach a command as one value."""

from dataclasses import fields
from functools import wraps
from typing import Any

import click

from polar_flow.cli import opt
from polar_flow.cli.base import Decorator, with_options
from polar_flow.flows.code_choice import CodeChoice
from polar_flow.flows.frame_source import FrameSource
from polar_flow.run import Cluster
from polar_model.errors import InputError
from polar_tb.core.check_config import BEHAVIOUR
from polar_tb.dut import Dut


def _group(name: str, kind: Any, *options: Decorator) -> Decorator:
    def decorate(function: Any) -> Any:
        @wraps(function)
        def call(**values: Any) -> Any:
            own = {one.name: values.pop(one.name) for one in fields(kind) if one.name in values}
            return function(**values, **{name: kind(**own)})

        return with_options(call, options)

    return decorate


def source(*more: Decorator) -> Decorator:
    code = opt.link, opt.a, opt.g, opt.rnti, *opt.plain_code(opt.command_line_only)
    return _group("source", FrameSource, *code, *opt.scrambling, opt.positive, *opt.layout, *more)


def on_rtl(dut: Dut, engine: str | None) -> bool:
    """With no ENGINE it is the model, unless there is none or the RTL is to be checked."""
    needs_rtl = dut.check or dut.timing or dut.checks.depth == BEHAVIOUR
    if needs_rtl and engine == "model":
        why = "CHECK and TIMING are for the RTL" if dut.check or dut.timing else "there is no model"
        raise InputError(f"ENGINE=model does not apply to {dut.name}: {why}")
    engine = engine or ("rtl" if needs_rtl else "model")
    if dut.rtl_copy and engine != "rtl":
        raise InputError("--rtl needs --engine rtl")
    return engine == "rtl"


engine = opt.engine(help="decode with the golden model (the default, if any) or the RTL")
any_file = click.argument("file", required=False)
code = _group("code", CodeChoice, opt.link, opt.a, opt.g, *opt.plain_code(opt.option))
_scheduler = opt.option("--scheduler", help="run on the Dask scheduler at this address")
_file = opt.option(
    "--cluster", help="YAML file that describes the Slurm, LSF or SGE workers to start"
)
cluster = _group("cluster", Cluster, _scheduler, _file)
