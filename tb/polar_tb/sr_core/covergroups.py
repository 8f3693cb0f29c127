"""Functional coverage of the SR-List core's nodes, sampled from the trace."""

from collections.abc import Iterator

import numpy as np

from polar_model.decoding.decoder import Decoder
from polar_model.sr_core.model import SrCore
from polar_model.sr_core.nodes import FROZEN_LEAVES, Kind, Node
from polar_tb.coverage.covergroup import CoverGroup, CoverPoint
from polar_tb.coverage.observed import ObservedFrame


def kind_name(kind: int, depth: int) -> str:
    return f"SR({Kind(kind).name})" if depth else Kind(kind).name


def node_label(node: Node, forks: int) -> str:
    return f"{kind_name(node.kind, node.depth)} size={node.size} |S|={node.sequences} forks={forks}"


def sample_nodes(model: Decoder, seen: ObservedFrame) -> Iterator[str]:
    rows = seen.trace[["size", "kind", "depth", "reps", "forks"]].tolist()
    for size, kind, depth, reps, forks in rows:
        yield node_label(Node(0, size.bit_length() - 1, Kind(kind), depth, reps), forks)


def kind_names(model: Decoder) -> list[str]:
    return [*(kind_name(kind, 0) for kind in Kind), *(kind_name(kind, 1) for kind in FROZEN_LEAVES)]


def _where(seen: ObservedFrame, hit: np.ndarray | np.bool_) -> list[str]:
    return [kind_name(kind, depth) for kind, depth in seen.trace[["kind", "depth"]][hit].tolist()]


def _tied_metrics(model: SrCore, seen: ObservedFrame) -> list[str]:
    dead_apart = -1 - np.arange(model.list_size)
    metrics = np.where(seen.trace["alive"], seen.trace["path_metric"].astype(int), dead_apart)
    return _where(seen, (np.diff(np.sort(metrics)) == 0).any(axis=1))


def _saturated_metric(model: SrCore, seen: ObservedFrame) -> list[str]:
    worst = seen.trace["path_metric"].max(axis=1, initial=0) + seen.trace["floor_metric"]
    return _where(seen, worst == model.arithmetic.pm_max)


def _saturated_llr(model: SrCore, seen: ObservedFrame) -> list[str]:
    # Negative, since a shortened leaf is pinned to the positive limit.
    return _where(seen, (seen.trace["llr"] == -model.arithmetic.llr_max).any(axis=(1, 2)))


def _warm_up(model: SrCore, seen: ObservedFrame) -> list[str]:
    return _where(seen, ~seen.trace["entered"].all(axis=1))


ARITHMETIC_POINTS = {
    "tied metrics": CoverPoint(_tied_metrics, kind_names),
    "saturated metric": CoverPoint(_saturated_metric, kind_names),
    "saturated llr": CoverPoint(_saturated_llr, kind_names),
    "list not full": CoverPoint(_warm_up, kind_names),
}
ARITHMETIC = [CoverGroup(name, point) for name, point in ARITHMETIC_POINTS.items()]
