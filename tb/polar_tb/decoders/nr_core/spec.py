"""The complete core as the flow sees it."""

from typing import TYPE_CHECKING

from polar_tb.core.options import StimulusOptions
from polar_tb.dut import BuildConfig, DutSpec, Parameter, Settings
from polar_tb.dut.spec import Budget, InjectedBug, RtlSpec, SignoffSpec, TbSpec, against, lazy
from polar_tb.sr_core import signals
from polar_tb.sr_core.parameters import LLR_W, LOSS_LIMIT, PM_W, T, by_kind, checks, widths

if TYPE_CHECKING:
    from polar_model.nr_core.model import NrCore


def _build_config(settings: Settings) -> BuildConfig:
    return BuildConfig(
        "nr_core", {"L": settings["L"], **by_kind("T", settings["T"])}, widths(settings)
    )


def _model(settings: Settings) -> "NrCore":
    from polar_model.arithmetic import Arithmetic
    from polar_model.nr_core.model import NrCore

    return NrCore(
        settings["L"], settings["T"], Arithmetic.fixed(settings["LLR_W"], settings["PM_W"])
    )


def _signals(_: Settings) -> dict[str, list[str]]:
    return {
        "receiver": ["u_controller.state_q", "request", "add", "place", "received"],
        "job": ["sizes", "leaves_valid", "block", "built", "llrs_valid", "beat", "recovered"],
        "decoder": signals.core("u_decoder.u_core"),
    }


_SMALLEST = {"L": "2", "T": "1,1,1", "LLR_W": "8", "PM_W": "12"}

TOP = DutSpec(
    name="nr_core",
    rtl=RtlSpec(
        folders=("common", "srlist", "nr_core"),
        parameters=(Parameter.among("L", "list size", (2, 4, 8), 8), T, LLR_W, PM_W),
        build_config=_build_config,
        parameter_sets=(
            _SMALLEST,
            {"L": "4", "T": "7,7,7", "LLR_W": "4", "PM_W": "4"},
        ),
        coverage_sets=(_SMALLEST,),  # The defaults are the largest.
        signals=_signals,
    ),
    model=_model,
    tb=TbSpec(
        scenarios=lazy("polar_tb.decoders.nr_core.sequences", "SCENARIOS"),
        covergroups=lazy("polar_tb.decoders.nr_core.covergroups", "GROUPS"),
        checks=checks,
        block_sweeps=lazy("polar_tb.decoders.nr_core.block_sweeps", "SWEEPS"),
    ),
    signoff=SignoffSpec(
        loss_limit=LOSS_LIMIT,
        self_checks=lazy("polar_model.sr_core.self_check", "against_oracle"),
        reference=against("polar_model.reference.nr_core"),
        injected_bug=InjectedBug(
            "srlist/srlist_core.sv",
            ".llr_i       (scu_llr),",
            ".llr_i(scu_llr ^ $bits(scu_llr)'(instr_q.node.position == 768)),",
            StimulusOptions("ul", 512, 1024, frames=1),
            position=768,
        ),
        budgets=(Budget(74.1, 1_350_000),),  # srlist's path, and 1.3 times its area.
    ),
)
