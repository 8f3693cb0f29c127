"""Functional coverage that every decoder shares. It is sampled only from frames that passed."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from polar_model import ports
from polar_model.crc import CRCS
from polar_model.decoder import Decoder, Trace
from polar_model.nr.classes import class_map
from polar_model.nr.config import LINKS, PAYLOAD_RANGE, NrConfig, coded_range


@dataclass(frozen=True)
class Seen:
    """What the monitors saw of one frame."""

    config: bytes
    llrs: bytes
    trace: Trace
    result: bytes
    pauses: tuple[str, ...]  # Those of PAUSES that happened.
    nr: NrConfig | None  # What the packets were made from; the ports do not show rate matching.
    decoded_as_sent: bool  # It was noiseless, and its payload was checked.
    cycles: int  # Between its start and its result.
    overlapped: bool  # It had arrived when the frame before it left.
    overtook: int  # Earlier frames that were still open when it left.
    previous: "Seen | None"  # The frame that left before it.
    arrived: int  # The cycle of its last LLR beat,
    held: int  # and for how many cycles its LLRs were held back.

    @property
    def verdict(self) -> dict[str, int]:
        return ports.result_fields(self.result)

    @property
    def decoded(self) -> bool:
        return self.verdict["status"] == ports.Status.OK


@dataclass(frozen=True)
class Group:
    """Bins that belong together. A bin is named `group: label`."""

    name: str
    legal: Callable[[Any], Iterable[str]]  # Takes the model.
    sample: Callable[[Any, Seen], Iterable[str]] | None  # None if the environment samples it.


PAUSES = ("configuration gap", "LLR gap", "result stall")
PASSING = ("no path passes", "one path passes", "several pass")
RESET_PHASES = ("idle", "configuration", "LLRs", "decoding", "result")


def _code(nr: NrConfig) -> str:
    return f"{nr.link} N={nr.n} {nr.mode}"


def codes_by_mode() -> dict[str, list[NrConfig]]:
    """Return some pairs for each bin of the group `code`, without waiting for the class map."""
    found: dict[str, list[NrConfig]] = {}
    for link in LINKS:
        for a in PAYLOAD_RANGE[link][:400:7]:
            for g in coded_range(link, a)[:1100:5]:
                found.setdefault(_code(nr := NrConfig(link, a, g)), []).append(nr)
    return found


def _legal_codes(model: Decoder) -> set[str]:
    maps = map(class_map, LINKS)
    return {_code(found.example(i)) for found in maps for i in found.fitting(model.n_max).tolist()}


def _features(model: Decoder, seen: Seen) -> Iterator[str]:
    if (nr := seen.nr) and seen.decoded_as_sent:
        if nr.link == "dl" and nr.a < 12:
            yield "padded payload"
        if nr.link == "ul" and nr.a < 20:
            yield "parity check by weight" if nr.e - nr.k > 189 else "parity check"
        if nr.segments == 2:
            yield f"two segments, A {_PARITY[nr.a % 2]}, G {_PARITY[nr.g % 2]}"


def _legal_features(model: Decoder) -> list[str]:
    split = [f"two segments, A {a}, G {g}" for a, g in product(_PARITY, repeat=2)]
    return [
        "padded payload",
        "parity check",
        "parity check by weight",
        *split * (model.n_max > 512),
    ]


_PARITY = ("even", "odd")
_CHECKS = [*(crc.name for crc in CRCS[1:]), "crc24c interleaved", "crc24c interleaved masked"]


def _crc(model: Decoder, seen: Seen) -> Iterator[str]:
    if seen.decoded:
        check = ports.Header.unpack(ports.to_words(seen.config)[0], model.n_max).check
        name = check.crc.name + " interleaved" * check.interleaved + " masked" * check.masked
        yield f"{name} {'holds' if seen.verdict['crc_ok'] else 'fails'}"
        if check.crc.length:
            yield PASSING[min(seen.verdict["passing"], 2)]


def _legal_crc(model: Decoder) -> list[str]:
    outcomes = [f"{name} {end}" for name, end in product(_CHECKS, ("holds", "fails"))]
    return [*outcomes, "none holds", *PASSING[: model.list_size + 1]]


def winner_rank(trace: Trace, result: bytes) -> int:
    """Return how many live paths were ahead of the winner before the CRC was asked."""
    verdict, fields = ports.result_fields(result), trace.dtype.names or ()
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


def _winner(model: Decoder, seen: Seen) -> Iterator[str]:
    if seen.decoded:
        yield f"rank {winner_rank(seen.trace, seen.result)}"
        yield f"slot {seen.verdict['path']}"


def _input(model: Decoder, seen: Seen) -> Iterator[str]:
    sizes = np.abs(np.frombuffer(seen.llrs, np.int8).astype(int))
    if seen.decoded:
        if sizes.min() == sizes.max():
            yield "all zero" if not sizes[0] else "all tied"
        if sizes.min() >= model.arithmetic.llr_max:
            yield "all saturated"
        if sizes.max() > model.arithmetic.llr_max:
            yield "clipped"


def _status(model: Decoder, seen: Seen) -> Iterator[str]:
    gaps = {"configuration gap", "LLR gap"} <= set(seen.pauses)
    yield ports.Status(seen.verdict["status"]).name + " with gaps" * gaps


def _pauses(happened: Iterable[str | None]) -> str:
    return " + ".join(filter(None, happened)) or "none"


COMMON = (
    Group("code", _legal_codes, lambda _, seen: [_code(seen.nr)] if seen.nr else []),
    Group("feature", _legal_features, _features),
    Group("crc", _legal_crc, _crc),
    Group(
        "winner",
        lambda model: [f"{by} {n}" for by, n in winner_bins(model)],
        _winner,
    ),
    Group("input", lambda _: ["all zero", "all tied", "all saturated", "clipped"], _input),
    Group(
        "status",
        lambda model: [s.name + gaps for s in model.statuses for gaps in ("", " with gaps")],
        _status,
    ),
    Group(
        "pauses",
        lambda _: map(_pauses, product(*((None, pause) for pause in PAUSES))),
        lambda _, seen: [_pauses(seen.pauses)],
    ),
    Group("reset", lambda _: RESET_PHASES, None),
)
