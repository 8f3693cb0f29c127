"""What the sweep runs beside the classes: every (A, G) on code construction, and every address."""

from collections import Counter
from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from polar_model.code import MAX_N
from polar_model.nr import config, construction
from polar_model.nr.classes import class_map
from polar_model.nr.config import LINKS, PAYLOAD_RANGE, coded_range
from polar_model.nr_core import timing
from polar_model.nr_core.request import LAYOUT
from polar_model.protocol import leaves_packet, packets
from polar_model.protocol.packets import Layout, Status
from polar_model.util.arrays import Indices
from polar_tb.core.frame import Frame
from polar_tb.core.outcome import Failure, Mismatch
from polar_tb.dut.spec import BlockSweep
from polar_tb.harness.cpp.process import Process

_BENCHES = Path(__file__).with_name("benches")
_MODES = "repetition", "puncturing", "shortening"
_SIZES = {"k": 10, "e": 14, "log_n": 4, "mode": 2}
_VERDICT = Layout(status=4, **_SIZES)
_CASE = Layout(frame=16, **_SIZES, link=3, reads=1)
_TIMEOUT = 2_000_000  # Cycles.
_E_A_PART = 128


def _response(process: Process, beat: int) -> bytes:
    request = Frame(packets.from_words([beat]), bytes(packets.LLRS_A_BEAT))
    seen = process.run([request], _TIMEOUT, reset_cycles=1)
    if seen.assertion:
        raise Mismatch(Failure("assertion", "none to fail", seen.assertion[1]))
    if not seen.results:
        raise Mismatch(Failure("result", "a packet", f"nothing for {_TIMEOUT} cycles"))
    return seen.results[0].data


def _sizes(k: int, e: int, n: int) -> dict[str, int]:
    mode = _MODES.index(construction.rate_matching_mode(k, e, n))
    return {"k": k, "e": e, "log_n": n.bit_length() - 1, "mode": mode}


# Code construction. A part is one payload size.


@lru_cache(maxsize=1 << 12)
def _leaves(recipe: construction.Recipe) -> bytes:
    return leaves_packet.leaf_beats(construction.leaf_roles(*recipe))


@lru_cache(maxsize=1 << 14)
def _code(link: str, k: int, e: int) -> bytes:
    """Return what the bench has to give for a legal pair."""
    recipe = config.code_recipe(link, k, e)
    return _VERDICT.pack(**_sizes(k, e, recipe[2])).to_bytes(8, "little") + _leaves(recipe)


