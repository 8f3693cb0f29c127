"""How long the stages in front of the decoder take, by the rules of docs/nr_core.md."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from polar_model.code import INFO, PARITY
from polar_model.nr import construction
from polar_model.nr.config import NrConfig
from polar_model.protocol.packets import LLRS_A_BEAT
from polar_model.tables import RELIABILITY
from polar_model.util.arrays import Indices

LANES = 8
BLOCK = 32  # Leaves that construction looks at in a cycle.
SETUP = 2  # Cycles from a configuration until its LLRs may come, besides the skips of a broadcast.

_RANKS = RELIABILITY[::-1].argsort()


class Reception(NamedTuple):
    """An LLR packet that has no gap, in cycles from its first beat."""

    span: int  # Until its last beat, but for the pause between two segments.
    tail: int  # From that until its last run.
    after_pause: int | None = None  # With a pause: from the first segment's job to the last beat.
    pause: int = 0  # What the pause adds, besides the time to prepare that job.


def buffer_places(link: str) -> int:
    return 1024 if link == "ul" else 512


def beats_of(g: int) -> int:
    return -(-g // LLRS_A_BEAT)


@lru_cache(maxsize=256)
def runs(e: int, segments: int, interleaved: bool) -> Indices:
    """Return the first LLR of each run: the LLRs that enter the circular buffer in one cycle."""
    if interleaved:
        side, selected = construction.triangle_side(e), construction.channel_pattern(e)
        row_starts = np.cumsum([0, *range(side, 0, -1)])
        rows = np.searchsorted(row_starts, selected, "right") - 1
        opens = (rows == 0) | ((side - rows) % LANES == LANES - 1)
    else:
        opens = np.arange(e) % LANES == 0
    opens = np.tile(opens, segments)
    opens[::LLRS_A_BEAT] = True
    return np.flatnonzero(opens)


def reception(config: NrConfig, beats: int) -> Reception:
    """The beats from a wrong `tlast` on have no runs, and take a cycle each."""
    firsts, due = runs(config.e, config.segments, config.channel_interleaved), beats_of(config.g)
    used = (min(beats, due) - 1) * LLRS_A_BEAT
    before, first_segment = np.searchsorted(firsts, [used, config.e]).tolist()
    span, tail = before + max(beats - due, 0), (len(firsts) - before) * (beats == due)
    if config.segments == 1 or used < config.e:
        return Reception(span, tail)
    port_rests = config.e % LLRS_A_BEAT == 0
    return Reception(span, tail, span - first_segment + port_rests, 1 + port_rests)


@lru_cache(maxsize=256)
def preparation(config: NrConfig) -> int:
    """Return the cycles from a free slot until the job in it is complete."""
    roles, blocks = config.code.roles, config.n // BLOCK
    ranks = int(_RANKS[: config.n][(roles == INFO) | (roles == PARITY)].max()) // BLOCK + 1
    rounds = -(-min(config.e, buffer_places(config.link)) // config.n)
    return 6 + max(ranks + blocks, rounds * max(config.n // LANES, 32))
