"""A plain bit-by-bit list decoder in floating point: the oracle for the node-based models.

Tal and Vardy, "List Decoding of Polar Codes", 2015, with the min-sum LLR metric. It shares no
decoding step with the models, knows no special node and recomputes instead of storing.
"""

from collections.abc import Container

import numpy as np

from polar_model import channel
from polar_model.arithmetic import FLOATING
from polar_model.code import INFO, PARITY, PC_PERIOD, PolarCode
from polar_model.nr.config import NrConfig
from polar_model.nr.draw import random_config
from polar_model.nr.plain import Config
from polar_model.util.arrays import Bits, Reals


def noisy_llrs(config: Config, rng: np.random.Generator, margin_db: float = 0) -> Reals:
    """Return a first segment that was sent near the code's threshold, in floating point."""
    coded = config.encode(rng.integers(0, 2, config.a, np.uint8))
    received = channel.awgn(coded, channel.threshold_db(config.k, config.e) + margin_db, rng)
    return FLOATING.quantise(config.recover(received)[0])


def some_codes(rng: np.random.Generator, count: int) -> list[NrConfig]:
    """Return both kinds of parity-check bits, a code of nearly rate 1, and `count` random ones."""
    always = NrConfig("ul", 12, 32), NrConfig("ul", 19, 300), NrConfig("ul", 100, 111)
    return [*always, *(random_config(rng) for _ in range(count))]


def list_decode(
    code: PolarCode, llr: Reals, list_size: int, hold: Container[int] = ()
) -> tuple[Bits, Reals]:
    """Return the information bits and the metric of each final path, best first.

    After a leaf in `hold` the list is left longer than `list_size`.
    """
    is_info = code.roles == INFO
    paths, metrics = np.zeros((1, code.n), np.uint8), np.zeros(1)
    for leaf, role in enumerate(code.leaves):
        belief = _leaf_llr(np.tile(llr, (len(paths), 1)), paths[:, :leaf])
        if role == INFO:
            paths, metrics, belief = np.tile(paths, (2, 1)), np.tile(metrics, 2), np.tile(belief, 2)
            paths[len(paths) // 2 :, leaf] = 1
        elif role == PARITY:
            earlier = (paths * is_info)[:, leaf % PC_PERIOD : leaf : PC_PERIOD]
            paths[:, leaf] = earlier.sum(axis=1) & 1
        metrics = metrics + np.where((belief < 0) != paths[:, leaf], np.abs(belief), 0)
        if leaf not in hold:
            best = np.argsort(metrics, kind="stable")[:list_size]
            paths, metrics = paths[best], metrics[best]
    return paths[:, is_info], metrics


def _leaf_llr(llr: Reals, decided: Bits) -> Reals:
    """Return each path's LLR for the leaf that follows its `decided` bits."""
    half = llr.shape[1] // 2
    if not half:
        return llr[:, 0]
    a, b = llr[:, :half], llr[:, half:]
    if decided.shape[1] < half:
        return _leaf_llr(np.sign(a) * np.sign(b) * np.minimum(np.abs(a), np.abs(b)), decided)
    return _leaf_llr(b + (1.0 - 2.0 * _encode(decided[:, :half])) * a, decided[:, half:])


def _encode(u: Bits) -> Bits:
    x, step = u.copy(), 1
    while step < u.shape[1]:
        pairs = x.reshape(len(x), -1, 2, step)
        pairs[:, :, 0] ^= pairs[:, :, 1]
        step *= 2
    return x
