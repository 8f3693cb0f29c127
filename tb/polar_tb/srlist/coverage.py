"""Functional coverage of the SR-List decoder's nodes, sampled from the trace."""

from collections.abc import Iterator

import numpy as np

from polar_model.decoder import Decoder
from polar_model.srlist.model import SrList
from polar_model.srlist.nodes import FROZEN_LEAVES, Kind, Node
from polar_tb.coverage import COMMON, Group, Seen
from polar_tb.srlist.shapes import fork_counts, legal_shapes


def kind_name(kind: int, depth: int) -> str:
    return f"SR({Kind(kind).name})" if depth else Kind(kind).name


def node_label(node: Node, forks: int) -> str:
    return f"{kind_name(node.kind, node.depth)} size={node.size} |S|={node.sequences} forks={forks}"


def _legal_nodes(model: SrList) -> set[str]:
    nodes = (node for shape in legal_shapes(model.s_max) for node in fork_counts(shape, model))
    return {node_label(node, node.forks(model.limits)) for node in nodes}


def sample_nodes(model: Decoder, seen: Seen) -> Iterator[str]:
    for size, kind, depth, reps, forks in seen.trace[
        ["size", "kind", "depth", "reps", "forks"]
    ].tolist():
        yield node_label(Node(0, size.bit_length() - 1, Kind(kind), depth, reps), forks)


def kind_names(model: Decoder) -> list[str]:
    return [*(kind_name(kind, 0) for kind in Kind), *(kind_name(kind, 1) for kind in FROZEN_LEAVES)]


def _where(seen: Seen, hit: np.ndarray | np.bool_) -> list[str]:
    return [kind_name(kind, depth) for kind, depth in seen.trace[["kind", "depth"]][hit].tolist()]


def _tied_metrics(model: SrList, seen: Seen) -> list[str]:
    dead_apart = -1 - np.arange(model.list_size)
    metrics = np.where(seen.trace["alive"], seen.trace["path_metric"].astype(int), dead_apart)
    return _where(seen, (np.diff(np.sort(metrics)) == 0).any(axis=1))


def _saturated_metric(model: SrList, seen: Seen) -> list[str]:
    worst = seen.trace["path_metric"].max(axis=1, initial=0) + seen.trace["floor_metric"]
    return _where(seen, worst == model.arithmetic.pm_max)


def _saturated_llr(model: SrList, seen: Seen) -> list[str]:
    # Negative, since a shortened leaf is pinned to the positive limit.
    return _where(seen, (seen.trace["llr"] == -model.arithmetic.llr_max).any(axis=(1, 2)))


def _warm_up(model: SrList, seen: Seen) -> list[str]:
    return _where(seen, ~seen.trace["entered"].all(axis=1))


ARITHMETIC = (
    Group("tied metrics", kind_names, _tied_metrics),
    Group("saturated metric", kind_names, _saturated_metric),
    Group("saturated llr", kind_names, _saturated_llr),
    Group("list not full", kind_names, _warm_up),
)
GROUPS = (*COMMON, Group("node", _legal_nodes, sample_nodes), *ARITHMETIC)
