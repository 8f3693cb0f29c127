"""The SR-List decoder as a whole: parameters, packets, trace and cycle count."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from polar_model import ports
from polar_model.arithmetic import Arithmetic, Reals
from polar_model.code import MIN_N, PolarCode
from polar_model.crc import Bits
from polar_model.decoder import Decoded, Prediction, Trace, choose
from polar_model.errors import InputError
from polar_model.nr.construction import Indices
from polar_model.srlist import program, timing
from polar_model.srlist.nodes import MAX_SIZE, ForkLimits, Kind, Node, decompose
from polar_model.srlist.tree import History, walk


def default_forks(list_size: int) -> ForkLimits:
    """Return the paper's T for R1, SPC and TYPE-III (section III-E)."""
    return (1, 1, 1) if list_size <= 2 else (1, 2, 2) if list_size <= 4 else (2, 3, 3)


@dataclass(frozen=True)
class SrList:
    """Golden model of `rtl/srlist`. `fork_limits` left out means the paper's for this list."""

    list_size: int = 8
    s_max: int = 4
    n_max: int = 1024
    fork_limits: ForkLimits | None = None
    arithmetic: Arithmetic = field(default_factory=lambda: Arithmetic.fixed(6, 7))
    max_nodes: int = 128  # Depth of the instruction FIFO.

    def __post_init__(self) -> None:
        if self.list_size < 1 or self.s_max not in (2, 4, 8) or min(self.limits) < 0:
            raise InputError(
                "need a list size from 1, |S|max of 2, 4 or 8 and no negative fork limit, "
                f"got {self.list_size}, {self.s_max} and {self.limits}"
            )

    @property
    def limits(self) -> ForkLimits:
        return self.fork_limits or default_forks(self.list_size)

    @cached_property
    def trace_type(self) -> np.dtype[Any]:
        slots = self.list_size
        return np.dtype(
            [
                ("frame", "<u2"),
                ("position", "<u2"),
                ("size", "u1"),
                ("kind", "u1"),
                ("depth", "u1"),
                ("reps", "u1"),
                ("entered", "u1", (slots,)),
                ("llr", "i1", (slots, MAX_SIZE)),
                ("forks", "u1"),
                ("floor_metric", "<u2"),
                ("alive", "u1", (slots,)),
                ("path_metric", "<u2", (slots,)),
                ("parent", "u1", (slots,)),
                ("partial_sums", "u1", (slots, MAX_SIZE // 8)),
                ("stored_partial_sums", "u1", (slots, self.n_max // 8)),
            ]
        )

    def describe(self, record: np.void) -> dict[str, int | str]:
        code = int(record["kind"])
        kind = Kind(code).name if code <= max(Kind) else f"unknown ({code})"
        if record["depth"]:
            kind = f"SR({kind}, |S|={1 << int(record['reps']).bit_count()})"
        return {"position": int(record["position"]), "size": int(record["size"]), "kind": kind}

    def timing(self, code: PolarCode) -> timing.Timing:
        return timing.schedule(decompose(code, self.s_max), code.n, self.limits)

    def configure(self, code: PolarCode, frame: int = 0, rnti: int = 0) -> bytes:
        if not MIN_N <= code.n <= self.n_max:
            raise InputError(f"the code has N={code.n}; this build takes {MIN_N} to {self.n_max}")
        beats = _node_beats(code, self.s_max)
        if (count := len(beats) // ports.WORD_BYTES) > self.max_nodes:
            raise InputError(f"the code has {count} nodes; this build holds {self.max_nodes}")
        header = ports.Header(frame, code.n, code.k, code.check, rnti)
        return ports.from_words([header.pack()]) + beats

    def final_list(self, code: PolarCode, llr: Reals) -> tuple[Bits, Reals]:
        """Return the information bits and metric of every slot; a dead slot's metric is inf."""
        if len(llr) != code.n:
            raise InputError(f"got {len(llr)} LLRs for a code with N={code.n}")
        if np.isnan(llr).any():
            raise InputError("an LLR is NaN")
        rows = _code_rows(code, self.s_max, self.limits)
        return self._walk(llr, rows, History.blank(0, 0, 0))

    def decode(self, code: PolarCode, llr: Reals, rnti: int = 0) -> Decoded:
        return choose(*self.final_list(code, llr), code.check, rnti)

    def predict(self, config: bytes, llrs: bytes) -> Prediction:
        if not self.arithmetic.fixed_point or self.arithmetic.llr_max > 127:
            raise InputError("the ports carry fixed-point LLRs of at most 8 bits")
        try:
            header, nodes = program.unpack(config, self.n_max, self.s_max, self.max_nodes)
            llr = ports.unpack_llrs(llrs, header.n)
        except ports.Refused as refusal:
            result = ports.pack_result(
                np.zeros(0, np.uint8), frame=ports.frame_id(config), status=refusal.status
            )
            return Prediction(np.zeros(0, self.trace_type), result, cycles=1, channel_cycles=0)
        rows = _rows(nodes, self.limits)
        history = History.blank(len(nodes), self.list_size, header.n)
        best = choose(*self._walk(llr, rows, history), header.check, header.rnti)
        result = ports.pack_result(
            best.payload,
            frame=header.frame,
            crc_ok=best.crc_ok,
            path=best.path,
            passing=best.passing,
            path_metric=int(best.metric),
        )
        trace = self._trace(header, rows, history)
        cycles = timing.schedule(nodes, header.n, self.limits)
        paths = history.alive.sum(axis=1, dtype=np.int64)
        # As many sums wait in the store as leaves have been passed, until the root is complete.
        sums = trace["size"] + (rows[:, 0] + trace["size"]) % header.n
        return Prediction(
            trace, result, cycles.total, cycles.channel, int(paths.sum()), int(paths @ sums)
        )

    def _walk(self, llr: Reals, rows: Indices, history: History) -> tuple[Bits, Reals]:
        rules = self.arithmetic
        channel = rules.quantise(np.asarray(llr, np.float64))
        return walk(channel, rows, self.list_size, self.s_max, rules.llr_max, rules.pm_max, history)

    def _trace(self, header: ports.Header, rows: Indices, history: History) -> Trace:
        trace = np.zeros(len(rows), self.trace_type)
        position, stage, trace["kind"], trace["depth"], trace["reps"], _, _, forks = rows.T
        trace["frame"], trace["position"], trace["size"] = header.frame, position, 1 << stage
        trace["entered"][0, 0], trace["entered"][1:] = 1, history.alive[:-1]
        trace["llr"], trace["forks"], trace["floor_metric"] = history.llr, forks, history.floor
        trace["alive"], trace["parent"] = history.alive, history.parent
        trace["path_metric"] = history.metric
        trace["partial_sums"] = history.sums[..., None].view(np.uint8)
        trace["stored_partial_sums"][..., : header.n // 8] = history.stored.view(np.uint8)
        return trace


def _rows(nodes: list[Node], limits: ForkLimits) -> Indices:
    data = b"".join([_row(node, limits) for node in nodes])
    return np.frombuffer(data, np.int64).reshape(len(nodes), -1)


@lru_cache(maxsize=1 << 14)
def _row(node: Node, limits: ForkLimits) -> bytes:
    return np.array([*node, node.info, node.forks(limits)], np.int64).tobytes()


@lru_cache(maxsize=256)
def _node_beats(code: PolarCode, s_max: int) -> bytes:
    return ports.from_words([program.pack_node(node) for node in decompose(code, s_max)])


@lru_cache(maxsize=256)
def _code_rows(code: PolarCode, s_max: int, limits: ForkLimits) -> Indices:
    return _rows(decompose(code, s_max), limits)
