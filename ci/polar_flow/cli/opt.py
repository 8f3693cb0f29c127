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

    return option(name, *names, callback=split, help=f"{text} (comma-separated)")


def switch(name: str, text: str, *names: str, **more: Any) -> Any:
    """`--name` and `--name=1` switch it on, and `--name=0` off."""
    more |= {"type": Choice("01"), "is_flag": False, "flag_value": "1", "default": "0"}
    return click.option(name, *names, callback=lambda *a: a[2] == "1", help=text, **more)


def _identity(text: str) -> Any:
    return IntRange(0, 65535)(int(text, 16) if text.lower().startswith("0x") else text)


def _rnti(text: str) -> Any:
    return ANY_RNTI if text.lower() == ANY_RNTI else _identity(text)


def _one_of(name: str, words: tuple[str, ...], text: str, **more: Any) -> Any:
    more["metavar"] = f"[{'|'.join(words)}]"  # Click would normalise `list` to `l`.
    return command_line_only(name, type=Choice(words, case_sensitive=False), help=text, **more)


def plain_code(kind: Any) -> tuple[Any, ...]:
    """`kind` is `option` or `command_line_only`."""
    return (
        kind("--n", type=COUNT, help="length N of a plain code (one without rate matching)"),
        kind("--k", type=COUNT, help="information bits K of a plain code, including the CRC"),
        kind("--crc", type=Choice(CRC_NAMES), help="CRC of a plain code"),
        kind("--frozen", help="file with the frozen set, instead of --k; indices start at 0"),
        _one_of("--frozen-as", FROZEN_FORMS, "format of the --frozen file (default: list)"),
    )


def _shard(text: str) -> tuple[int, int]:
    index, _, count = text.partition("/")
    if not (index.isdecimal() and count.isdecimal() and 1 <= int(index) <= int(count)):
        raise click.BadParameter(f"needs i/n with i from 1 to n, got {text!r}")
    return int(index), int(count)


def of_the_top(ctx: click.Context, _: object, given: Path | None) -> Path:
    return given or Path(f"out/{ctx.command.name}-{ctx.meta['top']}")


file = click.argument("file")
seed = option("--seed", type=WHOLE, default=1, help="random seed")
seeds = option(
    "--seeds",
    type=COUNT,
    default=4,
    help="number of seeds for the default parameters; other parameter sets get a tenth",
)
link = option(
    "--link", type=Choice(LINKS), help="use only this 5G link, such as dl (downlink) or ul (uplink)"
)
a = option("--a", type=WHOLE, help="number of payload bits A of a 5G code")
g = option("--g", type=WHOLE, help="number of coded bits G of a 5G code")
rnti = option(
    "--rnti",
    type=_rnti,
    metavar="INTEGER",
    help="RNTI of the frames in the file (default: 0); with `any`, decode searches for it",
)
_number = partial(command_line_only, type=_identity, metavar="INTEGER")
sent_rnti = _number("--rnti", help="RNTI of every downlink frame (default: a random one for each)")
scrambling = (
    _number("--nid", "n_id", help="scrambling identity n_ID; without it, nothing is scrambled"),
    _number("--nrnti", "n_rnti", help="scrambling RNTI, for dl and ul (default: 0)"),
    _number("--ssb", "ssb_index", help="SSB index, for bch"),
    _number("--lmax", "l_max", help="maximum number of SSBs, for bch: 4, 8 or 64"),
)
layout = (
    _one_of(
        "--stored",
        WORD_FORMS + RAW_FORMS,
        "number format of the file: two's complement text, or raw binary",
    ),
    command_line_only(
        "--width", type=Whole(1, 32), help="bits per value, for --stored bin, hex or unsigned"
    ),
    _one_of("--first", ("high", "low"), "which end of a packed word holds the first value"),
    _one_of("--values", VALUE_KINDS, "what the numbers in the file represent", default="llr"),
    command_line_only("--variable", help="name of the array or column to read from the file"),
)
over = (
    _one_of("--modulation", MODULATIONS, "modulation of the random frames (default: bpsk)"),
    _one_of("--channel", CHANNELS, "channel model for the random frames (default: awgn)"),
)
positive = option(
    "--positive",
    type=IntRange(0, 1),
    default=0,
    help="bit value that a positive LLR in the file means",
)
scale = option(
    "--scale",
    type=Real(1e-300, 1e300),
    help="quantiser steps per unit of input LLR (default: automatic)",
)
snr = option("--snr", type=Real(-100, 100), help="Eb/N0 over the payload bits, in dB")
snrs = listed("--snr", Real(-100, 100), "Eb/N0 points in dB", "snrs")
frames = option("--frames", type=COUNT, help="number of frames")
errors = option(
    "--errors", type=COUNT, default=100, help="stop each measurement after this many frame errors"
)
engine = partial(
    option,
    "--engine",
    type=Choice(["model", "rtl"]),
    help="decode with the golden model or the RTL",
)
sample = option("--sample", type=COUNT, help="use a random sample of this many uplink classes")
shard = option(
    "--shard",
    type=_shard,
    default="1/1",
    metavar="i/n",
    help="run only part i of n, counting from 1",
)
rtl = option("--rtl", type=PATH, help="use this copy of the rtl/ folder")
out = partial(option, "--out", type=PATH, help="output folder")
signoff_out = out(default="out/signoff")  # So that sign-off finds the results.
top_out = out(callback=of_the_top, help="output folder (default: out/<command>-<top>)")
as_json = switch("--json", "print the results as JSON", "as_json")
simulator = command_line_only(
    "--sim", "simulator", type=Choice(SIMULATORS, False), default=VERILATOR, help="simulator to use"
)
extend = command_line_only(
    "--extend", type=PATH, help="Python file with your own tests and covergroups"
)
_depth = command_line_only(
    "--check",
    type=Choice(DEPTHS, False),
    help="what to check: behaviour (needs no golden model), each result, "
    "or each tree node as well (default: the deepest that the decoder supports)",
)
_timing = command_line_only(
    "--timing",
    type=Choice(TIMINGS, False),
    help="when cycle counts differ from the model's: exact fails (the default), "
    "bounded allows --slack cycles, and report never fails",
)
_slack = command_line_only(
    "--slack", type=WHOLE, help=f"cycles of delay that --timing bounded allows (default: {SLACK})"
)
check, checking = (_depth,), (_depth, _timing, _slack)
