"""What polardv adds to Click's commands: a top, its parameters, and make's variables."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal

import click

from polar_flow.util.console import say
from polar_model.errors import InputError
from polar_tb.core import paths
from polar_tb.dut import Dut
from polar_tb.dut.registry import attach, load_spec, shipped_names, top_names

Decorator = Callable[[Callable[..., Any]], Any]
_Tops = Literal["one", "any", "defaults", ""]
_CHECKING = "check", "timing", "slack"


class CommandLineOption(click.Option):
    """It never comes from the environment, and a top's own parameter of its name wins."""


class Command(click.Command):
    """With `tops`, the callback is given a `dut`, or a list of `duts`, in place of the options.

    "one" needs a top, and "any" means all tops unless one is given. Both take that top's
    parameters, and "defaults" does not. A command that only one top has names it as its `owner`.
    """

    def __init__(self, *args: Any, tops: _Tops = "", owner: str = "", **more: Any) -> None:
        super().__init__(*args, **more)
        self.tops, self.owner = "one" if owner else tops, owner
        known = owner or f"{', '.join(shipped_names())}, or the path of a declaration"
        self._top = [click.Option(["--top"], help=f"decoder under test: {known}")] * bool(self.tops)

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        """The hidden options of the top's parameters give way to the command's own."""
        own, options = ctx.meta.get("options", {}), [*self._top, *super().get_params(ctx)]
        plain = {one.opts[0]: one for one in options if not isinstance(one, CommandLineOption)}
        return [*({one.opts[0]: one for one in options} | own | plain).values()]

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        for word in args:
            if word.startswith("--") and word.partition("=")[1:] == ("=", ""):
                raise InputError(f"{word[:-1].lower()} is given an empty value")
        if any(isinstance(one, click.Argument) for one in self.params):  # As make gives it.
            args = [word[7:] if word.lower().startswith("--file=") else word for word in args]
        ctx.meta["top"] = top = self._find_top(ctx, args) if self.tops else ""
        if top and self.tops != "defaults":
            known = {_flag(p.name): p for p in load_spec(top).rtl.parameters}
            ctx.meta["parameters"] = known
            hidden = (click.Option([flag, f"top{n}"], hidden=True) for n, flag in enumerate(known))
            ctx.meta["options"] = dict(zip(known, hidden, strict=True))
        ctx.default_map = _environment(self.get_params(ctx))
        try:
            return super().parse_args(ctx, args)
        except click.NoSuchOption as error:
            names = ", ".join(one.name for one in ctx.meta.get("parameters", {}).values())
            what = f"neither an option of {self.name} nor a parameter of {top} ({names})"
            what = what if names else f"not an option of {self.name}"
            raise InputError(f"{_variable(error.option_name)} is {what}") from None

    def _find_top(self, ctx: click.Context, args: list[str]) -> str:
        """Read that option first, since the top's parameters are options too."""
        lenient = {"ignore_unknown_options": True, "allow_extra_args": True}
        probe = click.Command(None, lenient, params=[*self._top], add_help_option=False)
        found = probe.make_context(None, [*args], ctx, default_map=_environment([*self._top]))
        top = attach(found.params["top"] or self.owner)
        if self.owner not in ("", top):
            raise InputError(f"{self.name} is a command of {self.owner}, not of {top}")
        return top

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        names = [ctx.meta["top"]] if ctx.meta.get("top") else shipped_names()
        for name in names if self.tops in ("one", "any") else ():
            rows = [(_flag(p.name), str(p)) for p in load_spec(name).rtl.parameters]
            with formatter.section(f"Parameters of {name}"):
                formatter.write_dl(rows)

    def invoke(self, ctx: click.Context) -> Any:
        if not (top := ctx.meta["top"]) and self.tops == "one":
            raise InputError(f"TOP (--top) is needed; choose from {', '.join(top_names())}")
        if self.tops:
            rtl = Path(ctx.params.get("rtl") or paths.RTL).absolute()
            extension = ctx.params.get("extend") and ctx.params["extend"].resolve()
            more = _chosen(ctx), None if rtl == paths.RTL else rtl, extension
            depth: dict[str, Any] = {name: ctx.params.get(name) for name in _CHECKING}
            kept = {one.name for one in self.params} & {one.name for one in self.get_params(ctx)}
            kept -= {"rtl", "extend", *_CHECKING}
            ctx.params = {name: ctx.params[name] for name in kept if name}
            duts = [Dut(name, *more, **depth) for name in ([top] if top else top_names())]
            for dut in duts:
                dut.validate()
            for warning in duts[0].spec.rtl.warnings(duts[0].settings) if duts[0].chosen else ():
                say(f"warning: {warning}")
            ctx.params |= {"dut": duts[0]} if self.tops == "one" else {"duts": duts}
        return super().invoke(ctx)


def command(*options: Decorator, **settings: Any) -> Callable[[Callable[..., Any]], Command]:
    return lambda function: click.command(cls=Command, **settings)(with_options(function, options))


def with_options(function: Any, options: tuple[Decorator, ...]) -> Any:
    for option in reversed(options):
        function = option(function)
    return function


def _chosen(ctx: click.Context) -> dict[str, str]:
    """An option that is also a parameter of the top sets it. A path has to hold in any folder."""
    flags = {one.name: one.opts[0] for one in ctx.command.get_params(ctx)}
    values = {flags[name]: value for name, value in ctx.params.items() if value not in (None, [])}
    known = ctx.meta.get("parameters", {})
    order = known if "POLARDV_MAKE" in os.environ else values  # Make has no order of its own.
    given = ((known[flag], values[flag]) for flag in order if flag in known and flag in values)
    return {one.name: str(Path(value).absolute() if one.is_path else value) for one, value in given}


def _environment(options: list[click.Parameter]) -> dict[str, Any]:
    """Under make, a variable may also come from the environment. An empty one is ignored."""
    plain = (one for one in options if type(one) is click.Option and one.expose_value)
    found = {str(one.name): os.environ.get(_variable(one.opts[0])) for one in plain}
    return {name: value for name, value in found.items() if value and "POLARDV_MAKE" in os.environ}


def _flag(variable: str) -> str:
    return "--" + variable.lower().replace("_", "-")


def _variable(flag: str) -> str:
    return flag.lstrip("-").upper().replace("-", "_")
