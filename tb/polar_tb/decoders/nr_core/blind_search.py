"""Whole slots of the downlink's control channel, searched as in TS 38.213 clause 10.1."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from polar_model import channel
from polar_model.nr.config import NrConfig
from polar_model.nr.scrambling import Scrambling
from polar_model.nr_core.request import MOST_TRIED, Request
from polar_model.protocol import packets
from polar_model.util.arrays import Bits
from polar_tb.core.no_model import sizes_of
from polar_tb.core.steps import Deadline
from polar_tb.decoders.nr_core.frames import on_air, received
from polar_tb.seq_lib import Frame, Step, Stimulus

CCE_BITS = 108
LEVELS = 1, 2, 4, 8, 16
SIZES = 39, 44, 61, 73  # Payloads that fit into one CCE.
_MARGIN_DB = 6  # Above the threshold of the largest size in one CCE.
_OWN_DCIS, _OTHERS = 4, 6


@dataclass(frozen=True)
class Numerology:
    """Tables 10.1-2 and 10.1-3 give the sums. Our split gives every CCE a candidate."""

    khz: int
    cces: int
    candidates: tuple[int, ...]  # By aggregation level.

    def __str__(self) -> str:
        return f"{sum(self.candidates)} candidates over {self.cces} CCEs at {self.khz} kHz"


NUMEROLOGIES = (
    Numerology(15, 56, (16, 12, 7, 7, 2)),
    Numerology(30, 56, (12, 9, 6, 7, 2)),
    Numerology(60, 48, (7, 6, 4, 2, 3)),
    Numerology(120, 32, (6, 6, 4, 2, 2)),
)


class _Dci(NamedTuple):
    cces: range
    payload: Bits
    rnti: int  # Its number among the user's.


def blind_search(make: Stimulus) -> Iterator[Step]:
    """Slots with this user's DCIs, other users' and empty CCEs. Each candidate is a blind frame."""
    for numerology in NUMEROLOGIES:
        frames = _slot(make, numerology)
        if any(_is_false_alarm(make, frame) for frame in frames):  # One slot in 3,000 has one.
            frames = _slot(make, numerology)
        yield from frames
        yield Deadline(f"a slot of {numerology}", 15e-3 / numerology.khz)


def _slot(make: Stimulus, numerology: Numerology) -> list[Frame]:
    rnti, *others = make.rng.choice(1 << 16, MOST_TRIED + _OTHERS, replace=False).tolist()
    n_id, is_common = make.below(1 << 16), make.below(2)

    def request(cces: range, user: int, *more_rntis: int) -> Request:
        c_init = Scrambling("dl", n_id, 0 if is_common else user).c_init
        nr = NrConfig("dl", SIZES[0], CCE_BITS * len(cces))
        return Request(nr, 0, user, c_init, 0, SIZES[1:], more_rntis)

    candidates = _candidates(numerology, make.below(1 << 16))
    ours = {cces: request(cces, rnti, *others[: MOST_TRIED - 1]) for cces in candidates}
    grid, dcis = np.zeros((numerology.cces, CCE_BITS)), list[_Dci]()

    def place(places: Sequence[range], wanted: Callable[[range], Request]) -> list[_Dci]:
        """Send a DCI in one of the places, if any is free and leaves a CCE empty."""
        empty = grid[:, 0] == 0
        if not (free := [one for one in places if empty[one].all() and len(one) < empty.sum()]):
            return []
        own = wanted(cces := make.pick(free))
        size, number = make.below(len(SIZES)), make.below(len(own.rntis))
        bits = on_air(own, payload := make.bits(SIZES[size]), size, number)
        grid[cces] = 1 - 2.0 * bits.reshape(-1, CCE_BITS)
        return [_Dci(cces, payload, number)]

    for level in sorted(make.rng.permutation(LEVELS)[:_OWN_DCIS], reverse=True):
        dcis += place([one for one in candidates if len(one) == level], ours.__getitem__)
    for user in others[MOST_TRIED - 1 :]:
        place(_candidates(numerology, user), partial(request, user=user))
    esn0_db = channel.threshold_db(SIZES[-1] + 24, CCE_BITS) + _MARGIN_DB
    llrs = channel.awgn((1 - grid.ravel()) / 2, esn0_db, make.rng).reshape(grid.shape) / 8
    frames = (received(make, ours[cces], llrs[cces].ravel()) for cces in candidates)
    return [_judged(make, *pair, dcis) for pair in zip(frames, candidates, strict=True)]


def _candidates(numerology: Numerology, offset: int) -> list[range]:
    """The hash of clause 10.1, with `offset` as its Y."""
    found = []
    for level, count in zip(LEVELS, numerology.candidates, strict=True):
        for number in range(count):
            index = offset + number * numerology.cces // (level * count)
            first = level * (index % (numerology.cces // level))
            found.append(range(first, first + level))
    return found


def _judged(make: Stimulus, frame: Frame, cces: range, dcis: Sequence[_Dci]) -> Frame:
    """Levels 8 and 16 share a mother code, so the other from the same CCE may find a DCI too."""
    for dci in dcis:
        is_twin = dci.cces[0] == cces[0] and min(len(dci.cces), len(cces)) == 8
        if dci.cces == cces or (is_twin and _passes(make, frame)):
            return replace(frame, must_decode=dci.payload, must_show=(("attempt", dci.rnti),))
    return replace(frame, must_show=(("crc_ok", 0),))


def _is_false_alarm(make: Stimulus, frame: Frame) -> bool:
    return frame.must_decode is None and _passes(make, frame)


def _passes(make: Stimulus, frame: Frame) -> bool:
    due = sizes_of(make.model).predict(frame.config, frame.llrs)
    return bool(packets.result_fields(due.result)["crc_ok"])
