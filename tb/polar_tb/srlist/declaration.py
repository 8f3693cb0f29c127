"""The SR-List decoder as the flow sees it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from polar_model.errors import InputError
from polar_tb.tops import Block, Design, Options, Parameter, Planted, Rivals, Settings, Top

if TYPE_CHECKING:
    from polar_model.srlist.model import SrList
    from polar_tb.coverage import Group
    from polar_tb.stimulus import Scenario


def _fork_limits(text: str) -> tuple[int, ...]:
    limits = tuple(int(part) for part in text.split(","))
    if len(limits) != 3 or not all(1 <= limit <= 7 for limit in limits):
        raise ValueError(text)
    return limits


def _widths(settings: Settings) -> dict[str, int]:
    if settings["PM_W"] < settings["LLR_W"]:
        raise InputError(f"PM_W={settings['PM_W']} must be at least LLR_W={settings['LLR_W']}")
    return {"POLAR_LLR_W": settings["LLR_W"], "POLAR_PM_W": settings["PM_W"]}


def _forks(limits: tuple[int, ...] | None) -> dict[str, int]:
    return dict(zip(("TR1", "TSpc", "TType3"), limits or (), strict=False))


def _design(settings: Settings) -> Design:
    parameters = {
        "L": settings["L"],
        "SMax": settings["SMAX"],
        "NMax": settings["NMAX"],
        "MaxNodes": settings["MAX_NODES"],
    }
    return Design("srlist", parameters | _forks(settings["T"]), _widths(settings))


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


def _scenarios() -> Mapping[str, Scenario]:
    from polar_tb.srlist.scenarios import SCENARIOS

    return SCENARIOS


def _coverage() -> Sequence[Group]:
    from polar_tb.srlist.coverage import GROUPS

    return GROUPS


def _self_checks() -> tuple[int, list[str]]:
    from polar_model.srlist.exactness import against_oracle

    return against_oracle()


def _node_statistics() -> str:
    from polar_model.srlist.statistics import table

    return table()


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
    return Design("srlist_scu", {"NMax": settings["NMAX"]}, _widths(settings))


def _npu(settings: Settings) -> Design:
    sizes = {"L": settings["L"], "SMax": settings["SMAX"]}
    return Design("srlist_npu", sizes | _forks(_model(settings).limits), _widths(settings))


def _psu(settings: Settings) -> Design:
    return Design("polar_psu", {"L": settings["L"], "NMax": settings["NMAX"]}, _widths(settings))


TOP = Top(
    name="srlist",
    folders=("common", "srlist"),
    parameters=(
        Parameter.among("L", "list size", (2, 4, 8), 8),
        Parameter.among("SMAX", "most repetition sequences of an SR node", (2, 4, 8), 4),
        Parameter.among("NMAX", "longest mother code", (512, 1024), 1024),
        Parameter(
            "T",
            "most forks of R1, SPC and TYPE-III nodes; by default the paper's for L",
            "three numbers from 1 to 7, such as 2,3,3",
            None,
            _fork_limits,
        ),
        Parameter.among("LLR_W", "bits of an LLR", range(4, 9), 6),
        Parameter.among("PM_W", "bits of a path metric, at least LLR_W", range(4, 13), 7),
        Parameter.among("MAX_NODES", "depth of the instruction FIFO", (128, 256), 128),
    ),
    design=_design,
    model=_model,
    scenarios=_scenarios,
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
    coverage=_coverage,
    self_checks=_self_checks,
    node_statistics=_node_statistics,
    rivals=(_sorters(16, 64, 120, 37), _sorters(32, 248, 496, 32), _sorters(64, 1000, 2016, 45)),
    planted=Planted(
        "srlist/srlist_core.sv",
        ".llr_i       (scu_llr),",
        ".llr_i(scu_llr ^ $bits(scu_llr)'(instr_i.node.position == 768)),",
        Options("ul", 512, 1024, frames=1),
        position=768,
    ),
)
