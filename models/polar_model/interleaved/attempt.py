"""A frame in the decoder, and one attempt to decode it on one graph."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from polar_model.code import PolarCode
from polar_model.decoding.decoder import Decoded, Trace, choose
from polar_model.interleaved import graphs, schedule
from polar_model.interleaved.graphs import Graph
from polar_model.interleaved.options import Options
from polar_model.protocol.packets import Status
from polar_model.sr_core import trace
from polar_model.sr_core.model import SrCore, code_rows
from polar_model.sr_core.tree import History
from polar_model.util.arrays import Indices, Reals

TRACE_FIELDS = (
    ("attempt", "u1"),
    ("context", "u1"),
    ("partner", "u1"),
    ("activity", "u1", (schedule.TRACED_CYCLES,)),
)


@dataclass(eq=False)
class Frame:
    """A refused frame has only its id and its status."""

    id: int
    status: Status = Status.OK
    code: PolarCode | None = None
    llr: Reals = field(default_factory=lambda: np.zeros(0))
    rnti: int = 0
    options: Options = field(default_factory=Options)
    attempts: list["Attempt"] = field(default_factory=list)  # Those that have started.
    judged: int = 0
    config_free: int = 0


class Attempt:
    """The schedule comes first, since under S2 it decides how often each node forks."""

    def __init__(self, core: SrCore, least: Indices, frame: Frame, context: int, start: int):
        self.core, self.frame, self.context, self.start = core, frame, context, start
        self.number, options, code = len(frame.attempts), frame.options, frame.code
        n = code.n if code else 32
        self.graph = (graphs.original(n), *options.graphs)[self.number]
        self.rows = _rows(core, code, self.graph)
        self.plan = schedule.Plan.of(self.rows, n, least, options.s1, options.s2)
        self._records: Trace | None = None

    def decode(self, dtype: np.dtype[Any] | None) -> Decoded:
        """Decode the finished attempt, and keep its records if they are given a type."""
        code = self.frame.code
        assert code
        info, metrics = self._walk(dtype)
        if self.number:
            info = graphs.restored(info, code, self.graph)
        return choose(info, metrics, code.check, self.frame.rnti)

    def records(self, dtype: np.dtype[Any]) -> tuple[Trace, Indices]:
        """Return the record and the cycle of each node that has committed."""
        if self._records is None and self.plan.committed:
            self._walk(dtype)
        records = np.zeros(0, dtype) if self._records is None else self._records
        return records, self.plan.notes[: len(records), schedule.COMMITTED] + 1

    def _walk(self, dtype: np.dtype[Any] | None) -> Any:
        frame, count, n = self.frame, self.plan.committed, len(self.frame.llr)
        rows, notes = self.rows[:count].copy(), self.plan.notes[:count]
        rows[:, -1] = notes[:, schedule.FORKS]
        rows.flags.writeable = False  # Like every other program, so that `walk` is compiled once.
        history = History.blank(count * (dtype is not None), self.core.list_size, n)
        final = self.core.walk(frame.llr[graphs.leaf_order(self.graph, n)], rows, history)
        if dtype is not None:
            self._records = records = trace.records(dtype, frame.id, rows, history)
            records["attempt"], records["context"] = self.number, self.context
            records["partner"] = notes[:, schedule.PARTNER]
            records["activity"] = self.plan.activity[:count]
        return final


@lru_cache(maxsize=64)
def _rows(core: SrCore, code: PolarCode | None, graph: Graph) -> Indices:
    if not code:
        return schedule.NO_ROWS
    return code_rows(graphs.permuted(code, graph), core.s_max, core.limits)
