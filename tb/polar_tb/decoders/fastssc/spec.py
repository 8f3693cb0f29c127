"""The Fast-SSC decoder as the flow sees it."""

from typing import TYPE_CHECKING

from polar_model.fastssc.operations import MERGES, PES, Op
from polar_tb.core.options import StimulusOptions
from polar_tb.dut import BuildConfig, DutSpec, Parameter, Settings
from polar_tb.dut.spec import Budget, InjectedBug, RtlSpec, SignoffSpec, TbSpec, against, lazy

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


def _build_config(settings: Settings) -> BuildConfig:
    widths = {"POLAR_LLR_W": settings["LLR_W"], "POLAR_PM_W": max(settings["LLR_W"], 7)}
    return BuildConfig("fastssc", {"Pe": settings["PE"]}, widths)


def _model(settings: Settings) -> "FastSsc":
    from polar_model.fastssc.arithmetic import NarrowChannel
    from polar_model.fastssc.model import FastSsc

    rules = NarrowChannel.fixed(settings["LLR_W"], settings["LLR_W"])
    merges, optimal = _merges(settings["MERGES"]), settings["ORDER"] == "optimal"
    return FastSsc(settings["PE"], merges, optimal, rules)


_MERGES_MEANING = "at run time: the merged operations that the compiler may use"
_MERGES_LEGAL = "all, none, or a list such as Fx2,G-F or all,no-Cx3 of "
_MERGES_LEGAL += " ".join(op.label for op in MERGES)
_PARAMETERS = (
    Parameter.among("PE", "processing elements", PES, 64),
    Parameter.among("LLR_W", "LLR width in bits; channel LLRs have one less", range(5, 9), 6),
    Parameter("MERGES", _MERGES_MEANING, _MERGES_LEGAL, "all", _checked_merges),
    Parameter.named("ORDER", "at run time: how the compiler chooses merges", _ORDERS, "optimal"),
    Parameter.among("L", "list size", (1,), 1),
)
_SMALLEST = {"PE": "16", "ORDER": "paper", "LLR_W": "5"}
_LARGEST = {"PE": "256", "LLR_W": "8"}

TOP = DutSpec(
    name="fastssc",
    rtl=RtlSpec(
        folders=("common", "fastssc"),
        parameters=_PARAMETERS,
        build_config=_build_config,
        parameter_sets=(
            _SMALLEST,
            _LARGEST,
            {"MERGES": "none"},
            {"PE": "32", "LLR_W": "7"},
            {"PE": "128"},
            {"PE": "16", "LLR_W": "8"},
        ),
        coverage_sets=(_SMALLEST, _LARGEST),
        signals=lambda _: {"decoder": _SIGNALS},
    ),
    model=_model,
    tb=TbSpec(
        scenarios=lazy("polar_tb.decoders.fastssc.sequences", "SCENARIOS"),
        covergroups=lazy("polar_tb.decoders.fastssc.covergroups", "GROUPS"),
    ),
    signoff=SignoffSpec(
        self_checks=lazy("polar_model.fastssc.self_check", "against_oracle"),
        reference=against("polar_model.reference.fastssc"),
        injected_bug=InjectedBug(
            "fastssc/fastssc_datapath.sv",
            ".left_i  (left),",
            ".left_i(left ^ {Pe{work_i.position == 768}}),",
            StimulusOptions("ul", 512, 1024, frames=1),
            position=768,
        ),
        budgets=(Budget(104, 427_000),),
    ),
)