def _check_pairs(process: Process, link: str, a: int) -> None:
    """Every G from 0 up, so the illegal ones below and just above the legal ones too."""
    legal, refused = coded_range(link, a), packets.from_words([Status.BAD_HEADER])
    end, at = legal[-1] + 3, 0
    got = _response(process, LAYOUT.pack(link=LINKS.index(link), a=a, g=end))
    for g in range(end):
        segments = config.segment_count(link, a, g)
        due = (
            _code(link, config.info_bits(link, a, segments), g // segments)
            if g in legal
            else refused
        )
        if not got.startswith(due, at):
            raise Mismatch(_first_difference(due, got[at:][: len(due)], f"{link} A={a} G={g}"))
        at += len(due)


def _first_difference(due: bytes, got: bytes, code: str) -> Failure:
    (want, *blocks), (seen, *others) = (
        packets.to_words(one.ljust(len(due), b"\0")) for one in (due, got)
    )
    for name, value in _VERDICT.unpack(want).items():
        if value != _VERDICT.unpack(seen)[name]:
            return Failure(name, value, _VERDICT.unpack(seen)[name], code=code)
    roles = [
        [w >> j & 1 | w >> 31 + j & 2 for w in one for j in range(32)] for one in (blocks, others)
    ]
    leaf = next(leaf for leaf, pair in enumerate(zip(*roles, strict=True)) if pair[0] != pair[1])
    return Failure("roles", roles[0][leaf], roles[1][leaf], code=code, element=leaf)


# The addresses of rate recovery. A part is a span of E.


@cache
def _codes(link: str) -> dict[int, dict[tuple[int, str], int]]:
    """Return, by E, each N and mode that a legal pair has, with a K that gives them."""
    classes, found = class_map(link), dict[int, dict[tuple[int, str], int]]()
    for e in np.flatnonzero((classes.table >= 0).any(axis=0)).tolist():
        sizes = np.flatnonzero(classes.table[:, e] >= 0)
        lengths = classes.examples[classes.table[sizes, e], 2]
        # At one E and N the mode turns at most once as K grows, so the ends of K have both.
        ends = [(n, sizes[lengths == n][[0, -1]].tolist()) for n in np.unique(lengths).tolist()]
        found[e] = {(n, construction.rate_matching_mode(k, e, n)): k for n, ks in ends for k in ks}
    return found


def _span(link: str, part: int) -> list[int]:
    return [e for e in _codes(link) if e // _E_A_PART == part]


def _check_addresses(process: Process, link: str, part: int) -> None:
    """Each LLR has to go to a place from which only the bit that it carries is read."""
    interleaved, segments = link in config.CHANNEL_INTERLEAVED, 1 + (link == "ul")

    def beats(**fields: int) -> Indices:
        data = _response(process, _CASE.pack(link=LINKS.index(link), **fields))
        return np.frombuffer(data, "<u2").reshape(-1, timing.LANES).astype(np.int64)

    for e in _span(link, part):
        places = _written(beats(e=e), f"{link} E={e}")
        for (n, mode), k in _codes(link)[e].items():
            code = f"{link} N={n} E={e} {mode}"
            due = np.tile(construction.sent_positions(k, e, n, interleaved), segments)
            got = _read_into(beats(reads=1, **_sizes(k, e, n)), n, code)[places]
            if len(got) != len(due):
                raise Mismatch(Failure("LLRs", len(due), len(got), code=code))
            for llr in np.flatnonzero(due != got)[:1].tolist():
                raise Mismatch(
                    Failure("position", int(due[llr]), int(got[llr]), code=code, element=llr)
                )


def _written(runs: Indices, code: str) -> Indices:
    """Return the place that each LLR is given."""
    counts = runs >> 15 == 1
    banks = np.sort(np.where(counts, runs % timing.LANES, -1 - np.arange(timing.LANES)))
    for run in np.flatnonzero((np.diff(banks) == 0).any(axis=1))[:1].tolist():
        raise Mismatch(Failure("banks", "one LLR in each", "two in one", code=code, element=run))
    places: Indices = runs[counts] % MAX_N
    return places


def _read_into(reads: Indices, n: int, code: str) -> Indices:
    """Return, for each place, the bit whose sum it goes into, or -1."""
    first, position, count, opens, closes = reads.T[:5]
    used = np.arange(timing.LANES) < count[:, None]
    places, bits = (
        ((one[:, None] + np.arange(timing.LANES)) % MAX_N)[used] for one in (first, position)
    )
    moves = np.diff(position) != 0
    in_turn = np.array_equal(opens, [1, *moves]) and np.array_equal(closes, [*moves, 1])
    whole = np.array_equal(bits[np.repeat(opens, count) == 1], np.arange(n))
    if not (in_turn and whole and len(np.unique(places)) == len(places)):
        raise Mismatch(
            Failure("reads", "each bit in turn, and no place twice", "others", code=code)
        )
    found = np.full(MAX_N, -1)
    found[places] = bits
    return found


SWEEPS = (
    BlockSweep(
        "construction",
        "pairs",
        _BENCHES / "construction_bench.sv",
        lambda link: {a: len(coded_range(link, a)) for a in PAYLOAD_RANGE[link]},
        _check_pairs,
    ),
    BlockSweep(
        "rate recovery",
        "(N, E, mode)",
        _BENCHES / "addresses_bench.sv",
        lambda link: Counter(e // _E_A_PART for e, codes in _codes(link).items() for _ in codes),
        _check_addresses,
    ),
)
