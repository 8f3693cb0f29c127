"""Finds the identities with which a frame was scrambled, from its LLRs.

The scrambled bits are an affine function, over GF(2), of the payload and of the identities. So
the most reliable of them give equations that are solved at once, and the others check the answer.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import product
from math import lgamma, log

import numpy as np

from polar_model.code import RNTI_BITS
from polar_model.errors import InputError
from polar_model.nr.config import NrConfig
from polar_model.nr.scrambling import MAX_N_ID, N_RNTI_SHIFT, Scrambling
from polar_model.util.arrays import Bits, Reals

_CHANCE = 1e-6  # That noise fits as well as an answer that is returned.
_MOST_TRIES, _EFFORT = 24, 400_000  # One try takes a time that grows with the square of A.


def find_scrambling(config: NrConfig, rnti: int | None, llr: Reals) -> Scrambling | None:
    """Return the identities that fit. On `bch`, only the low three bits of the SSB index show.

    An `rnti` of None is solved for too.
    """
    if config.link not in MAX_N_ID:
        return None
    heard = (llr < 0) ^ config.encode(np.zeros(config.a, np.uint8), rnti or 0)
    sizes, rng = np.abs(llr) / (np.abs(llr).max() or 1), np.random.default_rng(0)
    tries = min(max(_EFFORT // config.a**2, 1), _MOST_TRIES)
    for attempt, (start, effects) in product(range(tries), _unknowns(config, rnti is None)):
        # An error among the equations spoils the answer, so later tries take others.
        order = np.argsort(-sizes * (rng.random(config.g) if attempt else 1), kind="stable")
        target = heard ^ start.sequence(config)
        solution = _solved(effects[:, order], target[order])
        wrong = np.bitwise_xor.reduce(effects[solution == 1], 0) != target
        if len(effects) * log(2) + _log_chance(wrong, sizes) < log(_CHANCE):
            number = sum(int(bit) << place for place, bit in enumerate(solution[config.a :]))
            number, mask = divmod(number, 1 << RNTI_BITS) if rnti is None else (number, rnti)
            n_rnti, n_id = divmod(number, 1 << MAX_N_ID[config.link].bit_length())
            if n_rnti == mask % (1 << 15) and config.link == "dl":  # Its top bit has no effect.
                n_rnti = mask
            with suppress(InputError):
                return Scrambling.of(config.link, n_id, n_rnti, start.ssb_index, start.l_max)
    return None


def _unknowns(config: NrConfig, with_rnti: bool) -> Iterator[tuple[Scrambling, Bits]]:
    """Yield identities of 0, and what each bit of the payload, RNTI, n_id and n_rnti changes."""
    link, zeros = config.link, np.zeros(config.a, np.uint8)
    bits = range(RNTI_BITS * with_rnti)
    masks = [config.encode(zeros, 1 << bit) ^ config.encode(zeros) for bit in bits]
    for index in range(8 if link == "bch" else 1):
        start = Scrambling.of(link, 0, 0, index, 8)
        ones = [replace(start, n_id=1 << bit) for bit in range(MAX_N_ID[link].bit_length())]
        ones += [replace(start, n_rnti=1 << bit) for bit in range(31 - N_RNTI_SHIFT.get(link, 31))]
        changes = np.array([one.sequence(config) for one in ones]) ^ start.sequence(config)
        yield start, np.vstack([_generator(config), *masks, changes])


@lru_cache(maxsize=1)
def _generator(config: NrConfig) -> Bits:
    offset, *words = map(config.encode, np.eye(config.a + 1, config.a, -1, np.uint8))
    rows: Bits = np.array(words) ^ offset
    return rows


def _solved(effects: Bits, target: Bits) -> Bits:
    """Meet the first independent equations. Each is a number, whose bit 0 is its right side."""
    pivots: dict[int, int] = {}  # By their top bit.
    for column in np.packbits(np.vstack([target, effects]), axis=0, bitorder="little").T:
        equation = int.from_bytes(column.tobytes(), "little")
        while equation > 1 and (top := equation.bit_length() - 1) in pivots:
            equation ^= pivots[top]
        if equation > 1:
            pivots[top] = equation
        if len(pivots) == len(effects):
            break
    known = 1
    for top in sorted(pivots):
        known |= (pivots[top] & known).bit_count() % 2 << top
    return np.array([known >> bit + 1 & 1 for bit in range(len(effects))], np.uint8)


def _log_chance(wrong: Bits, sizes: Reals) -> float:
    """Bound the chance that a random word fits as well: by its errors, and by Hoeffding's bound."""
    errors, length = int(wrong.sum()), len(wrong)
    if 2 * errors >= length or (fit := float(sizes @ (1.0 - 2.0 * wrong))) <= 0:
        return 0
    choices = lgamma(length + 1) - lgamma(errors + 1) - lgamma(length - errors + 1)
    return min(choices + log(errors + 1) - length * log(2), -(fit**2) / float(sizes @ sizes) / 2)
