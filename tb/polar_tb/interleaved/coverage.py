"""Functional coverage of the schedule, the modes and the graphs, sampled from packets and trace."""

from collections.abc import Iterator
from itertools import product

from polar_model import ports
from polar_model.interleaved.graphs import MAX_GRAPHS
from polar_model.interleaved.model import Interleaved
from polar_model.interleaved.options import SWITCHES, Mode
from polar_model.interleaved.schedule import ALONE, SR, WAITS, Activity
from polar_model.srlist.nodes import FROZEN_LEAVES
from polar_tb.coverage import COMMON, Group, Seen
from polar_tb.srlist.coverage import ARITHMETIC, kind_name, kind_names, sample_nodes
from polar_tb.srlist.generated import generated_labels


def _legal_pairs(model: Interleaved) -> list[str]:
    kinds = kind_names(model)
    return [f"{own} beside {other}" for own, other in product(kinds, [*kinds, "nothing"])]


def _pairs(model: Interleaved, seen: Seen) -> Iterator[str]:
    for kind, depth, partner in seen.trace[["kind", "depth", "partner"]].tolist():
        other = "nothing" if partner == ALONE else kind_name(partner % SR, partner // SR)
        yield f"{kind_name(kind, depth)} beside {other}"


def _doing(seen: Seen, activity: Activity) -> list[tuple[int, int, int, int]]:
    """Return kind, depth, forks and context of the nodes that had such a cycle."""
    hit = (seen.trace["activity"] == activity).any(axis=1)
    return list(seen.trace[["kind", "depth", "forks", "context"]][hit].tolist())


def _legal_stalls(model: Interleaved) -> list[str]:
    return [f"context {context} {wait.name}" for context, wait in product((0, 1), WAITS)]


def _stalls(model: Interleaved, seen: Seen) -> list[str]:
    return [f"context {node[3]} {wait.name}" for wait in WAITS for node in _doing(seen, wait)]


def _legal_overlaps(model: Interleaved) -> list[str]:
    return [f"{kind_name(kind, 1)} {how.name}" for kind, how in product(FROZEN_LEAVES, _EARLY)]


def _overlaps(model: Interleaved, seen: Seen) -> list[str]:
    return [f"{kind_name(*node[:2])} {how.name}" for how in _EARLY for node in _doing(seen, how)]


_EARLY = Activity.RSU_EARLY, Activity.LOAD_EARLY


def _legal_cuts(model: Interleaved) -> Iterator[str]:
    for (kind, index), depth in product(FROZEN_LEAVES.items(), (0, 1)):
        for forks in range(model.least_forks[index], model.core.limits[index]):
            yield f"{kind_name(kind, depth)} after {forks}"


def _cuts(model: Interleaved, seen: Seen) -> list[str]:
    return [f"{kind_name(*node[:2])} after {node[2]}" for node in _doing(seen, Activity.CUT_FORK)]


def _switches(seen: Seen | None) -> dict[str, int]:
    return SWITCHES.unpack(ports.to_words(seen.config)[1]) if seen and len(seen.trace) else {}


def _legal_attempts(model: Interleaved) -> list[str]:
    outcomes = [*(f"graph {number} holds" for number in range(MAX_GRAPHS)), "all 8 fail"]
    ensembles = [f"{mode.name} {end}" for mode, end in product(list(Mode)[1:], outcomes)]
    return ["FRAMES graph 0 holds", *ensembles]


def _attempts(model: Interleaved, seen: Seen) -> Iterator[str]:
    if switches := _switches(seen):
        mode, attempt = Mode(switches["mode"]).name, seen.verdict["attempt"]
        if seen.verdict["crc_ok"]:
            yield f"{mode} graph {attempt} holds"
        elif attempt == MAX_GRAPHS - 1:
            yield f"{mode} all 8 fail"


def _mode_changes(model: Interleaved, seen: Seen) -> Iterator[str]:
    if seen.overlapped and (before := _switches(seen.previous)) and (now := _switches(seen)):
        yield f"{Mode(before['mode']).name} then {Mode(now['mode']).name}"


def _strategies(model: Interleaved, seen: Seen) -> Iterator[str]:
    if switches := _switches(seen):
        yield "S1={s1} S2={s2}".format(**switches)


GROUPS = (
    *COMMON,
    Group("node", lambda model: generated_labels(model.core), sample_nodes),
    *ARITHMETIC,
    Group("pair", _legal_pairs, _pairs),
    Group("stall", _legal_stalls, _stalls),
    Group("overlap", _legal_overlaps, _overlaps),
    Group("cut", _legal_cuts, _cuts),
    Group("attempt", _legal_attempts, _attempts),
    Group(
        "mode change",
        lambda _: [f"{one.name} then {other.name}" for one, other in product(Mode, repeat=2)],
        _mode_changes,
    ),
    Group(
        "strategies",
        lambda _: ["S1={} S2={}".format(*bits) for bits in product((0, 1), repeat=2)],
        _strategies,
    ),
    # Each older frame keeps a context until it leaves, so no frame overtakes two.
    Group("overtaken", lambda _: "01", lambda _, seen: [str(seen.overtook)]),
)
