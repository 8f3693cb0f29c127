"""The SR-List decoder as the flow sees it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from polar_tb.srlist import signals
from polar_tb.srlist.parameters import LLR_W, PM_W, T, by_kind, widths
from polar_tb.tops import Block, Design, Options, Parameter, Planted, Rivals, Settings, Top, later

if TYPE_CHECKING:
    from polar_model.srlist.model import SrList


def _design(settings: Settings) -> Design:
    parameters = {
        "L": settings["L"],
        "SMax": settings["SMAX"],
        "NMax": settings["NMAX"],
        "MaxNodes": settings["MAX_NODES"],
    }
    return Design("srlist", parameters | by_kind("T", settings["T"]), widths(settings))


def _model(settings: Settings) -> SrList:
    from polar_model.arithmetic import Arithmetic
    from polar_model.srlist.model import SrList

    return SrList(
        list_size=settings["L"],
        s_max=settings["SMAX"],
        n_max=settings["NMAX"],
        fork_limits=settings["T"],
        arithmetic=Arithmetic.fixed(settings["LLR_W"], settings["PM_W"]),
        max_nodes=settings["MAX_NODES"],
    )


def _sorter(settings: Settings) -> Design:
    sizes = {"X": settings["SMAX"] * settings["L"], "Y": settings["L"]}
    return Design("polar_partial_sorter", sizes | {"KeyW": settings["PM_W"] + 1})


def _sorters(inputs: int, partial: int, full: int, saving: int) -> Rivals:
    """The last three arguments are the paper's, from its Table III."""
    sizes = {"X": inputs, "Y": 8, "KeyW": 8}
    designs = Design("polar_partial_sorter", sizes), Design("polar_rank_sorter", sizes)
    published = f"{partial} against {full} comparators, {saving}% less area"
    return Rivals(f"{inputs}-to-8 sorter, partial against full", *designs, published)


def _scu(settings: Settings) -> Design:
    return Design("srlist_scu", {"NMax": settings["NMAX"]}, widths(settings))


def _npu(settings: Settings) -> Design:
    sizes = {"L": settings["L"], "SMax": settings["SMAX"]}
    return Design("srlist_npu", sizes | by_kind("T", _model(settings).limits), widths(settings))


def _psu(settings: Settings) -> Design:
    return Design("polar_psu", {"L": settings["L"], "NMax": settings["NMAX"]}, widths(settings))


TOP = Top(
    name="srlist",
    folders=("common", "srlist"),
    parameters=(
        Parameter.among("L", "list size", (2, 4, 8), 8),
        Parameter.among("SMAX", "most repetition sequences of an SR node", (2, 4, 8), 4),
        Parameter.among("NMAX", "longest mother code", (512, 1024), 1024),
        T,
        LLR_W,
        PM_W,
        Parameter.among("MAX_NODES", "depth of the instruction FIFO", (128, 256), 128),
    ),
    design=_design,
    model=_model,
    scenarios=later("polar_tb.srlist.scenarios", "SCENARIOS"),
    blocks={
        "sorter": Block(_sorter, "polar_tb.blocks.sorter"),
        "scu": Block(_scu, "polar_tb.srlist.scu_block"),
        "npu": Block(_npu, "polar_tb.srlist.npu_block"),
        "psu": Block(_psu, "polar_tb.blocks.psu"),
    },
    parameter_sets=(
        {"L": "2"},
        {"L": "4"},
        {"L": "2", "SMAX": "2", "NMAX": "512", "LLR_W": "8", "PM_W": "12", "MAX_NODES": "256"},
        {"L": "8", "SMAX": "8", "T": "7,7,7", "LLR_W": "4", "PM_W": "4"},
    ),
    coverage=later("polar_tb.srlist.coverage", "GROUPS"),
    self_checks=later("polar_model.srlist.exactness", "against_oracle"),
    node_statistics=later("polar_model.srlist.statistics", "table"),
    rivals=(_sorters(16, 64, 120, 37), _sorters(32, 248, 496, 32), _sorters(64, 1000, 2016, 45)),
    paper=later("polar_tb.srlist.claims", "PAPER"),
    signals=lambda _: {"decoder": signals.core("u_core")},
    planted=Planted(
        "srlist/srlist_core.sv",
        ".llr_i       (scu_llr),",
        ".llr_i(scu_llr ^ $bits(scu_llr)'(instr_i.node.position == 768)),",
        Options("ul", 512, 1024, frames=1),
        position=768,
    ),
)
