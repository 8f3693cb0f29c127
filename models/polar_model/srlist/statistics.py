"""The paper's Table I: how often each |S| and each Np occurs over all (A, G) from A = 12.

Counted as the paper does: nodes of any size and depth, shortened leaves frozen, nothing skipped,
every pair once. Every node counts for |S|. For Np, each REP node and each REP left descendant
counts as 1, like the SPC node that its last two leaves form, and R0 does not count. Only the three
sources that the decoder has are matched, so one with a larger Np would be split, not listed.
"""

from functools import lru_cache

import numpy as np

from polar_model.code import FROZEN, SHORTENED
from polar_model.nr.classes import class_map
from polar_model.nr.config import MIN_PAYLOAD, PAYLOAD_RANGE
from polar_model.sr_core.nodes import FROZEN_LEAVES, Kind, match
from polar_model.util.arrays import Indices

SEQUENCES = (1, 2, 4, 8, 16, 32)
ROWS = (*(f"|S|={count}" for count in SEQUENCES), "Np=0", "Np=1", "Np=2")
PAPER = {
    "dl": (62.78, 19.07, 10.31, 5.96, 1.88, 4.31e-4, 8.47, 83.91, 7.62),
    "ul": (68.85, 19.12, 7.73, 3.33, 0.93, 4.28e-2, 17.42, 76.31, 6.27),
}


def percentages(link: str) -> list[float]:
    """Return one share for each of `ROWS`."""
    classes = class_map(link)
    weights = classes.pairs.copy()
    for a in range(PAYLOAD_RANGE[link].start, MIN_PAYLOAD):
        np.subtract.at(weights, classes.row(a), 1)
    total = np.zeros(len(ROWS), np.int64)
    for index, weight in enumerate(weights):
        leaves = classes.example(index).code.leaves
        total += weight * _count(leaves.replace(bytes([SHORTENED]), bytes([FROZEN])))
    parts = np.split(total, [len(SEQUENCES)])
    return [float(share) for part in parts for share in 100 * part / part.sum()]


def table() -> str:
    ours = {link: percentages(link) for link in PAPER}
    lines = [f"{'%':8}" + "".join(f"{link:>10}{'paper':>10}" for link in PAPER)]
    for row, name in enumerate(ROWS):
        cells = (f"{ours[link][row]:10.4g}{PAPER[link][row]:10.4g}" for link in PAPER)
        lines.append(f"{name:8}" + "".join(cells))
    return "\n".join(lines)


@lru_cache(maxsize=1 << 15)
def _count(leaves: bytes) -> Indices:
    if not (shape := match(leaves, max_depth=10)):
        both: Indices = _count(leaves[: len(leaves) // 2]) + _count(leaves[len(leaves) // 2 :])
        return both
    kind, _, reps = shape
    counts = np.zeros(len(ROWS), np.int64)
    counts[SEQUENCES.index(1 << reps.bit_count())] = 1
    counts[ROWS.index("Np=1")] = reps.bit_count() + (kind == Kind.REP)
    if kind in FROZEN_LEAVES:
        counts[ROWS.index(f"Np={FROZEN_LEAVES[kind]}")] += 1
    return counts
