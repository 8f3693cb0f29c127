"""The two decoders of a TA-SCL decoder, their records, and the cycles that each takes."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from polar_model.code import INFO, PolarCode
from polar_model.decoding.decoder import Decoded, Trace, choose
from polar_model.protocol import leaves_packet, packets
from polar_model.sr_core import timing, trace
from polar_model.sr_core.model import SrCore, code_rows
from polar_model.sr_core.tree import History
from polar_model.tascl import fast, special
from polar_model.tascl.special import CANDIDATES, SUB_LEAVES
from polar_model.util.arrays import Bits, Indices, Reals

TRACE_FIELDS = (
    ("attempt", "u1"),
    ("candidate_metric", "<u2", (CANDIDATES,)),
    ("candidate_leaves", "<u2", (CANDIDATES,)),
    ("queued", "u1"),
    ("served", "<u2"),
)


@dataclass(frozen=True)
class Run:
    """One decoder's work on one frame. Cycles count from its start."""

    decoded: Decoded
    records: Trace
    cycles: Indices
    path_metrics: int
    partial_sums: int


@dataclass(frozen=True)
class Stages:
    """D_s has one bit more for an LLR than the channel and D_l, as in section V-A."""

    fast_list: int
    strong: SrCore

    @property
    def trace_type(self) -> np.dtype[Any]:
        return trace.record_type(self.strong.list_size, self.strong.n_max, *TRACE_FIELDS)

    def fast_period(self, code: PolarCode) -> int:
        """Return C_s: from one start to the next."""
        return int(special.record_cycles(special.program(code, self.fast_list))[-1]) + 1

    def strong_period(self, code: PolarCode) -> int:
        """Return C_l: the core's cycles, one to take the frame and one to fetch its first node."""
        return _schedule(self.strong, code).total + 2

    def fast_list_of(self, code: PolarCode, llr: Reals) -> tuple[Bits, Reals]:
        """Return the information bits and the metric of each slot of D_s."""
        leaves_packet.check_length(code, self.strong.n_max)
        code.check_llrs(llr)
        return self._walk(code, llr, History.blank(0, 0, 0), np.zeros((0, 0, 0), np.int64))

    def decode_fast(self, code: PolarCode, llr: Reals, rnti: int = 0) -> Decoded:
        return choose(*self.fast_list_of(code, llr), code.check, rnti)

    def run_fast(self, header: packets.Header, code: PolarCode, llr: Reals) -> Run:
        rows, slots = special.program(code, self.fast_list), self.fast_list
        history = History.blank(len(rows), slots, code.n)
        traced = np.zeros((len(rows), 2, CANDIDATES), np.int64)
        traced[:, 0] = fast.NONE
        decoded = choose(*self._walk(code, llr, history, traced), code.check, header.rnti)

        records, ends = np.zeros(len(rows), self.trace_type), special.ends_sub_code(rows)
        position = rows[:, special.POSITION]
        records["frame"], records["position"] = header.frame, position
        records["size"], records["kind"] = 1 << rows[:, special.STAGE], rows[:, special.KIND]
        entering = np.vstack([np.arange(slots) == 0, history.alive[ends]])
        records["entered"][:, :slots] = entering[position // SUB_LEAVES]
        trace.fill_paths(records, history)
        records["candidate_metric"], records["candidate_leaves"] = traced[:, 0], traced[:, 1]
        paths = history.alive[ends].sum(axis=1, dtype=np.int64)
        sums = SUB_LEAVES + (np.arange(len(paths)) + 1) * SUB_LEAVES % code.n
        metrics = int(paths.sum() + (traced[:, 0] != fast.NONE).sum())
        return Run(decoded, records, special.record_cycles(rows), metrics, int(paths @ sums))

    def run_strong(self, header: packets.Header, code: PolarCode, llr: Reals) -> Run:
        core = self.strong
        rows = code_rows(code, core.s_max, core.limits)
        history = History.blank(len(rows), core.list_size, code.n)
        decoded = choose(*core.walk(llr, rows, history), code.check, header.rnti)
        records = trace.records(self.trace_type, header.frame, rows, history)
        records["attempt"] = 1
        cycles = np.array(_schedule(core, code).records) + 1
        return Run(decoded, records, cycles, *trace.counts(records, code.n))

    def _walk(
        self, code: PolarCode, llr: Reals, history: History, traced: Indices
    ) -> tuple[Bits, Reals]:
        rules, rows = self.strong.arithmetic, special.program(code, self.fast_list)
        limits = 2 * rules.llr_max + 1, rules.pm_max
        channel = rules.quantise(np.asarray(llr, np.float64))
        u, metrics = fast.walk(channel, code.roles, rows, self.fast_list, *limits, history, traced)
        return u[:, code.roles == INFO], metrics


@lru_cache(maxsize=256)
def _schedule(core: SrCore, code: PolarCode) -> timing.Timing:
    return core.timing(code)
