"""Tests of code construction, rate recovery, segments and blind frames."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, product

import numpy as np

from polar_model.nr.config import LINKS, PAYLOAD_RANGE, NrConfig, coded_range
from polar_model.nr_core.request import MAX_BLIND_G, MOST_TRIED, Request
from polar_tb.core.no_model import sizes_of
from polar_tb.decoders.nr_core.blind_search import CCE_BITS, LEVELS, blind_search
from polar_tb.decoders.nr_core.boundaries import pairs_by_bin
from polar_tb.decoders.nr_core.fields import bad_options, bad_packets, field_limits
from polar_tb.decoders.nr_core.frames import on_air, received, sent
from polar_tb.seq_lib import Drain, Frame, Reset, StallConfig, Step, Stimulus, by_name
from polar_tb.seq_lib.common import COMMON

# Sums of 1 to 32 copies, in each of the port's three scales.
REPEATED = ("ul", 20, 256), ("dl", 40, 1728), ("sci2", 40, 2048), ("dl", 12, 8192), ("ul", 12, 8192)
# A lone last LLR; the first segment ends within a beat, and with one; the longest payload.
_SPLIT = (361, 1089), (400, 1152), (363, 1100), (1013, 1037), (1706, 1728)
# Uplink (A, G) that few other codes are like.
_RARE = (
    (70, 144),  # K/E is exactly 9/16,
    (24, 80),  # or 7/16.
    (23, 98),  # The first leaf above those that puncturing bars at the front is information.
    (263, 627),  # A leaf above those is reliable enough, but its own bit is punctured.
    (263, 641),  # The leaf of the first bit that is sent is information.
    (75, 196),  # An SR node's R1 source is all shortened,
    *((76, 197), (77, 199)) * 3,  # or an odd number of its leaves is.
)


def boundaries(make: Stimulus) -> Iterator[Step]:
    """A pair on each side of each comparison in the standard, and the ends of the legal ranges."""
    for pairs in pairs_by_bin().values():
        yield sent(make, Request(make.pick(pairs)))
    for link, end, side in product(LINKS, (0, -1), (0, -1)):
        a = PAYLOAD_RANGE[link][end]
        yield sent(make, Request(NrConfig(link, a, coded_range(link, a)[side])))
    for a in PAYLOAD_RANGE["ul"][:8]:  # The lightest row depends on K.
        yield sent(make, Request(NrConfig("ul", a, a + 196 + make.below(100))))
    yield sent(make, Request(NrConfig("ul", 160, 389)), margin_db=0)  # An SPC source has no fork.
    yield from (sent(make, Request(NrConfig("ul", a, g)), margin_db=0) for a, g in _RARE)


def close_paths(make: Stimulus) -> Iterator[Step]:
    """Noise on which several paths pass, and the longest messages with a few weak bits.

    In the second kind a wrong bit makes the CRC choose among paths that differ in their first word.
    """
    model, short = sizes_of(make.model), NrConfig("ul", 12, 32)
    noise = (make.rng.integers(-6, 7, short.n).astype(float) for _ in range(20_000))
    results = ((llrs, model.decode(short.code, llrs)) for llrs in noise)
    found = (llrs for llrs, one in results if one.passing > 1 and 2 * one.path >= model.list_size)
    yield from (make.shaped(short, llrs) for llrs in islice(found, 16))
    for a in range(990, 1013, 2):
        nr = NrConfig("ul", a, a + 11)
        llrs = 15 - 30.0 * nr.code.encode(make.bits(a))
        llrs[make.rng.choice(32, 2, replace=False)] *= -2 / 15, 1 / 15
        yield make.shaped(nr, llrs)


def repetition(make: Stimulus) -> Iterator[Step]:
    """The largest sums of both signs, sums that cancel, and sums that are halfway between steps."""
    for nr in (NrConfig(*code) for code in REPEATED):
        signs = 1 - 2.0 * make.bits(nr.n)[nr.positions]
        for values in -128 * np.ones(nr.g), 127 * signs, make.rng.integers(-128, 128, nr.g):
            yield make.on_the_port(nr, np.asarray(values, float))
        yield make.on_the_port(nr, make.rng.integers(-3, 4, nr.g).astype(float))
        yield sent(make, Request(nr), margin_db=0)
    for _ in range(12):  # Here two runs in a row can add to one place.
        nr = NrConfig(make.pick(("ul", "sci2")), 20 + make.below(100), 2500 + make.below(1500))
        yield sent(make, Request(nr), margin_db=0)


def segments(make: Stimulus) -> Iterator[Step]:
    """Either segment lost or both, every alignment of the second, and pauses and resets between."""
    for (a, g), lost in product(_SPLIT, ((), (0,), (1,), (0, 1))):
        wanted = Request(nr := NrConfig("ul", a, g))
        llrs = 8 - 16.0 * on_air(wanted, make.bits(a))
        for index in lost:
            llrs[index * nr.e :][: nr.e] = make.rng.normal(0, 4, nr.e)
        yield received(make, wanted, llrs)
    for shift in range(64):
        yield sent(make, Request(NrConfig("ul", 360 + 2 * shift + make.below(2), 1088 + shift)))
    yield Drain()
    for stalls in StallConfig(llr=0.7, run=6), StallConfig(result=0.9, run=100):
        yield stalls
        yield from (sent(make, Request(NrConfig("ul", *make.pick(_SPLIT)))) for _ in range(6))
        yield Drain()
    yield StallConfig()
    for delay in range(make.below(24), 760, 24):
        yield sent(make, Request(NrConfig("ul", 361, 1089)))
        yield Reset(delay)
        yield from make.clean(NrConfig("ul", 20, 64))
        yield Drain()
    yield StallConfig(llr=0.97)  # The first segment's last LLR opens a beat that is late.
    yield from (sent(make, Request(NrConfig("ul", 360, 1090))) for _ in range(6))


def scrambling(make: Stimulus) -> Iterator[Step]:
    """Each link with a random first state, and the broadcast with each number of skips."""
    for link, margin_db in product(LINKS, (None, 0, 0)):
        wanted = Request(make.random_config(link), rnti=make.rnti(), c_init=make.below(1 << 31))
        yield sent(make, wanted, margin_db=margin_db)
    yield sent(make, Request(NrConfig("ul", 361, 1089), c_init=make.below(1 << 31)))
    for ssb in range(8):
        yield sent(make, Request(NrConfig("bch", 32, 864), c_init=make.below(1008), ssb=ssb))
    frame = sent(make, Request(NrConfig("dl", 40, 128), c_init=1), margin_db=0)
    yield replace(frame, llrs=b"\x80" * len(frame.llrs))


def blind(make: Stimulus) -> Iterator[Step]:
    """A hit on each size and each RNTI, for each count of both, and frames with none or several."""
    counts = range(1, MOST_TRIED + 1)
    for sizes, rntis in product(counts, counts):
        for hit in range(max(sizes, rntis)):
            wanted = _blind_request(make, sizes, rntis)
            yield sent(make, wanted, hit % sizes, hit % rntis)
        yield sent(make, wanted, make.below(sizes), make.below(rntis), margin_db=-0.5)
        stranger = replace(wanted, other_rntis=(*wanted.other_rntis[:2], make.rnti()))
        yield replace(sent(make, stranger, 0, -1, margin_db=3), config=wanted.pack())
    for size, rnti in product(range(MOST_TRIED), repeat=2):
        yield sent(make, _blind_request(make, MOST_TRIED, MOST_TRIED), size, rnti)
    for g in (
        72,
        108,
        144,
        288,
    ):  # One buffer serves sizes with different N and ways of rate matching.
        wanted = Request(
            NrConfig("dl", 12, g), other_sizes=(g // 2 - 23, g * 9 // 16 - 23, g // 4 + 20)
        )
        yield from (sent(make, wanted, size) for size in range(MOST_TRIED))
    yield sent(make, Request(NrConfig("dl", 5, 108), 0, 7, None, 0, (12, 3), (9, 7, 9)), 0, 1)
    yield from _two_paths_pass(make)
    yield StallConfig(result=0.9, run=100)
    yield from (sent(make, _blind_request(make, MOST_TRIED, 2), -1, 1) for _ in range(4))


def _blind_request(make: Stimulus, sizes: int, rntis: int) -> Request:
    g = CCE_BITS * make.pick(LEVELS) if make.below(2) else 60 + make.below(MAX_BLIND_G - 59)
    a, *others = (12 + make.rng.choice(min(129, g - 35), sizes, replace=False)).tolist()
    rnti, *more = make.rng.choice(1 << 16, rntis, replace=False).tolist()
    c_init = make.below(1 << 31) if make.below(2) else None
    return Request(NrConfig("dl", a, g), 0, rnti, c_init, 0, tuple(others), tuple(more))


def _two_paths_pass(make: Stimulus) -> Iterator[Frame]:
    """The signal lies between two words that differ only in one bit of their RNTIs."""
    rnti, nr = make.rnti(), NrConfig("dl", 20, 64)
    for weights in (6, 5), (5, 6), (6, 6):
        wanted, payload = Request(nr, 0, rnti, other_rntis=(rnti ^ 0x8000,)), make.bits(nr.a)
        words = (1 - 2.0 * on_air(wanted, payload, 0, number) for number in (0, 1))
        yield received(make, wanted, np.dot(weights, [*words]) / 2)


_OF_5G = {name: test for name, test in COMMON.items() if name not in ("plain", "sparse")}
SCENARIOS = _OF_5G | by_name(
    bad_packets, field_limits, bad_options, boundaries, close_paths, repetition, segments,
    scrambling, blind, blind_search,
)  # fmt: skip
