"""Functional coverage of both decoders and of the buffers, sampled from packets and trace."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np

from polar_model import leaves_packet, ports
from polar_model.decoder import Trace
from polar_model.tascl.markov import Chain
from polar_model.tascl.model import TaScl
from polar_model.tascl.special import SUB_LEAVES, Special
from polar_model.tascl.timeline import OPTION
from polar_tb.coverage import COMMON, Group, Seen
from polar_tb.srlist.coverage import ARITHMETIC, sample_nodes
from polar_tb.srlist.generated import generated_labels
from polar_tb.tascl.scenarios import SPEED_GAINS, special_shapes, transitions


def _of_the_strong(group: Group) -> Group:
    def sample(model: TaScl, seen: Seen) -> Iterable[str]:
        assert group.sample
        return group.sample(model, replace(seen, trace=seen.trace[seen.trace["attempt"] == 1]))

    return Group(group.name, group.legal, sample)


def _fast(seen: Seen) -> Trace:
    return seen.trace.compress(seen.trace["attempt"] == 0)


def _special(model: TaScl, seen: Seen) -> list[str]:
    return [f"{Special(kind).name} size={size}" for kind, size in _fast(seen)[["kind", "size"]]]


_COUNTS = "1 node", "2 nodes", "3 nodes", "more nodes"
_FAST_EVENTS = "saturated llr", "saturated metric", "tied metrics"


def _sub_codes(model: TaScl, seen: Seen) -> Iterator[str]:
    fast = _fast(seen)
    for count in np.bincount(fast["position"] // SUB_LEAVES):
        yield _COUNTS[min(count, len(_COUNTS)) - 1]
    both = fast[fast["alive"].sum(axis=1) == 2]
    yield from (f"parents {first} and {second}" for first, second in both["parent"][:, :2])
    happened = (
        (fast["llr"] == -2 * model.arithmetic.llr_max - 1).any(),
        (fast["candidate_metric"] == model.arithmetic.pm_max).any(),
        (both["path_metric"][:, 0] == both["path_metric"][:, 1]).any(),
    )
    yield from (name for name, hit in zip(_FAST_EVENTS, happened, strict=True) if hit)


def _legal_sub_codes(model: TaScl) -> list[str]:
    parents = [f"parents {first} and {second}" for first, second in product((0, 1), repeat=2)]
    return [*_COUNTS, *parents, *_FAST_EVENTS]


_OUTCOMES = "D_s holds", "D_l holds", "both fail", "overflow", "D_s holds on another word than D_l"


def _outcomes(model: TaScl, seen: Seen) -> Iterator[str]:
    verdict, payload = ports.unpack_result(seen.result)
    if verdict["attempt"] or verdict["overflow"]:
        yield (
            "overflow" if verdict["overflow"] else "D_l holds" if verdict["crc_ok"] else "both fail"
        )
    elif verdict["crc_ok"]:
        yield "D_s holds"
        if seen.nr and seen.nr.n <= 64:
            llr = ports.unpack_llrs(seen.llrs, seen.nr.n)
            rnti = ports.HEADER.unpack(ports.to_words(seen.config)[0])["rnti"]
            if (model.stages.strong.decode(seen.nr.code, llr, rnti).payload != payload).any():
                yield _OUTCOMES[-1]
    if verdict["overflow"] and seen.previous and seen.previous.verdict["overflow"]:
        yield "overflow twice in a row"


def _timing(seen: Seen) -> dict[str, int]:
    return OPTION.unpack(ports.to_words(seen.config)[1])


def _latencies(model: TaScl, seen: Seen) -> Iterator[str]:
    if len(seen.trace):
        asked = _timing(seen)["latency"]
        yield "none asked" if not asked else "kept" if seen.cycles == asked else "exceeded"


def _markov_bin(beta: Fraction, state: int, fails: bool) -> str:
    return f"beta={beta} X={Fraction(state, beta.denominator)} {'fails' if fails else 'holds'}"


def _legal_markov(model: TaScl) -> list[str]:
    return [
        _markov_bin(beta, *transition)
        for beta in SPEED_GAINS
        for transition in transitions(Chain(beta, model.zeta))
    ]


def _markov(model: TaScl, seen: Seen) -> Iterator[str]:
    """The state is what the frame before left in the buffer, if this came one interval later."""
    before = seen.previous
    if not (
        before and len(before.trace) and len(seen.trace) and before.config[8:] == seen.config[8:]
    ):
        return
    period = model.stages.strong_period(leaves_packet.unpack(seen.config, model.n_max, 1)[2])
    interval = _timing(seen)["interval"]
    if interval and (beta := Fraction(period, interval)) in SPEED_GAINS:
        work = _backlog(before, period) + period * before.verdict["attempt"]
        state = Fraction(work * beta.denominator, interval)
        if state.denominator == 1 and _backlog(seen, period) == max(work - interval, 0):
            yield _markov_bin(
                beta, int(state), bool(seen.verdict["attempt"] | seen.verdict["overflow"])
            )


def _backlog(seen: Seen, period: int) -> int:
    """Return the cycles of work that D_l had left at the verdict of D_s."""
    last = _fast(seen)[-1]
    return max(int(last["queued"]) * period - int(last["served"]) - 1, 0)


GROUPS = (
    *COMMON,
    Group("special node", lambda _: [f"{k.name} size={n}" for k, n in special_shapes()], _special),
    Group("sub-code", _legal_sub_codes, _sub_codes),
    _of_the_strong(
        Group("node", lambda model: generated_labels(model.stages.strong), sample_nodes)
    ),
    *map(_of_the_strong, ARITHMETIC),
    Group("outcome", lambda _: [*_OUTCOMES, "overflow twice in a row"], _outcomes),
    Group("latency", lambda _: ["kept", "exceeded", "none asked"], _latencies),
    Group("markov", _legal_markov, _markov),
)
