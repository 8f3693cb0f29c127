"""The complete core, from TS 38.212 and docs/nr_core.md alone.

It takes frames that are neither scrambled nor blind. Only the leaves' roles are given to it.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from polar_model.code import PolarCode
from polar_model.reference import srlist
from polar_model.reference.comparison import Answer, Case
from polar_model.tables import SUBBLOCK_INTERLEAVER
from polar_model.util.arrays import Indices

_LINKS = "dl", "ul", "bch", "psbch", "sci2"
_ROLES, _RECOVERED = 16, 17  # The kinds of the two records that open a job.


def decode(cases: Sequence[Case]) -> list[Answer]:
    return [_decode_frame(case) for case in cases]


def _decode_frame(case: Case) -> Answer:
    request = int.from_bytes(case.packet, "little")
    a, g, link = request >> 32 & 0x7FF, request >> 43 & 0x7FFF, _LINKS[request >> 58 & 7]
    if request >> 95:
        raise ValueError("the reference takes no scrambled or blind frame")
    rnti = request >> 16 & 0xFFFF if link == "dl" else 0

    # Clauses 6.3.1.2.1 and 6.3.1.4.1.
    segments = 2 if link == "ul" and (a >= 1013 or (a >= 360 and g >= 1088)) else 1
    e = g // segments
    records, answers = list[Mapping[str, Any]](), []
    for job in range(segments):
        heard = np.maximum(case.llrs[job * e : (job + 1) * e], -127)
        if link in ("ul", "sci2"):
            heard = _deinterleave(heard)
        llrs = recover(heard, case.code.k, case.code.n)
        answers.append(answer := srlist.decode_code(case.code, llrs, rnti))
        records += _job_records(job, case.code, llrs, answer.records)

    # The filler bit leads (clause 5.2.1), and the downlink's padding trails (clause 7.3.1).
    filler = a % segments
    payload = np.concatenate([answer.payload for answer in answers])[filler : filler + a]
    told = next((answer for answer in answers if not answer.result["crc_ok"]), answers[-1])
    return Answer(records, {**told.result, "length": a}, payload)


def _deinterleave(heard: Indices) -> Indices:
    """Undo clause 5.4.1.3, which fills a triangle row by row and sends it column by column."""
    e, side = len(heard), 1
    while side * (side + 1) // 2 < e:
        side += 1
    cells = [(column, row) for row in range(side) for column in range(side - row)][:e]
    selected = np.zeros_like(heard)
    selected[sorted(range(e), key=cells.__getitem__)] = heard
    return selected


def recover(selected: Indices, k: int, n: int) -> Indices:
    """Undo clauses 5.4.1.2 and 5.4.1.1: return the decoder's N LLRs for E of the port's."""
    e, most = len(selected), srlist.DEFAULTS.llr_max
    punctured = e < n and 16 * k <= 7 * e
    sums = [0] * n
    for index, value in enumerate(selected.tolist()):
        sums[index + n - e if punctured else index % n] += value
    divisor = 4 if e < 4 * n else 8 if e < 16 * n else 16
    rounded = np.clip([round(Fraction(total, divisor)) for total in sums], -most, most)
    if not punctured:
        rounded[e:] = most
    block, llrs = n // 32, np.zeros(n, np.int64)
    for index in range(n):
        llrs[SUBBLOCK_INTERLEAVER[index // block] * block + index % block] = rounded[index]
    return llrs


def _job_records(
    job: int, code: PolarCode, llrs: Indices, nodes: Sequence[Mapping[str, Any]]
) -> list[Mapping[str, Any]]:
    """Return the records of the roles, the recovered LLRs and the nodes. Unused fields are 0."""
    common = {"job": job, "roles": [0], "recovered": [0]}
    opening = {name: np.zeros_like(value) for name, value in nodes[0].items()} | common
    opening |= {"depth": code.n.bit_length() - 1}
    return [
        {**opening, "kind": _ROLES, "roles": [*code.settled]},
        {**opening, "kind": _RECOVERED, "recovered": llrs},
        *({**node, **common} for node in nodes),
    ]
