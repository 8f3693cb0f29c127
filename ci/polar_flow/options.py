"""The options that commands choose from. A `+` marks a second form of one."""

import math
import re
from argparse import ArgumentTypeError
from collections.abc import Callable
from typing import Any, TypeVar

from polar_model.names import CRC_NAMES, LINKS
from polar_tb.catalogue import shipped_names

_Number = TypeVar("_Number", int, float)


def _number(kind: type[_Number], least: float, most: float) -> Callable[[str], _Number]:
    def parse(text: str) -> _Number:
        try:
            if least <= (value := kind(text)) <= most:
                return value
        except ValueError:
            pass
        noun = "a whole number" if kind is int else "a number"
        span = f"from {least:g}" + (f" to {most:g}" if most < math.inf else " up")
        raise ArgumentTypeError(f"needs {noun} {span}, got {text!r}")

    return parse


def _list(parse: Callable[[str], _Number]) -> Callable[[str], list[_Number]]:
    return lambda text: [parse(part) for part in text.split(",")]


def _switch(text: str) -> bool:
    if text not in ("0", "1"):
        raise ArgumentTypeError(f"needs 0 or 1, got {text!r}")
    return text == "1"


def _rnti(text: str) -> int:
    if re.fullmatch("0[xX][0-9a-fA-F]{1,4}", text):
        return int(text, 16)
    return _number(int, 0, 65535)(text)


def _shard(text: str) -> tuple[int, int]:
    index, _, count = text.partition("/")
    if not (index.isdecimal() and count.isdecimal() and 1 <= int(index) <= int(count)):
        raise ArgumentTypeError(f"needs i/n with i from 1 to n, got {text!r}")
    return int(index), int(count)


_SWITCH: dict[str, Any] = {"type": _switch, "nargs": "?", "const": True, "default": False}
OPTIONS: dict[str, dict[str, Any]] = {
    "file": {"help": "a file of frames or of LLRs, or - for standard input"},
    "file+": {"nargs": "?", "help": "a file of frames or of LLRs; default: random frames"},
    "--frame": {"type": _number(int, 0, 1e6), "default": 0, "help": "which one; default: 0"},
    "--rnti": {"type": _rnti, "help": "of the frames in the file; default: 0"},
    "--positive": {
        "type": _number(int, 0, 1),
        "default": 0,
        "help": "the bit that a positive LLR of the file stands for; default: 0",
    },
    "--top": {"help": f"the decoder: {', '.join(shipped_names())}, or a declaration's path"},
    "--against": {"help": "compare simulated cycles a second with this top's defaults"},
    "--part": {"help": "only these, with commas: ways, model, edit, scale, workers"},
    "--part+": {"help": "only these, with commas: fer, cycles, area"},
    "--test": {"help": "tests, separated by commas; also `blocks` or `all`"},
    "--seed": {"type": _number(int, 0, math.inf), "default": 1, "help": "default: 1"},
    "--link": {"choices": LINKS, "help": "only this link"},
    "--a": {"type": _number(int, 0, math.inf), "help": "payload bits"},
    "--g": {"type": _number(int, 0, math.inf), "help": "coded bits"},
    "--snr": {"type": _number(float, -100, 100), "help": "Eb/N0 over the payload bits, in dB"},
    "--snr+": {
        "type": _list(_number(float, -100, 100)),
        "help": "Eb/N0 in dB; several with commas",
    },
    "--n": {"type": _number(int, 1, math.inf), "help": "length of a plain code"},
    "--k": {"type": _number(int, 1, math.inf), "help": "its information bits, with the CRC"},
    "--crc": {"choices": CRC_NAMES, "help": "its CRC"},
    "--frozen": {"help": "a text file of its frozen leaves, from 0, in place of K"},
    "--errors": {
        "type": _number(int, 1, math.inf),
        "default": 100,
        "help": "stop at this many frame errors; default: 100",
    },
    "--fer": {
        "type": _number(float, 1e-6, 0.5),
        "default": 1e-2,
        "help": "the target; default: 1e-2",
    },
    "--loss": {
        "type": _number(float, 1e-3, 100),
        "default": 0.3,
        "help": "the tolerated rise of the FER; default: 0.3",
    },
    "--floating": _SWITCH | {"help": "floating point in place of the decoder's widths"},
    "--frames": {"type": _number(int, 1, math.inf), "help": "how many frames"},
    "--vectors": {"help": "run the frames of this file"},
    "--waves": _SWITCH | {"help": "write an FST file for each test"},
    "--rtl": {"help": "another copy of the rtl folder"},
    "--out": {"help": "folder for the results; default: one under out/"},
    "--seeds": {
        "type": _number(int, 1, math.inf),
        "default": 4,
        "help": "on the default parameters; default: 4",
    },
    "--since": {"help": "only the tops whose sources changed since this git revision"},
    "--coverage": _SWITCH | {"help": "also measure code coverage, and export LCOV and UCIS"},
    "--shard": {"type": _shard, "default": (1, 1), "help": "i/n: the i-th of n parts, from 1"},
    "--sample": {
        "type": _number(int, 1, math.inf),
        "help": "a seeded draw of this many uplink classes",
    },
    "--faults": {
        "type": _number(int, 1, math.inf),
        "default": 400,
        "help": "how many to draw; default: 400",
    },
    "--only": {"help": "only these of the drawn faults, by their ids, with commas"},
    "--page": {"help": "the Markdown file to write; default: claims.md in the results' folder"},
    "--proof": {"help": "only these proofs, separated by commas"},
    "--reference": {"help": "other implementations' data: known answers, or for fer their curves"},
    "--signal": {
        "choices": ("frames", "noise", "other-rnti"),
        "default": "frames",
        "help": "what is sent; the last two measure false alarms",
    },
    "--scheduler": {"help": "the address of a running Dask scheduler; default: the local cores"},
    "--cluster": {"help": "a file that says how to start workers on Slurm, LSF or SGE"},
    "--merge": {"help": "run nothing, and report on these shards' folders, separated by commas"},
    "--report-only": _SWITCH | {"help": "judge the stored results, and run nothing"},
    "--json": _SWITCH | {"help": "print JSON"},
    "--engine": {"choices": ("model", "rtl"), "default": "model", "help": "default: model"},
    "--engine+": {"choices": ("model", "rtl"), "default": "rtl", "help": "default: rtl"},
    "--scale": {
        "type": _number(float, 1e-300, 1e300),
        "help": "quantiser steps in one unit of llr; default: chosen for each frame",
    },
}
