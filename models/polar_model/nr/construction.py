"""Mother-code length, rate matching and the choice of bit positions (TS 38.212 5.3.1, 5.4.1)."""

from functools import cache, lru_cache
from typing import Literal

import numpy as np

from polar_model.code import FROZEN, INFO, PARITY, SHORTENED
from polar_model.tables import RELIABILITY, SUBBLOCK_INTERLEAVER
from polar_model.util.arrays import Indices as Indices

Mode = Literal["repetition", "puncturing", "shortening"]
Recipe = tuple[int, int, int, int, int]  # The arguments of `leaf_roles`.


def mother_length(k: int, e: int, n_max: int) -> int:
    """Return N for K information bits in E coded bits (clause 5.3.1)."""
    above = 1 << (e - 1).bit_length()
    by_length = above // 2 if 16 * e <= 9 * above and 16 * k < 9 * e else above
    by_rate = 1 << (8 * k - 1).bit_length()
    return max(min(by_length, by_rate, n_max), 32)


def rate_matching_mode(k: int, e: int, n: int) -> Mode:
    """Return how N bits become E (clause 5.4.1.2). E = N counts as repetition."""
    if e >= n:
        return "repetition"
    return "puncturing" if 16 * k <= 7 * e else "shortening"


def leaf_roles(k: int, e: int, n: int, parity_bits: int, by_weight: int) -> bytes:
    """Return each leaf's role (clauses 5.3.1.2 and 5.4.1.1).

    `by_weight` of the `parity_bits` parity-check bits go to rows of least weight.
    """
    roles = np.full(n, FROZEN, np.uint8)
    barred = np.zeros(n, np.bool_)
    mode = rate_matching_mode(k, e, n)
    if mode == "puncturing":
        barred[subblock_pattern(n)[: n - e]] = True
        quarters = 3 * n - 2 * e if 4 * e >= 3 * n else 9 * n // 4 - e
        barred[: (quarters + 3) // 4] = True
    elif mode == "shortening":
        barred[subblock_pattern(n)[e:]] = True
        roles[barred] = SHORTENED
    order = reliability_order(n)
    chosen = order[~barred[order]][-(k + parity_bits) :]
    roles[chosen] = INFO
    roles[chosen[: parity_bits - by_weight]] = PARITY
    if by_weight:
        best_first = chosen[parity_bits:][::-1]
        lightest = np.argsort(np.bitwise_count(best_first), kind="stable")[:by_weight]
        roles[best_first[lightest]] = PARITY
    return roles.tobytes()


def sent_positions(k: int, e: int, n: int, channel_interleaved: bool) -> Indices:
    """Return, for each of the E bits on the channel, the mother-code bit that it carries."""
    first = n - e if rate_matching_mode(k, e, n) == "puncturing" else 0
    selected = channel_pattern(e) if channel_interleaved else np.arange(e)
    positions: Indices = subblock_pattern(n)[(first + selected) & (n - 1)]
    return positions


@cache
def reliability_order(n: int) -> Indices:
    """Return the indices below `n`, least reliable first."""
    order: Indices = RELIABILITY[n > RELIABILITY]
    return order


@cache
def subblock_pattern(n: int) -> Indices:
    """Return J of clause 5.4.1.1."""
    pattern: Indices = np.arange(n).reshape(32, -1)[SUBBLOCK_INTERLEAVER].ravel()
    return pattern


def triangle_side(e: int) -> int:
    """Return T of clause 5.4.1.3: the least with T (T + 1) / 2 >= E."""
    return int(np.ceil((np.sqrt(8 * e + 1) - 1) / 2))


@lru_cache(maxsize=1024)
def channel_pattern(e: int) -> Indices:
    """Return the triangular interleaver of clause 5.4.1.3: written by rows, read by columns."""
    side = triangle_side(e)
    inside = np.add.outer(np.arange(side), np.arange(side)) < side
    written = (np.cumsum(inside) - 1).reshape(side, side)
    read = written.T[inside]
    pattern: Indices = read[read < e]
    return pattern
