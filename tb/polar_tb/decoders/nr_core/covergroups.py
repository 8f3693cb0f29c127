"""Functional coverage of the complete core."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from polar_model.nr.config import LINKS, PAYLOAD_RANGE, coded_range
from polar_model.nr_core import trace
from polar_model.nr_core.model import NrCore
from polar_model.nr_core.request import MOST_TRIED, Request
from polar_model.protocol.packets import LLRS_A_BEAT
from polar_tb.coverage.common import COMMON, STATUS, paused
from polar_tb.coverage.covergroup import CoverGroup, CoverPoint, Cross
from polar_tb.coverage.fields import own_fields
from polar_tb.coverage.narrowed import OF_EXTERNAL
from polar_tb.coverage.observed import ObservedFrame
from polar_tb.decoders.nr_core import boundaries
from polar_tb.decoders.nr_core.fields import FIELDS
from polar_tb.sr_core.covergroups import kind_name, kind_names

_ENDS = {"least": 0, "greatest": -1}
_SUMS = "positive limit", "negative limit", "tie to a greater size", "tie to a lesser size"
_HITS = "none", "a hit"
_COUNTS = range(1, MOST_TRIED + 1)


def _requests(seen: ObservedFrame) -> list[Request]:
    return [Request.unpack(seen.config)] if seen.decoded else []


def _boundary(model: NrCore, seen: ObservedFrame) -> Iterator[str]:
    for nr in (code for one in _requests(seen) for code in one.codes):
        yield from boundaries.sides(nr)
        for (first, a), (second, g) in product(_ENDS.items(), repeat=2):
            if (nr.a, nr.g) == (PAYLOAD_RANGE[nr.link][a], coded_range(nr.link, nr.a)[g]):
                yield f"{nr.link}: {first} A, {second} G"


def _legal_boundaries(model: NrCore) -> list[str]:
    sides = [one.label(holds) for one in boundaries.BOUNDARIES for holds in (False, True)]
    return sides + ["{}: {} A, {} G".format(*one) for one in product(LINKS, _ENDS, _ENDS)]


def _sums(model: NrCore, seen: ObservedFrame) -> Iterator[tuple[int, str]]:
    """By the port's scale, as the doublings of its steps."""
    for nr in (one.config for one in _requests(seen) if one.c_init is None):
        llrs = np.frombuffer(seen.llrs, np.int8)[: nr.g].clip(-127).astype(float)
        sums, most = nr.recover(llrs) / model.port_steps(nr), model.arithmetic.llr_max
        sums = sums[np.isfinite(sums)]
        halves = np.abs(sums[np.abs(sums) < most]) % 2
        hits = sums > most, sums < -most, halves == 1.5, halves == 0.5
        yield from (
            (model.doublings(nr), name) for name, hit in zip(_SUMS, hits, strict=True) if hit.any()
        )


def _legal_sums(model: NrCore) -> Iterator[tuple[int, str]]:
    """With LLRs of 8 bits, the port's coarsest steps are the decoder's own."""
    is_whole = model.arithmetic.llr_max == 127
    return (one for one in product(range(3), _SUMS) if one[0] or "limit" in one[1] or not is_whole)


def _segments(model: NrCore, seen: ObservedFrame) -> Iterator[str]:
    for nr in (one.config for one in _requests(seen) if one.config.segments == 2):
        yield f"second from LLR {nr.e % LLRS_A_BEAT} of a beat"
        yield f"second from bit {nr.a // 2 % 64} of a word"
        yield "both pass" if seen.verdict["crc_ok"] else "one fails"
        yield from ["the last beat has only the odd LLR"] * (nr.g % LLRS_A_BEAT == 1)


_LEGAL_SEGMENTS = [
    *(f"second from LLR {lane} of a beat" for lane in range(LLRS_A_BEAT)),
    *(f"second from bit {bit} of a word" for bit in range(64)),
    "both pass", "one fails", "the last beat has only the odd LLR",
]  # fmt: skip


def _blind(model: NrCore, seen: ObservedFrame) -> Iterator[str]:
    for wanted in (one for one in _requests(seen) if one.config.link == "dl"):
        codes, passed = wanted.codes, seen.verdict["crc_ok"]
        yield f"{len(codes)} sizes, {len(wanted.rntis)} RNTIs, {_HITS[passed]}"
        if passed:
            size = [nr.a for nr in codes].index(seen.verdict["length"])
            yield f"size {size} with RNTI {seen.verdict['attempt']}"
        yield from ["sizes with different N"] * (len({nr.n for nr in codes}) > 1)
        if len(modes := {nr.mode for nr in codes}) > 1:
            yield f"sizes with {' and '.join(sorted(modes))}"
        yield from ["paths with different RNTIs"] * (seen.verdict["passing"] > 1)


_LEGAL_BLIND = [
    *("{} sizes, {} RNTIs, {}".format(*one) for one in product(_COUNTS, _COUNTS, _HITS)),
    *("size {} with RNTI {}".format(*one) for one in product(range(MOST_TRIED), repeat=2)),
    "sizes with puncturing and shortening", "sizes with repetition and shortening",
    "sizes with different N", "paths with different RNTIs",
]  # fmt: skip


def _scrambled(model: NrCore, seen: ObservedFrame) -> list[tuple[str, int]]:
    wanted = _requests(seen) if seen.decoded_as_sent else []
    return [(one.config.link, one.ssb) for one in wanted if one.c_init is not None]


def _kinds(model: NrCore, seen: ObservedFrame) -> set[str]:
    return {kind_name(*one) for one in trace.nodes(seen.trace)[["kind", "depth"]].tolist()}


_SKIPS = [*product(LINKS, [0]), *product(["bch"], range(8))]
_AS_EVERYWHERE = "code", "feature", "winner", "input", "downlink size", "reset"
GROUPS = (
    *(group for group in COMMON if group.name in _AS_EVERYWHERE),
    *(group for group in OF_EXTERNAL if group.name not in _AS_EVERYWHERE),
    own_fields(*FIELDS),
    CoverGroup("status with LLR gaps", Cross(STATUS, paused("LLR gap"))),
    CoverGroup("boundary", CoverPoint(_boundary, _legal_boundaries)),
    CoverGroup("sum", CoverPoint(_sums, _legal_sums, lambda one: "scale {}, {}".format(*one))),
    CoverGroup("segments", CoverPoint(_segments, _LEGAL_SEGMENTS)),
    CoverGroup("blind", CoverPoint(_blind, _LEGAL_BLIND)),
    CoverGroup(
        "scrambled", CoverPoint(_scrambled, _SKIPS, lambda one: "{}, {} skips".format(*one))
    ),
    CoverGroup("node", CoverPoint(_kinds, kind_names)),
)
