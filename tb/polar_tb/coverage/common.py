"""Functional coverage that every decoder shares. It is sampled only from frames that passed."""

from collections.abc import Iterator
from functools import cache
from itertools import compress, product, starmap

import numpy as np

from polar_model.code import Check
from polar_model.crc import CRCS
from polar_model.decoding import host
from polar_model.decoding.decoder import Decoder, Trace
from polar_model.nr.config import BCH_G, LINKS, PAYLOAD_RANGE, PSBCH_G, NrConfig, coded_range
from polar_model.protocol import packets
from polar_tb.coverage.covergroup import CoverGroup, CoverPoint, Cross
from polar_tb.coverage.fields import HEADER_FIELDS, LLR, RESULT_FIELDS
from polar_tb.coverage.observed import ObservedFrame

PAUSES = ("configuration gap", "LLR gap", "result stall")
PASSING = ("no path passes", "one path passes", "several pass")
RESET_PHASES = ("idle", "configuration", "LLRs", "decoding", "result")


def _code(nr: NrConfig) -> str:
    return f"{nr.link} N={nr.n} {nr.mode}"


@cache
def codes_by_mode() -> dict[str, list[NrConfig]]:
    """Return some pairs for each bin of the covergroup `code`."""
    found: dict[str, list[NrConfig]] = {}
    for link in LINKS:
        for a in PAYLOAD_RANGE[link][:400:7]:
            for g in coded_range(link, a)[:1100:5]:
                found.setdefault(_code(nr := NrConfig(link, a, g)), []).append(nr)
    return found


def _features(model: Decoder, seen: ObservedFrame) -> Iterator[str]:
    if (nr := seen.nr) and seen.decoded_as_sent:
        if nr.link == "dl" and nr.a < 12:
            yield "padded payload"
        if nr.link == "ul" and nr.a < 20:
            yield "parity check by weight" if nr.e - nr.k > 189 else "parity check"
        if nr.segments == 2:
            yield f"two segments, A {_PARITY[nr.a % 2]}, G {_PARITY[nr.g % 2]}"


def _legal_features(model: Decoder) -> list[str]:
    split = [f"two segments, A {a}, G {g}" for a, g in product(_PARITY, repeat=2)]
    always = ["padded payload", "parity check", "parity check by weight"]
    return always + split * (model.n_max > 512)


_PARITY = ("even", "odd")
_CHECKS = [*(crc.name for crc in CRCS[1:]), "crc24c interleaved", "crc24c interleaved masked"]


def check_name(check: Check) -> str:
    return check.crc.name + " interleaved" * check.interleaved + " masked" * check.masked


def _crc(model: Decoder, seen: ObservedFrame) -> Iterator[str]:
    if seen.decoded:
        check = host.tries(model, seen.config)[seen.verdict["length"]].check
        yield f"{check_name(check)} {'holds' if seen.verdict['crc_ok'] else 'fails'}"
        if check.crc.length:
            yield PASSING[min(seen.verdict["passing"], 2)]


def _legal_crc(model: Decoder) -> list[str]:
    outcomes = [f"{name} {end}" for name, end in product(_CHECKS, ("holds", "fails"))]
    return [*outcomes, "none holds", *PASSING[: model.list_size + 1]]


def winner_rank(trace: Trace, result: bytes) -> int:
    """Return how many live paths were ahead of the winner before the CRC was asked."""
    verdict, fields = packets.result_fields(result), trace.dtype.names or ()
    if "path_metric" not in fields:  # There is no list.
        return 0
    if "attempt" in fields:
        trace = trace[trace["attempt"] == verdict["attempt"]]
    dead = trace[-1]["alive"] == 0 if "alive" in fields else np.zeros_like(trace[-1]["path_metric"])
    order = np.lexsort((trace[-1]["path_metric"], dead))
    return int(np.flatnonzero(order == verdict["path"])[0])


def winner_bins(model: Decoder) -> set[tuple[str, int]]:
    """A rank shows only in the metrics of a trace."""
    ranks = model.list_size if "path_metric" in (model.trace_type.names or ()) else 1
    return {*product(["rank"], range(ranks)), *product(["slot"], range(model.list_size))}


def _input(model: Decoder, seen: ObservedFrame) -> Iterator[str]:
    sizes = np.abs(np.frombuffer(seen.llrs, np.int8).astype(int))
    if seen.decoded:
        if sizes.min() == sizes.max():
            yield "all zero" if not sizes[0] else "all tied"
        if sizes.min() >= model.arithmetic.llr_max:
            yield "all saturated"
        if sizes.max() > model.arithmetic.llr_max:
            yield "clipped"


def _legal_codes(model: Decoder) -> set[str]:
    """The same bins as `codes_by_mode` has, from so few pairs that every test can afford them."""
    coded = [*(m << k for k in range(1, 7) for m in (10, 15, 16)), BCH_G, *PSBCH_G]
    pairs = product(LINKS, (12, 20, 32, 100, 140, 300, 500), coded)
    legal = (p for p in pairs if p[1] in PAYLOAD_RANGE[p[0]] and p[2] in coded_range(*p[:2]))
    codes = starmap(NrConfig, legal)
    return {_code(nr) for nr in codes if nr.n <= model.n_max}


def _winner(model: Decoder, seen: ObservedFrame) -> Iterator[tuple[str, int]]:
    if seen.decoded:
        yield from (("rank", winner_rank(seen.trace, seen.result)), ("slot", seen.verdict["path"]))


def _downlink_size(model: Decoder, seen: ObservedFrame) -> list[int]:
    return [seen.nr.a] if seen.nr and seen.nr.link == "dl" and seen.decoded_as_sent else []


def paused(*pauses: str) -> CoverPoint[bool]:
    """Whether the frame had all of these."""
    return CoverPoint(lambda _, seen: [{*pauses} <= {*seen.pauses}], (False, True))


STATUS = CoverPoint(
    lambda _, seen: [packets.Status(seen.verdict["status"])],
    lambda model: model.statuses,
    lambda status: status.name,
)
_CODE = CoverPoint(lambda _, seen: [_code(seen.nr)] if seen.nr else [], _legal_codes)
_GAPS = Cross(STATUS, paused(*PAUSES[:2]), label=lambda one, gaps: one.name + " with gaps" * gaps)
_PAUSE = Cross(*map(paused, PAUSES), label=lambda *had: " + ".join(compress(PAUSES, had)) or "none")
COMMON = (
    CoverGroup("code", _CODE),
    CoverGroup("feature", CoverPoint(_features, _legal_features)),
    CoverGroup("crc", CoverPoint(_crc, _legal_crc)),
    CoverGroup("winner", CoverPoint(_winner, winner_bins, lambda by: f"{by[0]} {by[1]}")),
    CoverGroup("input", CoverPoint(_input, ["all zero", "all tied", "all saturated", "clipped"])),
    CoverGroup("status", _GAPS),
    CoverGroup("pauses", _PAUSE),
    CoverGroup("field", LLR, *(field.point for field in HEADER_FIELDS + RESULT_FIELDS)),
    CoverGroup("downlink size", CoverPoint(_downlink_size, PAYLOAD_RANGE["dl"], "A={}".format)),
    CoverGroup("reset", CoverPoint(lambda *_: (), RESET_PHASES)),  # Counted at each reset.
)
