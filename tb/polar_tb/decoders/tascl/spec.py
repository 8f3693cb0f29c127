"""The two-staged adaptive decoder as the flow sees it."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from polar_tb.core.options import StimulusOptions
from polar_tb.dut import BuildConfig, DutSpec, Parameter, Settings
from polar_tb.dut.spec import Budget, InjectedBug, RtlSpec, SignoffSpec, TbSpec, against, lazy
from polar_tb.sr_core import signals
from polar_tb.sr_core.parameters import LOSS_LIMIT, T, by_kind, checks

if TYPE_CHECKING:
    from polar_model.tascl.model import TaScl

# Table V: L, LS and ZETA. D2 and D3 are the hardware of D1 on the codes P2 and P3.
DESIGNS = {"D1": (32, 2, 2), "D2": (32, 2, 2), "D3": (32, 2, 2), "D4": (32, 1, 6), "D5": (8, 2, 2)}


def _sizes(settings: Settings) -> list[int]:
    named = zip(("L", "LS", "ZETA"), DESIGNS[settings["DESIGN"]], strict=True)
    return [settings[name] or value for name, value in named]


def _build_config(settings: Settings) -> BuildConfig:
    sizes = dict(zip(("L", "Ls", "Zeta"), _sizes(settings), strict=True))
    return BuildConfig("tascl", sizes | by_kind("T", settings["T"]), {"POLAR_PM_W": 8})


def _model(settings: Settings) -> "TaScl":
    from polar_model.tascl.model import TaScl

    size, fast_size, zeta = _sizes(settings)
    timing = {"interval": settings["INTERVAL"], "latency": settings["LATENCY"]}
    return TaScl(size, fast_size, zeta, settings["T"], **timing)


def _timing(name: str, meaning: str, limit: int) -> Parameter:
    """It only fills a field of the packet, whose ends the test `field_limits` sends."""
    return replace(Parameter.among(name, f"at run time: {meaning}", range(limit), 0), ends=())


def _signals(_: Settings) -> dict[str, list[str]]:
    names = "frame_i", "sub_code_i", "node_i", "valid_o", "queued_i", "path_i"
    fast = ["u_fast.state_q", *(f"u_fast.u_trace.{name}" for name in names)]
    return {"D_s": fast, "D_l": signals.core("u_strong.u_core")}


_PARAMETERS = (
    Parameter.named("DESIGN", "one of the paper's designs; sets L, LS and ZETA", [*DESIGNS], "D5"),
    Parameter.among("L", "list size of the strong decoder", (8, 32), None),
    Parameter.among("LS", "list size of the fast decoder", (1, 2), None),
    Parameter.among("ZETA", "frames that can wait for the strong decoder", range(1, 9), None),
    replace(T, meaning="the strong decoder's most forks; by default 2,3,3, or 5,6,6 at L=32"),
    _timing("INTERVAL", "cycles per frame; 0 is each code's minimum", 4096),
    _timing("LATENCY", "latency in cycles; 0 is each code's minimum", 16384),
)
_SMALLEST = {"LS": "1", "ZETA": "1"}
_LARGEST = {"DESIGN": "D1"}

TOP = DutSpec(
    name="tascl",
    rtl=RtlSpec(
        folders=("common", "srlist", "tascl"),
        parameters=_PARAMETERS,
        build_config=_build_config,
        parameter_sets=(
            _SMALLEST,
            {"LS": "1", "ZETA": "3", "T": "3,1,2"},
            _LARGEST,
            {"DESIGN": "D4"},
            {"L": "8", "LS": "2", "ZETA": "8", "T": "7,7,7"},
            {"L": "32", "ZETA": "1", "T": "1,1,1"},
        ),
        coverage_sets=(_SMALLEST, _LARGEST),
        signals=_signals,
    ),
    model=_model,
    tb=TbSpec(
        scenarios=lazy("polar_tb.decoders.tascl.sequences", "SCENARIOS"),
        covergroups=lazy("polar_tb.decoders.tascl.covergroups", "GROUPS"),
        checks=partial(checks, timing_dependent=True),
        sweep=lazy("polar_tb.decoders.tascl.sweep", "through_both"),
    ),
    signoff=SignoffSpec(
        loss_limit=LOSS_LIMIT,
        self_checks=lazy("polar_model.tascl.self_check", "against_oracle"),
        reference=against("polar_model.reference.tascl"),
        injected_bug=InjectedBug(
            "tascl/tascl_tree.sv",
            "assign llr_o = g_stage[4].child;",
            "assign llr_o = g_stage[4].child ^ $bits(llr_o)'(sub_code_i == 48);",
            StimulusOptions("ul", 512, 1024, frames=1),
            position=768,
        ),
        budgets=(Budget(174, 2_150_000),),
    ),
)
