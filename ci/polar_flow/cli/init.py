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
    return _option(name, help=f"{text} (comma-separated)", **more)


_option = opt.command_line_only


@command(
    click.argument("sources", nargs=-1, required=True, type=opt.PATH),
    _option("--module", help="top module, if the sources have several"),
    _pairs("--set", "set parameters of the top module"),
    _option(
        "--l",
        "list_size",
        type=opt.Whole(1, 128),
        help="list size, or 1 for SC decoding (required)",
    ),
    *opt.plain_code(_option),
    _option("--mask", help="frozen set as a number, such as 0x17; bit i is 1 if leaf i is frozen"),
    _option(
        "--llr-width",
        type=opt.Whole(2, 32),
        help="width of one LLR in bits, if the port does not show it",
    ),
    _option(
        "--output",
        type=click.Choice(OUTPUTS),
        help="which bits the core outputs (default: guessed)",
    ),
    _option(
        "--starts",
        type=click.Choice(STARTS),
        help="when start is high, relative to the LLRs (default: guessed)",
    ),
    _option(
        "--reset-level", type=opt.Whole(0, 1), help="active level of the reset (default: guessed)"
    ),
    _pairs("--pins", "map roles to ports, such as start=go"),
    _pairs("--tie", "tie off other inputs, such as enable=1"),
    _option("--name", help="name for the decoder (default: the module's name)"),
    _option("--out", type=opt.PATH, default="declaration.py", help="declaration file to write"),
)
def init(sources: tuple[Path, ...], out: Path, **more: Any) -> None:
    flow.run(sources, Request(parameters=more.pop("set"), **more), out)
