"""The two-staged adaptive decoder D5, for frames that never meet in its buffers.

Equations and tables are those of Xia, Fan and Tsui, "High Throughput Polar Decoding Using
Two-Staged Adaptive Successive Cancellation List Decoding", 2019. The rest is from docs/tascl.md,
docs/arithmetic.md and docs/ports.md.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from polar_model.code import INFO, PC_PERIOD
from polar_model.reference import srlist
from polar_model.reference.comparison import Answer, Case
from polar_model.util.arrays import Indices

STRONG = srlist.Settings(list_size=8, fork_limits=(2, 3, 3), llr_bits=6, metric_bits=8)
LS, CHANNEL_MAX, LLR_MAX, PM_MAX = 2, 31, 63, 255
SUB_CODE, NODES_A_SORT, CANDIDATES = 16, 3, 16
NO_METRIC = 0xFFFF  # What the trace shows in place of a missing candidate's metric.

RATE0, REP, RATE1, SPC, SPC2, CHECK, REP2 = range(7)  # As the trace numbers them.
# Table III, in the order of matching. Leaves are Frozen, Information, Parity check and Shortened.
_PATTERNS = {
    RATE0: "[FS]+",
    REP: "F+I",
    RATE1: "[IS]+",
    SPC: "F[IS]+",
    REP2: "F+II",
    SPC2: "FF[IS]+",
    CHECK: "P",
}


class _Path(NamedTuple):
    metric: int
    slot: int  # The one in which it entered the present sub-code.
    u: Indices  # Its N leaves; those to come are 0.


def decode(cases: Sequence[Case]) -> list[Answer]:
    """Decode each frame with D_s, and again with D_l if no path passes the CRC (section III-A)."""
    return [_decode(case) for case in cases]


def _decode(case: Case) -> Answer:
    fast = _fast_decoder(case)
    if fast.result["crc_ok"]:
        return fast
    strong = srlist.decode_code(case.code, case.llrs, case.rnti, STRONG)
    added = {"attempt": 1, "candidate_metric": [], "candidate_leaves": [], "queued": 0, "served": 0}
    records = [*fast.records, *({**record, **added} for record in strong.records)]
    return Answer(records, {**strong.result, "attempt": 1}, strong.payload)


def _fast_decoder(case: Case) -> Answer:
    """Run the low-latency list decoder of section IV-C, and choose among its paths."""
    code, channel = case.code, np.clip(case.llrs, -CHANNEL_MAX, CHANNEL_MAX)
    roles = "".join("FIPS"[role] for role in code.settled)
    paths, records = [_Path(0, 0, np.zeros(code.n, np.int64))], []
    for start in range(0, code.n, SUB_CODE):
        paths, written = _sub_code(paths, channel, roles, start)
        records += written
    messages = np.array([path.u[code.roles == INFO] for path in paths], np.uint8)
    payloads, holds = code.check.detach(messages, case.rnti)
    best = min(range(len(paths)), key=lambda slot: (not holds[slot], paths[slot].metric))
    result = {
        "length": code.payload_bits,
        "crc_ok": int(holds[best]),
        "path": best,
        "passing": int(holds.sum()),
        "path_metric": paths[best].metric,
    }
    zeros = dict.fromkeys(("status", "attempt", "overflow"), 0)
    return Answer(records, result | zeros, payloads[best])


def _sub_code(
    paths: list[_Path], channel: Indices, roles: str, start: int
) -> tuple[list[_Path], list[dict[str, Any]]]:
    """Decode the 16 leaves from `start`. Return the survivors, and a record for each node."""
    here = slice(start, start + SUB_CODE)
    inputs = [_descend(channel, path.u, start, SUB_CODE) for path in paths]
    nodes = [*_cut(roles, start, SUB_CODE)]
    sorts = len(nodes) > 1 or nodes[0][2] not in (RATE0, RATE1)  # Eq. (19).
    candidates = {slot: path._replace(slot=slot) for slot, path in enumerate(paths)}
    records = []
    for count, (position, size, kind) in enumerate(nodes, 1):
        before, candidates = candidates, {}
        for k, path in before.items():
            llr = _descend(inputs[path.slot], path.u[here], position - start, size)
            words = _words(kind, llr, roles, position, path.u)
            for rank, (cost, beta) in enumerate(words if sorts else words[:1]):
                u = path.u.copy()
                u[position : position + size] = _encode(beta)
                candidates[2 * k + rank] = _Path(min(path.metric + cost, PM_MAX), path.slot, u)
        records.append(_node_record(position, size, kind, inputs, candidates, here))
        if sorts and (count % NODES_A_SORT == 0 or count == len(nodes)):
            candidates = dict(enumerate(_sort(candidates)))
    floor = min(path.metric for path in candidates.values())
    paths = [path._replace(metric=path.metric - floor) for path in candidates.values()]
    records[-1] |= {
        "floor_metric": floor,
        "alive": [1] * len(paths),
        "path_metric": [path.metric for path in paths],
        "parent": [path.slot for path in paths],
        "partial_sums": [_encode(path.u[here]) for path in paths],
        "stored_partial_sums": [_waiting(path.u, here.stop) for path in paths],
    }
    return paths, records


def _cut(roles: str, position: int, size: int) -> Iterator[tuple[int, int, int]]:
    """Yield the position, size and kind of the largest special nodes within a node."""
    for kind, pattern in _PATTERNS.items():
        if re.fullmatch(pattern, roles[position : position + size]):
            yield position, size, kind
            return
    yield from _cut(roles, position, size // 2)
    yield from _cut(roles, position + size // 2, size // 2)


def _descend(llr: Indices, u: Indices, position: int, size: int) -> Indices:
    """Return a node's input from that of an ancestor with the leaves `u`, by eqs. (2) to (4)."""
    while (half := len(llr) // 2) >= size:
        a, b = llr[:half], llr[half:]
        if position & half:
            llr = np.clip((1 - 2 * _encode(u[:half])) * a + b, -LLR_MAX, LLR_MAX)
            u = u[half:]
        else:
            llr = np.sign(a * b) * np.minimum(abs(a), abs(b))
    return llr


def _words(
    kind: int, llr: Indices, roles: str, position: int, u: Indices
) -> list[tuple[int, Indices]]:
    """Return a node's best word, and its second-best if there is one, each after its cost."""
    sent = np.array([role != "S" for role in roles[position : position + len(llr)]])
    llr = llr * sent  # A shortened bit is 0 and costs nothing.
    best, changes = np.zeros_like(llr), []
    if kind == CHECK:  # TS 38.212 clause 5.3.1.2.
        earlier = range(position % PC_PERIOD, position, PC_PERIOD)
        best[0] = sum(u[leaf] for leaf in earlier if roles[leaf] == "I") % 2
    elif kind != RATE0:
        groups = 2 if kind in (REP2, SPC2) else 1  # The even and the odd bits are codes apart.
        for group in range(groups):
            bits = np.array([i for i in range(group, len(llr), groups) if sent[i]], np.int64)
            weakest = bits[np.argsort(abs(llr[bits]), kind="stable")]
            if kind in (REP, REP2):
                best[bits] = llr[bits].sum() < 0
                changes.append(bits)
                continue
            best[bits] = llr[bits] < 0
            if kind != RATE1:
                best[weakest[:1]] ^= best[bits].sum() % 2
            if len(weakest) >= (flips := 1 if kind == RATE1 else 2):
                changes.append(weakest[:flips])
    words = [best] + [best.copy() for _ in changes]
    for word, change in zip(words[1:], changes, strict=True):
        word[change] ^= 1
    priced = [(int(abs(llr)[word != (llr < 0)].sum()), word) for word in words]  # Eq. (5).
    return priced[:1] + sorted(priced[1:], key=lambda pair: pair[0])[:1]


def _sort(candidates: dict[int, _Path]) -> list[_Path]:
    """Return the best paths by slot, from two sorted halves (docs/arithmetic.md, "Ties")."""
    ranked = sorted(candidates, key=lambda k: (candidates[k].metric, k))
    first = [candidates[k] for k in ranked if k < CANDIDATES // 2]
    second = [candidates[k] for k in ranked if k >= CANDIDATES // 2]
    rivals = [first[slot : slot + 1] + second[LS - 1 - slot : LS - slot] for slot in range(LS)]
    return [min(pair, key=lambda path: path.metric) for pair in rivals if pair]


def _node_record(
    position: int,
    size: int,
    kind: int,
    inputs: list[Indices],
    candidates: dict[int, _Path],
    here: slice,
) -> dict[str, Any]:
    """Return a node's record, with zeros for what only the last of a sub-code shows."""
    metrics, leaves = [NO_METRIC] * CANDIDATES, [0] * CANDIDATES
    for k, path in candidates.items():
        metrics[k], leaves[k] = path.metric, int(path.u[here] @ (1 << np.arange(SUB_CODE)))
    return {
        "position": position,
        "size": size,
        "kind": kind,
        "entered": [1] * len(inputs),
        "llr": inputs,
        "candidate_metric": metrics,
        "candidate_leaves": leaves,
        **dict.fromkeys(("depth", "reps", "forks", "floor_metric"), 0),
        **dict.fromkeys(("attempt", "queued", "served"), 0),
        **dict.fromkeys(("alive", "path_metric", "parent"), ()),
        **dict.fromkeys(("partial_sums", "stored_partial_sums"), ((),)),
    }


def _waiting(u: Indices, decided: int) -> Indices:
    """Return the partial sums of the left siblings that wait, one of s leaves in [s, 2s)."""
    memory = np.zeros_like(u)
    for size in (1 << stage for stage in range(len(u).bit_length() - 1)):
        if decided & size:
            end = decided - decided % size
            memory[size : 2 * size] = _encode(u[end - size : end])
    return memory


def _encode(u: Indices) -> Indices:
    """Return eq. (4), which is its own inverse, one Kronecker factor at a time."""
    x = u.copy()
    for stage in range(len(u).bit_length() - 1):
        pairs = x.reshape(-1, 2, 1 << stage)
        pairs[:, 0] ^= pairs[:, 1]
    return x
