"""The frame-interleaved decoder as the flow sees it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from polar_tb.srlist.parameters import FORKS_LEGAL, LLR_W, PM_W, T, by_kind, fork_limits, widths
from polar_tb.srlist.signals import node_and_paths
from polar_tb.tops import Block, Command, Design, Options, Parameter, Planted, Settings, Top, later

if TYPE_CHECKING:
    from polar_model.interleaved.graphs import Graph
    from polar_model.interleaved.model import Interleaved


def _graphs(text: str) -> int | tuple[Graph, ...]:
    from polar_model.interleaved import graphs

    chosen = int(text) if len(text) == 1 else graphs.parse(text)
    if not 1 <= (chosen if isinstance(chosen, int) else len(chosen) + 1) <= graphs.MAX_GRAPHS:
        raise ValueError(text)
    return chosen


def _design(settings: Settings) -> Design:
    forks = by_kind("T", settings["T"]) | by_kind("Least", settings["LEAST"])
    return Design("interleaved", {"L": settings["L"]} | forks, widths(settings))


def _model(settings: Settings) -> Interleaved:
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


def _signals(_: Settings) -> dict[str, list[str]]:
    names = ["u_context.state_q", "u_schedule_trace.attempt_i", "u_schedule_trace.activity"]
    names += node_and_paths("u_node_trace")
    return {f"context {c}": [f"u_core.g_context[{c}].{name}" for name in names] for c in range(2)}


TOP = Top(
    name="interleaved",
    folders=("common", "srlist", "interleaved"),
    parameters=(
        Parameter.among("L", "list size", (4, 8), 8),
        T,
        Parameter(
            "LEAST", "forks that S2 never cuts; by default 1,1,2", FORKS_LEGAL, None, fork_limits
        ),
        LLR_W,
        PM_W,
        Parameter.among("MODE", "at run time: frames, graphs or hybrid", range(1, 4), 3),
        Parameter(
            "GRAPHS",
            "at run time: how many graphs, or which after the original",
            "1 to 8, or up to seven such as 1032,0213",
            8,
            _graphs,
        ),
        Parameter.among("S1", "at run time: an SR node overlaps the other frame's", (0, 1), 1),
        Parameter.among("S2", "at run time: dynamic forks", (0, 1), 1),
    ),
    design=_design,
    model=_model,
    scenarios=later("polar_tb.interleaved.scenarios", "SCENARIOS"),
    blocks={
        "generator": Block(
            lambda _: Design("srlist_generator", {"SMax": 4}),
            "polar_tb.srlist.generator_block",
        )
    },
    parameter_sets=(
        {"L": "4", "MODE": "1"},
        {"MODE": "2"},
        {"L": "4", "T": "7,7,7", "LEAST": "2,3,5", "LLR_W": "5", "PM_W": "6", "S1": "0"},
    ),
    coverage=later("polar_tb.interleaved.coverage", "GROUPS"),
    self_checks=later("polar_model.interleaved.exactness", "against_oracle"),
    paper=later("polar_tb.interleaved.claims", "PAPER"),
    signals=_signals,
    planted=Planted(
        "interleaved/interleaved_core.sv",
        ".llr_i       (scu_llr),",
        ".llr_i(scu_llr ^ $bits(scu_llr)'(node[scu[1]].position == 768)),",
        Options("ul", 512, 1024, frames=1),
        position=768,
    ),
    commands={
        "graphs": Command(
            "choose the permuted graphs for a code",
            "--link --a --g --n --k --crc --snr --errors --seed",
            "polar_tb.interleaved.choose_graphs",
        ),
        "interleaving": Command(
            "measure cycles and stalls in a long stream, and draw the schedule",
            "--rtl --out",
            "polar_tb.interleaved.steps",
        ),
    },
)
