"""Functional coverage of the schedule, the modes and the graphs, sampled from packets and trace."""

from collections.abc import Iterator, Sequence
from itertools import product

from polar_model.interleaved.graphs import MAX_GRAPHS
from polar_model.interleaved.model import Interleaved
from polar_model.interleaved.options import SWITCHES, Mode
from polar_model.interleaved.schedule import ALONE, SR, WAITS, Activity
from polar_model.protocol import packets
from polar_model.sr_core.nodes import FROZEN_LEAVES
from polar_tb.coverage.common import COMMON
from polar_tb.coverage.covergroup import CoverGroup, CoverPoint, Cross
from polar_tb.coverage.fields import METRIC, own_fields
from polar_tb.coverage.observed import ObservedFrame
from polar_tb.decoders.interleaved.fields import FIELDS
from polar_tb.sr_core.covergroups import ARITHMETIC, kind_name, kind_names, sample_nodes
from polar_tb.sr_core.generated import generated_labels


def _legal_pairs(model: Interleaved) -> list[str]:
    kinds = kind_names(model)
    return [f"{own} beside {other}" for own, other in product(kinds, [*kinds, "nothing"])]


def _pairs(model: Interleaved, seen: ObservedFrame) -> Iterator[str]:
    for kind, depth, partner in seen.trace[["kind", "depth", "partner"]].tolist():
        other = "nothing" if partner == ALONE else kind_name(partner % SR, partner // SR)
        yield f"{kind_name(kind, depth)} beside {other}"


def _doing(seen: ObservedFrame, activity: Activity) -> list[tuple[int, int, int, int]]:
    """Return kind, depth, forks and context of the nodes that had such a cycle."""
    hit = (seen.trace["activity"] == activity).any(axis=1)
    return list(seen.trace[["kind", "depth", "forks", "context"]][hit].tolist())


def _legal_stalls(model: Interleaved) -> list[str]:
    return [f"context {context} {wait.name}" for context, wait in product((0, 1), WAITS)]


def _stalls(model: Interleaved, seen: ObservedFrame) -> list[str]:
    return [f"context {node[3]} {wait.name}" for wait in WAITS for node in _doing(seen, wait)]


def _legal_overlaps(model: Interleaved) -> list[str]:
    return [f"{kind_name(kind, 1)} {how.name}" for kind, how in product(FROZEN_LEAVES, _EARLY)]


def _overlaps(model: Interleaved, seen: ObservedFrame) -> list[str]:
    return [f"{kind_name(*node[:2])} {how.name}" for how in _EARLY for node in _doing(seen, how)]


_EARLY = Activity.RSU_EARLY, Activity.LOAD_EARLY


def _legal_cuts(model: Interleaved) -> Iterator[str]:
    for (kind, index), depth in product(FROZEN_LEAVES.items(), (0, 1)):
        for forks in range(model.least_forks[index], model.core.limits[index]):
            yield f"{kind_name(kind, depth)} after {forks}"


def _cuts(model: Interleaved, seen: ObservedFrame) -> list[str]:
    return [f"{kind_name(*node[:2])} after {node[2]}" for node in _doing(seen, Activity.CUT_FORK)]


def _switches(seen: ObservedFrame | None) -> dict[str, int]:
    return SWITCHES.unpack(packets.to_words(seen.config)[1]) if seen and len(seen.trace) else {}


def _legal_attempts(model: Interleaved) -> list[str]:
    outcomes = [*(f"graph {number} holds" for number in range(MAX_GRAPHS)), "all 8 fail"]
    ensembles = [f"{mode.name} {end}" for mode, end in product(list(Mode)[1:], outcomes)]
    return ["FRAMES graph 0 holds", *ensembles]


def _attempts(model: Interleaved, seen: ObservedFrame) -> Iterator[str]:
    if switches := _switches(seen):
        mode, attempt = Mode(switches["mode"]).name, seen.verdict["attempt"]
        if seen.verdict["crc_ok"]:
            yield f"{mode} graph {attempt} holds"
        elif attempt == MAX_GRAPHS - 1:
            yield f"{mode} all 8 fail"


def _switch(name: str, bins: Sequence[int] = (0, 1)) -> CoverPoint[int]:
    return CoverPoint(lambda _, seen: [now[name]] if (now := _switches(seen)) else [], bins)


def _mode_change(before: int, now: int) -> str:
    return f"{Mode(before).name} then {Mode(now).name}"


_MODE_BEFORE = CoverPoint(
    lambda _, seen: [was["mode"]] if seen.overlapped and (was := _switches(seen.previous)) else [],
    [*Mode],
)
GROUPS = (
    *COMMON,
    own_fields(*FIELDS, METRIC),
    CoverGroup("node", CoverPoint(sample_nodes, lambda model: generated_labels(model.core))),
    *ARITHMETIC,
    CoverGroup("pair", CoverPoint(_pairs, _legal_pairs)),
    CoverGroup("stall", CoverPoint(_stalls, _legal_stalls)),
    CoverGroup("overlap", CoverPoint(_overlaps, _legal_overlaps)),
    CoverGroup("cut", CoverPoint(_cuts, _legal_cuts)),
    CoverGroup("attempt", CoverPoint(_attempts, _legal_attempts)),
    CoverGroup("mode change", Cross(_MODE_BEFORE, _switch("mode", [*Mode]), label=_mode_change)),
    CoverGroup("strategies", Cross(_switch("s1"), _switch("s2"), label="S1={} S2={}".format)),
    # Each older frame keeps a context until it leaves, so no frame overtakes two.
    CoverGroup("overtaken", CoverPoint(lambda _, seen: [seen.overtook], (0, 1))),
)
