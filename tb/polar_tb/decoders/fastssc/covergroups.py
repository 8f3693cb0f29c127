"""Functional coverage of the Fast-SSC decoder's instructions, sampled from the trace."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from polar_model.fastssc import operations as ops
from polar_model.fastssc import packet
from polar_model.fastssc.model import FastSsc
from polar_model.fastssc.operations import SEARCHES, Op
from polar_model.fastssc.program import ml_leaves
from polar_model.protocol.packets import Refused, Status
from polar_tb.coverage.common import COMMON
from polar_tb.coverage.covergroup import CoverGroup, CoverPoint
from polar_tb.coverage.fields import own_fields
from polar_tb.coverage.observed import ObservedFrame
from polar_tb.decoders.fastssc.fields import FIELDS
from polar_tb.decoders.fastssc.sequences import legal_operations

_WITH_LLRS = [op.label for op in Op if op not in ops.COMBINES]
_ENDINGS = {
    Status.BAD_NODE: "an illegal instruction",
    Status.BAD_ORDER: "an instruction out of place",
    Status.BAD_COUNT: "too few instructions",
    Status.TOO_LONG: "an overrun",
}


def _operations(model: FastSsc, seen: ObservedFrame) -> Iterator[str]:
    return (f"{Op(op).label} size={size}" for op, size in seen.trace[["op", "size"]].tolist())


def _words(seen: ObservedFrame) -> list[int]:
    try:
        return list(packet.unpack(seen.config)[2].tolist())
    except Refused:
        return []


def _ml(model: FastSsc, seen: ObservedFrame) -> Iterator[str]:
    ran = _words(seen)[: len(seen.trace)]
    return (ml_leaves(word) for word in ran if word & ops.OP_MASK in (Op.ML, Op.Rate0_ML))


def _where(seen: ObservedFrame, hit: np.ndarray | np.bool_) -> list[str]:
    return [Op(op).label for op in seen.trace["op"][hit].tolist() if op not in ops.COMBINES]


def _zero(model: FastSsc, seen: ObservedFrame) -> list[str]:
    return _where(seen, seen.trace["llr"][:, 0, 0] == 0)


def _saturated(model: FastSsc, seen: ObservedFrame) -> list[str]:
    return _where(seen, (np.abs(seen.trace["llr"]) == model.arithmetic.llr_max).any(axis=(1, 2)))


def _search(model: FastSsc, seen: ObservedFrame) -> Iterator[str]:
    for record in seen.trace[np.isin(seen.trace["op"], SEARCHES)]:
        llr = record["llr"][0, : record["size"] // 2]
        tied = (np.abs(llr) == np.abs(llr).min()).sum() > 1
        outcome = ("flips one", "flips the first of a tie")[int(tied)]
        yield f"{len(llr)} values, {outcome if (llr < 0).sum() % 2 else 'even'}"


def _legal_searches(model: FastSsc) -> Iterator[str]:
    outcomes = "even", "flips one", "flips the first of a tie"
    return (f"{1 << stage} values, {end}" for stage, end in product(range(2, 10), outcomes))


def _stopped(model: FastSsc, seen: ObservedFrame) -> Iterator[str]:
    if len(seen.trace) and (status := Status(seen.verdict["status"])):
        yield _ENDINGS[status]
        if status == Status.BAD_ORDER:
            yield f"{Op(_words(seen)[len(seen.trace)] & ops.OP_MASK).label} out of place"


def _legal_operations(model: FastSsc) -> list[str]:
    return [f"{op.label} size={1 << stage}" for op, stage in legal_operations(model.pe)]


_STOPS = [*_ENDINGS.values(), *(f"{op.label} out of place" for op in Op)]
GROUPS = (
    *COMMON,
    own_fields(*FIELDS),
    CoverGroup("operation", CoverPoint(_operations, _legal_operations)),
    # FFFI is a repetition node.
    CoverGroup("ml", CoverPoint(_ml, set(map("".join, product("FIP", repeat=4))) - {"FFFI"})),
    CoverGroup("spc", CoverPoint(_search, _legal_searches)),
    CoverGroup("zero llr", CoverPoint(_zero, _WITH_LLRS)),
    CoverGroup("saturated llr", CoverPoint(_saturated, _WITH_LLRS)),
    CoverGroup("stopped by", CoverPoint(_stopped, _STOPS)),
)
