"""The trace records of a job: its leaves' roles, its recovered LLRs, and its nodes."""

from typing import Any

import numpy as np

from polar_model.code import MAX_N, PolarCode
from polar_model.decoding.decoder import Trace
from polar_model.sr_core import trace
from polar_model.sr_core.tree import History
from polar_model.util.arrays import Indices, Reals

STAGES = {16: "leaf roles", 17: "recovered LLRs"}  # By `kind`. Their `depth` is log2(N).


def record_type(slots: int) -> np.dtype[Any]:
    more = ("job", "u1"), ("roles", "u1", (MAX_N,)), ("recovered", "i1", (MAX_N,))
    return trace.record_type(slots, MAX_N, *more)


def records(
    frame: int, job: int, code: PolarCode, llr: Reals, rows: Indices, history: History
) -> Trace:
    found = np.zeros(len(STAGES) + len(rows), record_type(history.alive.shape[1]))
    stages = found[: len(STAGES)]
    stages["kind"], stages["depth"] = [*STAGES], code.n.bit_length() - 1
    stages["roles"][0, : code.n] = np.frombuffer(code.settled, np.uint8)
    stages["recovered"][1, : code.n] = llr
    trace.fill(found[len(STAGES) :], rows, history)
    found["frame"], found["job"] = frame, job
    return found


def nodes(records: Trace) -> Trace:
    found: Trace = records[records["kind"] < min(STAGES)]
    return found


def describe(record: np.void) -> dict[str, int | str]:
    if not (stage := STAGES.get(int(record["kind"]))):
        return trace.describe(record)
    return {"position": 0, "size": 1 << min(int(record["depth"]), 16), "kind": stage}
