"""The list decoder as a whole: parameters, packets, trace and cycle count."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from polar_model.arithmetic import Arithmetic
from polar_model.code import PolarCode
from polar_model.decoding.decoder import INPUT_LAG, Decoded, Prediction, choose, choose_each
from polar_model.decoding.serial_timeline import SerialTimeline
from polar_model.errors import InputError
from polar_model.protocol import leaves_packet, packets
from polar_model.sr_core import fork_budgets, lanes, program, timing, trace
from polar_model.sr_core.nodes import ForkLimits, decompose
from polar_model.sr_core.tree import History, walk
from polar_model.util.arrays import Bits, Indices, Reals

_NO_HISTORY = History.blank(0, 0, 0)


def default_forks(list_size: int) -> ForkLimits:
    """Return the paper's T for R1, SPC and TYPE-III (section III-E)."""
    return (1, 1, 1) if list_size <= 2 else (1, 2, 2) if list_size <= 4 else (2, 3, 3)


@dataclass(frozen=True)
class SrCore:
    """`fork_limits` left out means the paper's for this list."""

    list_size: int = 8
    s_max: int = 4
    n_max: int = 1024
    fork_limits: ForkLimits | None = None
    arithmetic: Arithmetic = field(default_factory=lambda: Arithmetic.fixed(6, 7))
    max_nodes: int = 128  # Depth of the instruction FIFO.
    fast: bool = False  # Each node has its own fork budget, and its commit takes no cycle.

    input_lag = INPUT_LAG

    def __post_init__(self) -> None:
        if self.list_size < 1 or self.s_max not in (2, 4, 8) or min(self.limits) < 0:
            raise InputError(
                "need a list size from 1, |S|max of 2, 4 or 8 and no negative fork limit, "
                f"got {self.list_size}, {self.s_max} and {self.limits}"
            )

    @property
    def limits(self) -> ForkLimits:
        return self.fork_limits or default_forks(self.list_size)

    @property
    def statuses(self) -> list[packets.Status]:
        return [status for status in packets.Status if status <= packets.Status.LLR_LONG]

    @property
    def trace_type(self) -> np.dtype[Any]:
        return trace.record_type(self.list_size, self.n_max)

    def describe(self, record: np.void) -> dict[str, int | str]:
        return trace.describe(record)

    def timeline(self) -> SerialTimeline:
        return SerialTimeline(self, self.max_nodes, pops=True)

    def timing(self, code: PolarCode) -> timing.Timing:
        """Count without the cycles of the input registers and of the downlink's CRC."""
        return timing.schedule(self._rows(code), code.n, self.fast)

    def configure(self, code: PolarCode, frame: int = 0, rnti: int = 0) -> bytes:
        leaves_packet.check_length(code, self.n_max)
        beats = _node_beats(code, self.s_max, self._largest_budgets)
        if (count := len(beats) // packets.WORD_BYTES) > self.max_nodes:
            raise InputError(f"the code has {count} nodes; this build holds {self.max_nodes}")
        header = packets.Header(frame, code.n, code.k, code.check, rnti)
        return packets.from_words([header.pack()]) + beats

    def status(self, config: bytes, llrs: bytes) -> packets.Status:
        sizes = self.n_max, self.s_max, self.max_nodes, self.limits, self.fast
        return packets.status_of(lambda: program.unpack(config, *sizes)[0], llrs)

    def final_list(self, code: PolarCode, llr: Reals) -> tuple[Bits, Reals]:
        """Return the information bits and metric of every slot; a dead slot's metric is inf."""
        code.check_llrs(llr)
        return self.walk(llr, self._rows(code), _NO_HISTORY)

    def decode(self, code: PolarCode, llr: Reals, rnti: int = 0) -> Decoded:
        return choose(*self.final_list(code, llr), code.check, rnti)

    def decode_stream(self, code: PolarCode, llrs: Reals, rnti: int = 0) -> list[Decoded]:
        steps = "decode", "final_list", "walk"  # The lanes know nothing of a subclass's own.
        is_own = all(getattr(type(self), name) is getattr(SrCore, name) for name in steps)
        if len(llrs) < lanes.LANES or not is_own:
            return [self.decode(code, llr, rnti) for llr in llrs]
        sizes, rows = (self.list_size, self.s_max), np.asarray(llrs, np.float64)
        code.check_llrs(rows.T)
        lists = lanes.final_lists(rows, self._rows(code), *sizes, self.arithmetic)
        return [one for final in lists for one in choose_each(*final, code.check, rnti)]

    def predict(self, config: bytes, llrs: bytes) -> Prediction:
        self.arithmetic.check_ports()
        try:
            sizes = self.n_max, self.s_max, self.max_nodes
            header, rows = program.unpack(config, *sizes, self.limits, self.fast)
            llr = packets.unpack_llrs(llrs, header.n)
        except packets.Refused as refusal:
            result = packets.pack_refusal(packets.frame_id(config), refusal.status)
            return Prediction.empty(self.trace_type, result, cycles=1).later(self.input_lag)

        history = History.blank(len(rows), self.list_size, header.n)
        best = choose(*self.walk(llr, rows, history), header.check, header.rnti)
        records = trace.records(self.trace_type, header.frame, rows, history)
        cycles = timing.schedule(rows, header.n, self.fast)
        result, counts = best.packet(header.frame), trace.counts(records, header.n)
        total = cycles.total + header.check.interleaved  # That CRC takes a cycle of its own.
        due = Prediction(records, result, total, cycles.records, *counts, cycles.channel)
        return due.later(self.input_lag)

    def walk(self, llr: Reals, rows: Indices, history: History) -> tuple[Bits, Reals]:
        """Quantise `llr` and decode the nodes of `rows`, as `tree.walk` does."""
        rules = self.arithmetic
        channel = rules.quantise(np.asarray(llr, np.float64))
        return walk(channel, rows, self.list_size, self.s_max, rules.llr_max, rules.pm_max, history)

    def _rows(self, code: PolarCode) -> Indices:
        return code_rows(code, self.s_max, self.limits, self._largest_budgets)

    @property
    def _largest_budgets(self) -> ForkLimits | None:
        """A node may spend the cycle of its commit on a fork. L - 1 forks are already exact."""
        most = min(self.list_size - 1, program.MAX_BUDGET)
        r1, spc, type3 = (min(limit + 1, most) for limit in self.limits)
        return (r1, spc, type3) if self.fast else None


_nodes = lru_cache(maxsize=4)(decompose)


@lru_cache(maxsize=4)
def _budgets(code: PolarCode, s_max: int, most: ForkLimits | None) -> list[int | None]:
    nodes = _nodes(code, s_max)
    return fork_budgets.for_nodes(code, nodes, most) if most else [None] * len(nodes)


@lru_cache(maxsize=256)
def _node_beats(code: PolarCode, s_max: int, most: ForkLimits | None) -> bytes:
    nodes, budgets = _nodes(code, s_max), _budgets(code, s_max, most)
    return packets.from_words([*map(program.pack_node, nodes, budgets)])


@lru_cache(maxsize=256)
def code_rows(
    code: PolarCode, s_max: int, limits: ForkLimits, most: ForkLimits | None = None
) -> Indices:
    """Return the program that `tree.walk` takes. With `most`, its nodes have budgets up to that."""
    pairs = zip(_nodes(code, s_max), _budgets(code, s_max, most), strict=True)
    rows = [program.row(node, limits, budget) for node, budget in pairs]
    return np.frombuffer(b"".join(rows), np.int64).reshape(len(rows), -1)
