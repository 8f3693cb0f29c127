"""The two-staged adaptive decoder as the flow sees it."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from polar_tb.srlist import signals
from polar_tb.srlist.parameters import T, by_kind
from polar_tb.tops import Command, Design, Options, Parameter, Planted, Settings, Top, later

if TYPE_CHECKING:
    from polar_model.tascl.model import TaScl

# Table V: L, LS and ZETA. D2 and D3 are the hardware of D1 on the codes P2 and P3.
DESIGNS = {"D1": (32, 2, 2), "D2": (32, 2, 2), "D3": (32, 2, 2), "D4": (32, 1, 6), "D5": (8, 2, 2)}
_CODE = "--link --a --g --n --k --crc"


def _sizes(settings: Settings) -> list[int]:
    named = zip(("L", "LS", "ZETA"), DESIGNS[settings["DESIGN"]], strict=True)
    return [settings[name] or value for name, value in named]


def _design(settings: Settings) -> Design:
    sizes = dict(zip(("L", "Ls", "Zeta"), _sizes(settings), strict=True))
    return Design("tascl", sizes | by_kind("T", settings["T"]), {"POLAR_PM_W": 8})


def _model(settings: Settings) -> TaScl:
    from polar_model.tascl.model import TaScl

    size, fast_size, zeta = _sizes(settings)
    timing = {"interval": settings["INTERVAL"], "latency": settings["LATENCY"]}
    return TaScl(size, fast_size, zeta, settings["T"], **timing)


def _signals(_: Settings) -> dict[str, list[str]]:
    names = "frame_i", "sub_code_i", "node_i", "valid_o", "queued_i", "path_i"
    fast = ["u_fast.state_q", *(f"u_fast.u_trace.{name}" for name in names)]
    return {"D_s": fast, "D_l": signals.core("u_strong.u_core")}


TOP = Top(
    name="tascl",
    folders=("common", "srlist", "tascl"),
    parameters=(
        Parameter.named("DESIGN", "the paper's, which sets the next three", [*DESIGNS], "D5"),
        Parameter.among("L", "list size of the strong decoder", (8, 32), None),
        Parameter.among("LS", "list size of the fast decoder", (1, 2), None),
        Parameter.among("ZETA", "frames that can wait for a second try", range(1, 9), None),
        replace(T, meaning="the strong decoder's most forks; by default 2,3,3, or 5,6,6 at L=32"),
        Parameter.among(
            "INTERVAL", "at run time: cycles a frame; 0 is each code's least", range(4096), 0
        ),
        Parameter.among("LATENCY", "at run time: cycles to a result; 0 likewise", range(16384), 0),
    ),
    design=_design,
    model=_model,
    scenarios=later("polar_tb.tascl.scenarios", "SCENARIOS"),
    parameter_sets=({"LS": "1", "ZETA": "1"}, {"DESIGN": "D1"}, {"DESIGN": "D4"}),
    coverage=later("polar_tb.tascl.coverage", "GROUPS"),
    self_checks=later("polar_model.tascl.exactness", "against_oracle"),
    sweep=later("polar_tb.tascl.sweep", "through_both"),
    paper=later("polar_tb.tascl.claims", "PAPER"),
    signals=_signals,
    planted=Planted(
        "tascl/tascl_tree.sv",
        "assign llr_o = g_stage[4].child;",
        "assign llr_o = g_stage[4].child ^ $bits(llr_o)'(sub_code_i == 48);",
        Options("ul", 512, 1024, frames=1),
        position=768,
    ),
    commands={
        "design": Command(
            "choose LS and ZETA for a code, a target FER and a tolerated loss",
            f"{_CODE} --fer --loss --snr --errors --seed",
            "polar_tb.tascl.design",
        ),
        "overflow": Command(
            "measure the overflow rate on the RTL, beside the Markov model's",
            f"{_CODE} --snr+ --frames --seed --rtl",
            "polar_tb.tascl.overflow",
        ),
        "periods": Command(
            "measure both decoders' cycles on the paper's codes", "--rtl", "polar_tb.tascl.periods"
        ),
        "adaptive": Command(
            "simulate the mean list size of A-SCL and simplified A-SCL",
            f"{_CODE} --snr+ --frames --seed",
            "polar_tb.tascl.baselines",
        ),
    },
)
