"""How often each node of a code has to fork: the one rule behind srlist's `PRESET=fast`.

A fork is kept if the sent word needs it often enough. How often comes from density evolution with
the Gaussian approximation of Chung, Richardson and Urbanke, "Analysis of Sum-Product Decoding of
Low-Density Parity-Check Codes Using a Gaussian Approximation", 2001. It needs only the leaves.
Our three constants are fitted; docs/srlist.md has the error rates that they give.
"""

from collections.abc import Sequence
from math import erfc, exp, log, sqrt

import numpy as np

from polar_model.code import INFO, SHORTENED, PolarCode
from polar_model.sr_core.nodes import FROZEN_LEAVES, ForkLimits, Node
from polar_model.util.arrays import Bits, Reals
from polar_model.util.jit import jit

_LEAF_ERRORS = 0.05  # The sum of the information leaves' error rates, on the assumed channel.
_GROWTH = 7.0  # One more position covers all errors but this many times the node's error rate.
_NEGLIGIBLE = 1.03e-5
_ALPHA, _GAMMA = 0.4527, 0.86  # Of their phi(x) = exp(-alpha x**gamma).
_CERTAIN = 1000.0


def for_nodes(code: PolarCode, nodes: Sequence[Node], most: ForkLimits) -> list[int | None]:
    """Return the forks of each G-PC node, up to `most` for its kind, and None for every other."""
    means = _design_point(code.roles == INFO, code.roles == SHORTENED, _LEAF_ERRORS)
    return [_forks(node, means, most) if node.kind in FROZEN_LEAVES else None for node in nodes]


def _forks(node: Node, means: Reals, most: ForkLimits) -> int:
    end, stage = node.position + node.size, node.stage - node.depth
    wrong, groups = _errors(means[stage, end - node.source_size : end]), FROZEN_LEAVES[node.kind]
    ratio = _GROWTH * wrong / max(groups, 1)
    missed, forks = wrong * ratio ** min(groups, 1), 0  # Wagner decoding covers one position.
    free = max(node.source_info.bit_count(), 1)
    while missed > _NEGLIGIBLE and forks < most[groups]:
        forks += 1
        missed *= ratio * (1 - forks / free) ** 2  # Fewer bits are left.
    return forks


@jit
def _errors(means: Reals) -> float:
    """Return how many hard decisions on LLRs with these means are wrong, on average."""
    count = 0.0
    for mean in means:
        count += erfc(sqrt(mean) / 2) / 2
    return count


@jit
def _design_point(info: Bits, shortened: Bits, leaf_errors: float) -> Reals:
    """Return the mean LLRs by [stage, position], on the channel that gives `leaf_errors`."""
    means, low, high = np.empty((round(np.log2(len(info))) + 1, len(info))), 0.01, 100.0
    for _ in range(11):
        channel = sqrt(low * high)
        means[-1] = np.where(shortened, _CERTAIN, channel)
        _evolve(means)
        low, high = (channel, high) if _errors(means[0][info]) > leaf_errors else (low, channel)
    return means


@jit
def _evolve(means: Reals) -> None:
    pair, left = (-1.0, -1.0), 0.0  # Neighbours are mostly alike, and then share one result.
    for stage in range(len(means) - 2, -1, -1):
        half = 1 << stage
        for first in range(0, means.shape[1], 2 * half):
            for j in range(first, first + half):
                a, b = means[stage + 1, j], means[stage + 1, j + half]
                if (a, b) != pair:
                    pair, left = (a, b), _left_child(a, b)
                means[stage, j], means[stage, j + half] = left, min(a + b, _CERTAIN)


@jit
def _left_child(a: float, b: float) -> float:
    one, other = exp(-_ALPHA * a**_GAMMA), exp(-_ALPHA * b**_GAMMA)
    return float((max(-log(one + other - one * other), 0.0) / _ALPHA) ** (1 / _GAMMA))
