"""The options that several commands share, and the types of their values."""

from collections.abc import Callable
from functools import partial
from math import isnan
from pathlib import Path
from typing import Any

import click
from click import Choice, IntRange

from polar_flow.cli.base import CommandLineOption
from polar_model.util.names import (
    ANY_RNTI,
    CHANNELS,
    CRC_NAMES,
    FROZEN_FORMS,
    LINKS,
    MODULATIONS,
    RAW_FORMS,
    VALUE_KINDS,
    WORD_FORMS,
)
from polar_tb.core.check_config import DEPTHS, SLACK, TIMINGS
from polar_tb.dut.job import SIMULATORS, VERILATOR

option = partial(click.option, show_default=True)
command_line_only = partial(option, cls=CommandLineOption)


class Whole(IntRange):
    name = "integer"


COUNT, WHOLE, PATH = Whole(1), Whole(0), click.Path(path_type=Path)


class Real(click.FloatRange):
    name = "number"

    def convert(self, value: Any, param: Any, ctx: Any) -> float:
        if isnan(number := super().convert(value, param, ctx)):
            self.fail(f"{value} is not a number.", param, ctx)
        return float(number)


def listed(name: str, kind: Callable[[str], Any], text: str, *names: str) -> Any:
    """An option of values that commas separate. Left out, it is an empty list."""

    def split(_: object, __: object, value: str | None) -> list[Any]:
        return [kind(part) for part in value.split(",")] if value else []

    return option(name, *names, callback=split, help=f"{text}; several with commas")


def switch(name: str, text: str, *names: str, **more: Any) -> Any:
    """`--name` and `--name=1` switch it on, and `--name=0` off."""
    more |= {"type": Choice("01"), "is_flag": False, "flag_value": "1", "default": "0"}
    return click.option(name, *names, callback=lambda *a: a[2] == "1", help=text, **more)


def _identity(text: str) -> Any:
    return IntRange(0, 65535)(int(text, 16) if text.lower().startswith("0x") else text)


def _rnti(text: str) -> Any:
    return ANY_RNTI if text.lower() == ANY_RNTI else _identity(text)


def _one_of(name: str, words: tuple[str, ...], text: str, **more: Any) -> Any:
    return command_line_only(name, type=Choice(words, case_sensitive=False), help=text, **more)


def plain_code(kind: Any) -> tuple[Any, ...]:
    """`kind` is `option` or `command_line_only`."""
    return (
        kind("--n", type=COUNT, help="length of a plain code"),
        kind("--k", type=COUNT, help="its information bits, with the CRC"),
        kind("--crc", type=Choice(CRC_NAMES), help="its CRC"),
        kind("--frozen", help="a file of its frozen leaves, from 0, in place of K"),
        _one_of("--frozen-as", FROZEN_FORMS, "what that file holds; default list"),
    )


def _shard(text: str) -> tuple[int, int]:
    index, _, count = text.partition("/")
    if not (index.isdecimal() and count.isdecimal() and 1 <= int(index) <= int(count)):
        raise click.BadParameter(f"needs i/n with i from 1 to n, got {text!r}")
    return int(index), int(count)


def of_the_top(ctx: click.Context, _: object, given: Path | None) -> Path:
    return given or Path(f"out/{ctx.command.name}-{ctx.meta['top']}")


file = click.argument("file")
seed = option("--seed", type=WHOLE, default=1, help="fixes all that is random")
seeds = option("--seeds", type=COUNT, default=4, help="how many, on the default parameters")
link = option("--link", type=Choice(LINKS), help="only this link")
a, g = option("--a", type=WHOLE, help="payload bits"), option("--g", type=WHOLE, help="coded bits")
rnti = option(
    "--rnti", type=_rnti, metavar="INTEGER", help="of the file's frames, or any; default 0"
)
_number = partial(command_line_only, type=_identity, metavar="INTEGER")
scrambling = (
    _number("--nid", "n_id", help="the identity that scrambles the frames"),
    _number("--nrnti", "n_rnti", help="the RNTI that scrambles dl and ul; default 0"),
    _number("--ssb", "ssb_index", help="the SSB index, for bch"),
    _number("--lmax", "l_max", help="the cell's most SSBs, for bch: 4, 8 or 64"),
)
layout = (
    _one_of("--stored", WORD_FORMS + RAW_FORMS, "two's complement as text, or raw binary"),
    command_line_only("--width", type=Whole(1, 32), help="bits of a value in two's complement"),
    _one_of("--first", ("high", "low"), "where the first of a word's several values lies"),
    _one_of("--values", VALUE_KINDS, "what the file's values are", default="llr"),
    command_line_only("--variable", help="the array or column that holds them"),
)
over = (
    _one_of("--modulation", MODULATIONS, "of the random frames"),
    _one_of("--channel", CHANNELS, "that they are sent over"),
)
positive = option("--positive", type=IntRange(0, 1), default=0, help="the bit of a positive LLR")
scale = option("--scale", type=Real(1e-300, 1e300), help="quantiser steps in one unit of llr")
snr = option("--snr", type=Real(-100, 100), help="Eb/N0 over the payload bits, in dB")
snrs = listed("--snr", Real(-100, 100), "Eb/N0 in dB", "snrs")
frames = option("--frames", type=COUNT, help="how many frames")
errors = option("--errors", type=COUNT, default=100, help="stop at this many frame errors")
engine = partial(option, "--engine", type=Choice(["model", "rtl"]), help="what decodes")
sample = option("--sample", type=COUNT, help="a seeded draw of this many uplink classes")
shard = option("--shard", type=_shard, default="1/1", metavar="i/n", help="one of n parts, from 1")
rtl = option("--rtl", type=PATH, help="another copy of the rtl folder")
out = partial(option, "--out", type=PATH, help="folder for the results, under out/ by default")
signoff_out = out(default="out/signoff")  # So that sign-off finds the results.
top_out = out(callback=of_the_top)
as_json = switch("--json", "print JSON", "as_json")
simulator = command_line_only(
    "--sim", "simulator", type=Choice(SIMULATORS, False), default=VERILATOR, help="the simulator"
)
extend = command_line_only("--extend", type=PATH, help="a Python file with more tests")
_depth = command_line_only(
    "--check", type=Choice(DEPTHS, False), help="how deeply; by default as deeply as the top allows"
)
_timing = command_line_only(
    "--timing",
    type=Choice(TIMINGS, False),
    help="what a cycle that moved does; by default exact: it fails",
)
_slack = command_line_only(
    "--slack", type=WHOLE, help=f"cycles that TIMING=bounded allows; by default {SLACK}"
)
check, checking = (_depth,), (_depth, _timing, _slack)
