"""The trace record of a list decoder's node. docs/ports.md describes the fields."""

from functools import cache
from typing import Any

import numpy as np

from polar_model.decoding.decoder import Trace
from polar_model.sr_core.nodes import MAX_SIZE, Kind
from polar_model.sr_core.tree import History
from polar_model.util.arrays import Indices


@cache
def record_type(slots: int, n_max: int, *more: tuple[Any, ...]) -> np.dtype[Any]:
    """`more` are further fields, which follow these."""
    fields = [
        ("frame", "<u2"),
        ("position", "<u2"),
        ("size", "u1"),
        ("kind", "u1"),
        ("depth", "u1"),
        ("reps", "u1"),
        ("entered", "u1", (slots,)),
        ("llr", "i1", (slots, MAX_SIZE)),
        ("forks", "u1"),
        ("floor_metric", "<u2"),
        ("alive", "u1", (slots,)),
        ("path_metric", "<u2", (slots,)),
        ("parent", "u1", (slots,)),
        ("partial_sums", "u1", (slots, MAX_SIZE // 8)),
        ("stored_partial_sums", "u1", (slots, n_max // 8)),
    ]
    return np.dtype([*fields, *more])


def records(dtype: np.dtype[Any], frame: int, rows: Indices, history: History) -> Trace:
    """Return the records of the nodes in `rows`, which `tree.walk` has decoded."""
    trace = np.zeros(len(rows), dtype)
    trace["frame"] = frame
    fill(trace, rows, history)
    return trace


def fill(trace: Trace, rows: Indices, history: History) -> None:
    position, stage, trace["kind"], trace["depth"], trace["reps"], _, _, forks = rows.T
    trace["position"], trace["size"] = position, 1 << stage
    trace["entered"][:1, 0], trace["entered"][1:] = 1, history.alive[:-1]
    trace["forks"] = forks
    fill_paths(trace, history)


def fill_paths(trace: Trace, history: History) -> None:
    """The records may have more slots than the list."""
    own = np.s_[:, : history.alive.shape[1]]
    trace["llr"][own], trace["floor_metric"] = history.llr, history.floor
    trace["alive"][own], trace["parent"][own] = history.alive, history.parent
    trace["path_metric"][own] = history.metric
    trace["partial_sums"][own] = history.sums[..., None].view(np.uint8)
    stored = history.stored.view(np.uint8)
    trace["stored_partial_sums"][own][..., : stored.shape[-1]] = stored


def counts(trace: Trace, n: int) -> tuple[int, int]:
    """Return how many path metrics and partial sums `trace` holds, for a code of length `n`."""
    paths, size = trace["alive"].sum(axis=1, dtype=np.int64), trace["size"].astype(np.int64)
    # As many sums wait in the store as leaves have been passed, until the root is complete.
    return int(paths.sum()), int(paths @ (size + (trace["position"] + size) % n))


def describe(record: np.void) -> dict[str, int | str]:
    code = int(record["kind"])
    kind = Kind(code).name if code <= max(Kind) else f"unknown ({code})"
    if record["depth"]:
        kind = f"SR({kind}, |S|={1 << int(record['reps']).bit_count()})"
    return {"position": int(record["position"]), "size": int(record["size"]), "kind": kind}
