"""The Fast-SSC decoder as the flow sees it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from polar_model.fastssc.operations import MERGES, PES, Op
from polar_tb.tops import Command, Design, Options, Parameter, Planted, Settings, Top, later

if TYPE_CHECKING:
    from polar_model.fastssc.model import FastSsc

_BY_NAME = {op.label.lower(): op for op in MERGES}
_ORDERS = "paper", "optimal"
_TRACED = "header_i.frame", "op_i", "place_i.position", "place_i.stage", "work_i.feeds", "valid_o"
_SIGNALS = "u_controller.state_q", *(f"u_trace.{name}" for name in _TRACED)


def _merges(text: str) -> frozenset[Op]:
    """Read names from left to right. One with `no-` before it takes that merge away again."""
    chosen: set[Op] = set(MERGES if text.lower().startswith("no-") else ())
    for word in text.lower().split(","):
        name = word.removeprefix("no-")
        if name not in (*_BY_NAME, "all", "none"):
            raise ValueError(text)
        named = {op for label, op in _BY_NAME.items() if name in (label, "all")}
        chosen = chosen | named if name == word else chosen - named
    return frozenset(chosen)


def _checked_merges(text: str) -> str:
    _merges(text)
    return text


def _design(settings: Settings) -> Design:
    widths = {"POLAR_LLR_W": settings["LLR_W"], "POLAR_PM_W": settings["LLR_W"]}
    return Design("fastssc", {"Pe": settings["PE"]}, widths)


def _model(settings: Settings) -> FastSsc:
    from polar_model.fastssc.arithmetic import NarrowChannel
    from polar_model.fastssc.model import FastSsc

    rules = NarrowChannel.fixed(settings["LLR_W"], settings["LLR_W"])
    merges, optimal = _merges(settings["MERGES"]), settings["ORDER"] == "optimal"
    return FastSsc(settings["PE"], merges, optimal, rules)


TOP = Top(
    name="fastssc",
    folders=("common", "fastssc"),
    parameters=(
        Parameter.among("PE", "processing elements", PES, 64),
        Parameter.among("LLR_W", "bits of an LLR; the channel's have one less", range(5, 9), 6),
        Parameter(
            "MERGES",
            "at run time: the merged operations that the compiler may use",
            "all, none, or a list such as Fx2,G-F or all,no-Cx3 of "
            + " ".join(op.label for op in MERGES),
            "all",
            _checked_merges,
        ),
        Parameter.named(
            "ORDER", "at run time: how the compiler chooses merges", _ORDERS, "optimal"
        ),
        Parameter.among("L", "list size", (1,), 1),
    ),
    design=_design,
    model=_model,
    scenarios=later("polar_tb.fastssc.scenarios", "SCENARIOS"),
    parameter_sets=(
        {"PE": "16", "ORDER": "paper", "LLR_W": "5"},
        {"PE": "256", "LLR_W": "8"},
        {"MERGES": "none"},
        {"PE": "32", "LLR_W": "7"},
        {"PE": "128"},
    ),
    coverage=later("polar_tb.fastssc.coverage", "GROUPS"),
    self_checks=later("polar_model.fastssc.exactness", "against_oracle"),
    paper=later("polar_tb.fastssc.claims", "PAPER"),
    signals=lambda _: {"decoder": _SIGNALS},
    planted=Planted(
        "fastssc/fastssc_datapath.sv",
        ".left_i  (left),",
        ".left_i(left ^ {Pe{work_i.position == 768}}),",
        Options("ul", 512, 1024, frames=1),
        position=768,
    ),
    commands={
        "program": Command(
            "compile a code, and list its program",
            "--link --a --g --n --k --crc --frozen",
            "polar_tb.fastssc.listing",
        ),
        "merging": Command(
            "measure what merging saves, and the use of the memories",
            "--rtl --sample",
            "polar_tb.fastssc.savings",
        ),
    },
)
