"""`polardv diff`."""

from pathlib import Path

import click

from polar_flow.cli import command, opt
from polar_flow.cli.base import CommandLineOption
from polar_flow.flows import diff as flow
from polar_model.errors import InputError

_TOLERANCE = "allowed growth of the critical path and the area, in percent"


@command(
    click.argument("folders", nargs=-1, type=opt.PATH, metavar="OLD NEW"),
    opt.command_line_only("--old", type=opt.PATH, hidden=True),  # As make gives them.
    opt.command_line_only("--new", type=opt.PATH, hidden=True),
    opt.command_line_only("--tolerance", type=opt.Real(0, 1000), default=0, help=_TOLERANCE),
    opt.switch("--json", "print the results as JSON", "as_json", cls=CommandLineOption),
    opt.switch("--markdown", "print Markdown, for a pull request", cls=CommandLineOption),
)
def diff(
    folders: tuple[Path, ...],
    old: Path | None,
    new: Path | None,
    tolerance: float,
    as_json: bool,
    markdown: bool,
) -> bool:
    if len(both := [*filter(None, (old, *folders, new))]) != 2:
        raise InputError(f"diff takes two result folders, OLD and NEW, and was given {len(both)}")
    if as_json and markdown:
        raise InputError("choose one of JSON and MARKDOWN")
    form = "json" if as_json else "markdown" if markdown else "text"
    return flow.run(both[0], both[1], form, tolerance)
