"""The frame-interleaved decoder as the flow sees it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from operator import gt
from typing import TYPE_CHECKING

from polar_tb.core.options import StimulusOptions
from polar_tb.dut import Block, BuildConfig, DutSpec, Parameter, Settings
from polar_tb.dut.spec import Budget, InjectedBug, RtlSpec, SignoffSpec, TbSpec, against, lazy
from polar_tb.sr_core.parameters import LLR_W, PM_W, T, by_kind, checks, widths
from polar_tb.sr_core.signals import node_and_paths

if TYPE_CHECKING:
    from polar_model.interleaved.graphs import Graph
    from polar_model.interleaved.model import Interleaved


def _graphs(text: str) -> "int | tuple[Graph, ...]":
    from polar_model.interleaved import graphs

    chosen = int(text) if len(text) == 1 else graphs.parse(text)
    if not 1 <= (chosen if isinstance(chosen, int) else len(chosen) + 1) <= graphs.MAX_GRAPHS:
        raise ValueError(text)
    return chosen


def _build_config(settings: Settings) -> BuildConfig:
    forks = by_kind("T", settings["T"]) | by_kind("Least", settings["LEAST"])
    return BuildConfig("interleaved", {"L": settings["L"]} | forks, widths(settings))


def _model(settings: Settings) -> "Interleaved":
    from polar_model.arithmetic import Arithmetic
    from polar_model.interleaved.model import Interleaved
    from polar_model.interleaved.options import Mode

    graphs = settings["GRAPHS"]
    return Interleaved(
        list_size=settings["L"],
        fork_limits=settings["T"],
        least_forks=settings["LEAST"] or Interleaved.least_forks,
        arithmetic=Arithmetic.fixed(settings["LLR_W"], settings["PM_W"]),
        mode=Mode(settings["MODE"]),
        graph_count=graphs if isinstance(graphs, int) else len(graphs) + 1,
        graph_set=() if isinstance(graphs, int) else graphs,
        s1=bool(settings["S1"]),
        s2=bool(settings["S2"]),
    )


def _warnings(settings: Settings) -> Iterator[str]:
    if (least := settings["LEAST"]) and any(map(gt, least, most := _model(settings).core.limits)):
        given, limit = (",".join(map(str, forks)) for forks in (least, most))
        yield f"LEAST={given} is above T={limit}; no node forks more often than T allows"


def _signals(_: Settings) -> dict[str, list[str]]:
    names = ["u_context.state_q", "u_schedule_trace.attempt_i", "u_schedule_trace.activity"]
    names += node_and_paths("u_node_trace")
    return {f"context {c}": [f"u_core.g_context[{c}].{name}" for name in names] for c in range(2)}


_PARAMETERS = (
    Parameter.among("L", "list size", (4, 8), 8),
    T,
    replace(T, name="LEAST", meaning="minimum forks that strategy S2 keeps; by default 1,1,2"),
    LLR_W,
    PM_W,
    Parameter.among(
        "MODE", "at run time: interleave frames (1), graphs (2) or both (3)", range(1, 4), 3
    ),
    Parameter(
        "GRAPHS",
        "at run time: number of graphs, or those to try after the original",
        "1 to 8, or up to seven such as 1032,0213",
        8,
        _graphs,
        ends=("1", "8"),
    ),
    Parameter.among("S1", "at run time: SR nodes of two frames may overlap", (0, 1), 1),
    Parameter.among("S2", "at run time: dynamic forks", (0, 1), 1),
)
_GENERATOR = BuildConfig("srlist_generator", {"SMax": 4})
_GENERATOR_TEST = Block(lambda _: _GENERATOR, "polar_tb.decoders.interleaved.generator_block")
_SMALLEST = {"L": "4", "T": "7,7,7", "LEAST": "7,7,7", "LLR_W": "4", "PM_W": "4", "S2": "0"}

TOP = DutSpec(
    name="interleaved",
    rtl=RtlSpec(
        folders=("common", "srlist", "interleaved"),
        parameters=_PARAMETERS,
        build_config=_build_config,
        parameter_sets=(
            {"L": "4", "MODE": "1"},
            {"L": "4", "T": "3,1,2", "LEAST": "2,1,1"},
            {"MODE": "2"},
            {"L": "4", "T": "7,7,7", "LEAST": "2,3,5", "LLR_W": "5", "PM_W": "6", "S1": "0"},
            {"L": "4", "T": "1,1,1", "LEAST": "1,1,1", "LLR_W": "8", "PM_W": "12", "GRAPHS": "1"},
            _SMALLEST,
        ),
        coverage_sets=(_SMALLEST,),  # The defaults are the largest.
        signals=_signals,
        warnings=_warnings,
    ),
    model=_model,
    tb=TbSpec(
        scenarios=lazy("polar_tb.decoders.interleaved.sequences", "SCENARIOS"),
        covergroups=lazy("polar_tb.decoders.interleaved.covergroups", "GROUPS"),
        checks=partial(checks, in_order=False, timing_dependent=True),
        blocks={"generator": _GENERATOR_TEST},
    ),
    signoff=SignoffSpec(
        self_checks=lazy("polar_model.interleaved.self_check", "against_oracle"),
        reference=against("polar_model.reference.interleaved", together=3),
        injected_bug=InjectedBug(
            "interleaved/interleaved_core.sv",
            ".llr_i       (scu_llr),",
            ".llr_i(scu_llr ^ $bits(scu_llr)'(node[scu[1]].position == 768)),",
            StimulusOptions("ul", 512, 1024, frames=1),
            position=768,
        ),
        budgets=(Budget(82, 1_450_000),),
    ),
)
