"""The SR-List decoder as the flow sees it."""

from typing import TYPE_CHECKING

from polar_tb.core.options import StimulusOptions
from polar_tb.dut import Block, BuildConfig, DutSpec, Parameter, Settings
from polar_tb.dut.spec import (
    AreaComparison,
    Budget,
    InjectedBug,
    RtlSpec,
    SignoffSpec,
    TbSpec,
    against,
    lazy,
)
from polar_tb.sr_core import signals
from polar_tb.sr_core.parameters import LLR_W, LOSS_LIMIT, PM_W, T, by_kind, checks, widths

if TYPE_CHECKING:
    from polar_model.srlist.model import SrList


def _is_fast(settings: Settings) -> bool:
    return bool(settings["PRESET"] == "fast")


def _build_config(settings: Settings) -> BuildConfig:
    sizes = {"L": settings["L"], "SMax": settings["SMAX"], "NMax": settings["NMAX"]}
    sizes |= {"MaxNodes": settings["MAX_NODES"], **by_kind("T", settings["T"])}
    sizes |= {"Fast": 1} if _is_fast(settings) else {}
    return BuildConfig("srlist", sizes, widths(settings))


def _model(settings: Settings) -> "SrList":
    from polar_model.arithmetic import Arithmetic
    from polar_model.srlist.model import SrList

    rules = Arithmetic.fixed(settings["LLR_W"], settings["PM_W"])
    sizes = settings["L"], settings["SMAX"], settings["NMAX"], settings["T"]
    return SrList(*sizes, rules, settings["MAX_NODES"], _is_fast(settings))


def _sorter(settings: Settings) -> BuildConfig:
    sizes = {"X": settings["SMAX"] * settings["L"], "Y": settings["L"]}
    return BuildConfig("polar_partial_sorter", sizes | {"KeyW": settings["PM_W"] + 1})


def _sorters(inputs: int, partial: int, full: int, saving: int) -> AreaComparison:
    """The last three arguments are the paper's, from its Table III."""
    sizes = {"X": inputs, "Y": 8, "KeyW": 8}
    designs = BuildConfig("polar_partial_sorter", sizes), BuildConfig("polar_rank_sorter", sizes)
    published = f"{partial} against {full} comparators, {saving}% less area"
    return AreaComparison(f"{inputs}-to-8 sorter, partial against full", *designs, published)


def _scu(settings: Settings) -> BuildConfig:
    return BuildConfig("srlist_scu", {"NMax": settings["NMAX"]}, widths(settings))


def _npu(settings: Settings) -> BuildConfig:
    sizes = {"L": settings["L"], "SMax": settings["SMAX"], **by_kind("T", _model(settings).limits)}
    return BuildConfig("srlist_npu", sizes, widths(settings))


def _psu(settings: Settings) -> BuildConfig:
    sizes = {"L": settings["L"], "NMax": settings["NMAX"]}
    return BuildConfig("polar_psu", sizes, widths(settings))


_SORTERS = _sorters(16, 64, 120, 37), _sorters(32, 248, 496, 32), _sorters(64, 1000, 2016, 45)
_SMALLEST = {"L": "2", "SMAX": "2", "NMAX": "512", "LLR_W": "8", "PM_W": "12", "MAX_NODES": "256"}
_LARGEST = {"L": "8", "SMAX": "8", "T": "7,7,7", "LLR_W": "4", "PM_W": "4"}

TOP = DutSpec(
    name="srlist",
    rtl=RtlSpec(
        folders=("common", "srlist"),
        parameters=(
            Parameter.among("L", "list size", (2, 4, 8), 8),
            Parameter.among("SMAX", "limit on an SR node's repetition sequences", (2, 4, 8), 4),
            Parameter.among("NMAX", "longest mother code", (512, 1024), 1024),
            T,
            LLR_W,
            PM_W,
            Parameter.among("MAX_NODES", "depth of the instruction FIFO", (128, 256), 128),
            Parameter.named(
                "PRESET", "the paper's schedule, or the fastest", ("paper", "fast"), "paper"
            ),
        ),
        build_config=_build_config,
        parameter_sets=(
            {"L": "2"},
            {"L": "4"},
            {"L": "4", "T": "1,1,1"},
            {"L": "4", "T": "3,1,2"},
            _SMALLEST,
            _LARGEST,
            {"PRESET": "fast"},
        ),
        coverage_sets=(_SMALLEST, _LARGEST, {"PRESET": "fast"}),
        signals=lambda _: {"decoder": signals.core("u_core")},
    ),
    model=_model,
    tb=TbSpec(
        scenarios=lazy("polar_tb.decoders.srlist.sequences", "SCENARIOS"),
        covergroups=lazy("polar_tb.decoders.srlist.covergroups", "GROUPS"),
        checks=checks,
        blocks={
            "sorter": Block(_sorter, "polar_tb.blocks.sorter"),
            "scu": Block(_scu, "polar_tb.decoders.srlist.scu_block"),
            "npu": Block(_npu, "polar_tb.decoders.srlist.npu_block"),
            "psu": Block(_psu, "polar_tb.blocks.psu"),
        },
    ),
    signoff=SignoffSpec(
        loss_limit=LOSS_LIMIT,
        self_checks=lazy("polar_model.sr_core.self_check", "against_oracle"),
        reference=against("polar_model.reference.srlist"),
        injected_bug=InjectedBug(
            "srlist/srlist_core.sv",
            ".llr_i       (scu_llr),",
            ".llr_i(scu_llr ^ $bits(scu_llr)'(instr_q.node.position == 768)),",
            StimulusOptions("ul", 512, 1024, frames=1),
            position=768,
        ),
        area_comparisons=_SORTERS,
        node_statistics=lazy("polar_model.srlist.statistics", "table"),
        budgets=(
            Budget(75, 1_100_000),
            Budget(85, 290_000, {"L": "2"}),
            Budget(84, 1_100_000, {"PRESET": "fast"}),
        ),
    ),
)
