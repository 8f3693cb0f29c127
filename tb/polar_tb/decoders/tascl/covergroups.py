"""Functional coverage of both decoders and of the buffers, sampled from packets and trace."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product, starmap

import numpy as np

from polar_model.decoding.decoder import INPUT_LAG, Trace
from polar_model.protocol import leaves_packet, packets
from polar_model.tascl.markov import Chain
from polar_model.tascl.model import TaScl
from polar_model.tascl.special import SUB_LEAVES, Special
from polar_model.tascl.timeline import OPTION
from polar_tb.coverage.common import COMMON
from polar_tb.coverage.covergroup import CoverGroup, CoverPoint
from polar_tb.coverage.fields import METRIC, own_fields
from polar_tb.coverage.observed import ObservedFrame
from polar_tb.decoders.tascl.fields import FIELDS
from polar_tb.decoders.tascl.sequences import SPEED_GAINS, special_shapes, transitions
from polar_tb.sr_core.covergroups import ARITHMETIC_POINTS, sample_nodes
from polar_tb.sr_core.generated import generated_labels


def _of_the_strong(name: str, point: CoverPoint[str]) -> CoverGroup:
    def sample(model: TaScl, seen: ObservedFrame) -> Iterable[str]:
        return point.sample(model, replace(seen, trace=seen.trace[seen.trace["attempt"] == 1]))

    return CoverGroup(name, replace(point, sample=sample))


def _fast(seen: ObservedFrame) -> Trace:
    return seen.trace.compress(seen.trace["attempt"] == 0)


def _special(model: TaScl, seen: ObservedFrame) -> list[str]:
    return [f"{Special(kind).name} size={size}" for kind, size in _fast(seen)[["kind", "size"]]]


_COUNTS = "1 node", "2 nodes", "3 nodes", "more nodes"
_FAST_EVENTS = "saturated llr", "saturated metric", "tied metrics"


def _sub_codes(model: TaScl, seen: ObservedFrame) -> Iterator[str]:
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


def _outcomes(model: TaScl, seen: ObservedFrame) -> Iterator[str]:
    verdict, payload = packets.unpack_result(seen.result)
    if verdict["attempt"] or verdict["overflow"]:
        held = "D_l holds" if verdict["crc_ok"] else "both fail"
        yield "overflow" if verdict["overflow"] else held
    elif verdict["crc_ok"]:
        yield "D_s holds"
        if seen.nr and seen.nr.n <= 64:
            llr = packets.unpack_llrs(seen.llrs, seen.nr.n)
            rnti = packets.HEADER.unpack(packets.to_words(seen.config)[0])["rnti"]
            if (model.stages.strong.decode(seen.nr.code, llr, rnti).payload != payload).any():
                yield _OUTCOMES[-1]
    if verdict["overflow"] and seen.previous and seen.previous.verdict["overflow"]:
        yield "overflow twice in a row"


def _timing(seen: ObservedFrame) -> dict[str, int]:
    return OPTION.unpack(packets.to_words(seen.config)[1])


def _latencies(model: TaScl, seen: ObservedFrame) -> Iterator[str]:
    if len(seen.trace):
        wanted, took = _timing(seen)["latency"], seen.cycles - INPUT_LAG
        yield "none asked" if not wanted else "kept" if took == wanted else "exceeded"


def _markov_bin(beta: Fraction, state: int, fails: bool) -> str:
    return f"beta={beta} X={Fraction(state, beta.denominator)} {'fails' if fails else 'holds'}"


def _legal_markov(model: TaScl) -> list[str]:
    chains = (Chain(beta, model.zeta) for beta in SPEED_GAINS)
    return [_markov_bin(chain.beta, *one) for chain in chains for one in transitions(chain)]


def _markov(model: TaScl, seen: ObservedFrame) -> Iterator[str]:
    """The state is what the frame before left in the buffer, if this came one interval later."""
    before = seen.previous
    same_code = before and before.config[8:] == seen.config[8:]
    if not (before and same_code and len(before.trace) and len(seen.trace)):
        return
    period = model.stages.strong_period(leaves_packet.unpack(seen.config, model.n_max, 1)[2])
    interval = _timing(seen)["interval"]
    if interval and (beta := Fraction(period, interval)) in SPEED_GAINS:
        work = _backlog(before, period) + period * before.verdict["attempt"]
        state = Fraction(work * beta.denominator, interval)
        if state.denominator == 1 and _backlog(seen, period) == max(work - interval, 0):
            fails = bool(seen.verdict["attempt"] | seen.verdict["overflow"])
            yield _markov_bin(beta, int(state), fails)


def _backlog(seen: ObservedFrame, period: int) -> int:
    """Return the cycles of work that D_l had left at the verdict of D_s."""
    last = _fast(seen)[-1]
    return max(int(last["queued"]) * period - int(last["served"]) - 1, 0)


_SPECIAL_NODES = [f"{kind.name} size={size}" for kind, size in special_shapes()]
_NODES = CoverPoint(sample_nodes, lambda model: generated_labels(model.stages.strong))
GROUPS = (
    *COMMON,
    own_fields(*FIELDS, METRIC),
    CoverGroup("special node", CoverPoint(_special, _SPECIAL_NODES)),
    CoverGroup("sub-code", CoverPoint(_sub_codes, _legal_sub_codes)),
    _of_the_strong("node", _NODES),
    *starmap(_of_the_strong, ARITHMETIC_POINTS.items()),
    CoverGroup("outcome", CoverPoint(_outcomes, [*_OUTCOMES, "overflow twice in a row"])),
    CoverGroup("latency", CoverPoint(_latencies, ["kept", "exceeded", "none asked"])),
    CoverGroup("markov", CoverPoint(_markov, _legal_markov)),
)
