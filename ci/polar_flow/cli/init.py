"""`polardv init`."""

from pathlib import Path
from typing import Any

import click

from polar_flow.cli import command, opt
from polar_flow.flows import init as flow
from polar_flow.flows.init.request import Request
from polar_tb.adapters.pins import OUTPUTS, STARTS


def _pairs(name: str, text: str) -> Any:
    def split(_: object, __: object, values: tuple[str, ...]) -> dict[str, str]:
        parts = [part.partition("=") for value in values for part in value.split(",")]
        for left, _, right in parts:
            if not (left.strip() and right.strip()):
                raise click.BadParameter(f"needs NAME=value, got {left!r}")
        return {left.strip(): right.strip() for left, _, right in parts}

    more = {"multiple": True, "callback": split, "metavar": "NAME=value"}
    return _option(name, help=f"{text}; several with commas", **more)


_option = opt.command_line_only


@command(
    click.argument("sources", nargs=-1, required=True, type=opt.PATH),
    _option("--module", help="the top module, if the sources have several"),
    _pairs("--set", "a parameter of that module"),
    _option("--l", "list_size", type=opt.Whole(1, 128), help="its list size; 1 for SC decoding"),
    *opt.plain_code(_option),
    _option("--mask", help="the frozen leaves as a number, such as 0x17, whose bit i is leaf i"),
    _option("--llr-width", type=opt.Whole(2, 32), help="bits of one LLR"),
    _option("--output", type=click.Choice(OUTPUTS), help="which bits the core gives"),
    _option("--starts", type=click.Choice(STARTS), help="when start comes, beside the LLRs"),
    _option("--reset-level", type=opt.Whole(0, 1), help="at which it resets"),
    _pairs("--pins", "the port for a role, such as start=go"),
    _pairs("--tie", "the value of another input, such as enable=1"),
    _option("--name", help="of the top; by default the module's"),
    _option("--out", type=opt.PATH, default="declaration.py", help="the file to write"),
)
def init(sources: tuple[Path, ...], out: Path, **more: Any) -> None:
    flow.run(sources, Request(parameters=more.pop("set"), **more), out)
