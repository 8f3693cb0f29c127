"""The Fast-SSC decoder as a whole: parameters, packets, trace and cycle count."""

from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

import numpy as np

from polar_model.arithmetic import Arithmetic
from polar_model.code import INFO, MAX_N, PolarCode
from polar_model.crc import NO_CRC
from polar_model.decoding.decoder import INPUT_LAG, Decoded, Prediction, Trace, choose
from polar_model.decoding.serial_timeline import SerialTimeline
from polar_model.errors import InputError
from polar_model.fastssc import packet, timing
from polar_model.fastssc.arithmetic import NarrowChannel
from polar_model.fastssc.compiler import base_program
from polar_model.fastssc.machine import History, run
from polar_model.fastssc.merging import merge
from polar_model.fastssc.operations import MERGES, PES, Op
from polar_model.fastssc.program import OP, POSITION, STAGE, Program, without_last_combines
from polar_model.nr.plain import by_reliability
from polar_model.protocol import leaves_packet, packets
from polar_model.protocol.packets import Status
from polar_model.util.arrays import Bits, Indices, Reals

PAPER_CODES = [by_reliability(1024, k, NO_CRC) for k in (256, 512, 768)]


@dataclass(frozen=True)
class FastSsc:
    """Golden model of `rtl/fastssc`. `merges` and `optimal` belong to its host's compiler."""

    pe: int = 64
    merges: frozenset[Op] = frozenset(MERGES)
    optimal: bool = True
    arithmetic: Arithmetic = field(default_factory=lambda: NarrowChannel.fixed(6, 6))

    list_size = 1
    n_max = MAX_N
    input_lag = INPUT_LAG
    statuses = tuple(status for status in Status if status != Status.BAD_GRAPH)

    def __post_init__(self) -> None:
        if self.pe not in PES or not self.merges <= set(MERGES):
            raise InputError(f"need Pe among {PES}, and only merged operations in `merges`")

    @property
    def channel_max(self) -> float:
        """A channel LLR has one bit less than the others."""
        return self.arithmetic.llr_max // 2

    @property
    def trace_type(self) -> np.dtype[Any]:
        return _record_type(self.pe)

    def describe(self, record: np.void) -> dict[str, int | str]:
        op = int(record["op"])
        kind = Op(op).label if min(Op) <= op <= max(Op) else f"unknown ({op})"
        return {"position": int(record["position"]), "size": int(record["size"]), "kind": kind}

    def timeline(self) -> SerialTimeline:
        return SerialTimeline(self)

    def whole_program(self, code: PolarCode) -> Indices:
        """Return the paper's instructions, up to the root's combine, each with its stage."""
        leaves_packet.check_length(code, MAX_N)
        return merge(base_program(code), self.pe, self.merges, self.optimal)

    def instructions(self, code: PolarCode) -> Indices:
        return _compiled(self, code)[0]

    def program(self, code: PolarCode) -> Program:
        return _compiled(self, code)[1]

    def configure(self, code: PolarCode, frame: int = 0, rnti: int = 0) -> bytes:
        return packet.pack(code, self.instructions(code), frame, rnti)

    def status(self, config: bytes, llrs: bytes) -> Status:
        if refused := packets.status_of(lambda: packet.unpack(config)[0], llrs):
            return refused
        _, code, words = packet.unpack(config)
        return Status(Program.place(words, code.n, self.pe).status)

    def leaves(self, code: PolarCode, llr: Reals) -> Bits:
        code.check_llrs(llr)
        return self._run(code, self.program(code), llr, np.zeros(0, self.trace_type))[0]

    def decode(self, code: PolarCode, llr: Reals, rnti: int = 0) -> Decoded:
        return _result(code, self.leaves(code, llr), rnti)

    def decode_stream(self, code: PolarCode, llrs: Reals, rnti: int = 0) -> list[Decoded]:
        return [self.decode(code, llr, rnti) for llr in llrs]

    def predict(self, config: bytes, llrs: bytes) -> Prediction:
        self.arithmetic.check_ports()
        frame = packets.frame_id(config)
        try:
            header, code, words = packet.unpack(config)
            llr = packets.unpack_llrs(llrs, header.n)
        except packets.Refused as refusal:
            result = packets.pack_refusal(frame, refusal.status)
            return Prediction.empty(self.trace_type, result, 1).later(self.input_lag)
        program = Program.place(words, code.n, self.pe)
        rows, trace = program.rows, np.zeros(len(program.rows), self.trace_type)
        trace["frame"], trace["op"] = frame, rows[:, OP]
        trace["position"], trace["size"] = rows[:, POSITION], 1 << rows[:, STAGE]
        leaves, sums = self._run(code, program, llr, trace)
        if program.status == Status.OK:
            result = _result(code, leaves, header.rnti).packet(frame)
        else:
            result = packets.pack_refusal(frame, program.status)
        cycles = timing.schedule(program, code.n, self.pe)
        records = (cycles.ends + 1).tolist()
        due = Prediction(trace, result, cycles.total, records, 0, sums, cycles.channel)
        return due.later(self.input_lag)

    def _run(self, code: PolarCode, program: Program, llr: Reals, trace: Trace) -> tuple[Bits, int]:
        rules, limit = self.arithmetic, self.channel_max
        channel = np.clip(rules.quantise(np.asarray(llr, np.float64)), -limit, limit)
        history = History(*(trace[name][:, 0] for name in History._fields))
        info = (code.roles == INFO).view(np.uint8)
        return run(channel, program.rows, info, rules.llr_max, history)


@cache
def _record_type(pe: int) -> np.dtype[Any]:
    """The axis of one path lets a failure name its place as the list decoders' do."""
    fields = [
        ("frame", "<u2"),
        ("position", "<u2"),
        ("size", "<u2"),
        ("op", "<u2"),
        ("llr", "i1", (1, MAX_N // 2)),
        ("second_llr", "i1", (1, pe // 2)),
        ("partial_sums", "u1", (1, MAX_N // 16)),
        ("stored_partial_sums", "u1", (1, MAX_N // 8)),
        ("leaves", "u1", (1, MAX_N // 8)),
    ]
    return np.dtype(fields)


@lru_cache(maxsize=256)
def _compiled(model: FastSsc, code: PolarCode) -> tuple[Indices, Program]:
    words = without_last_combines(model.whole_program(code)[:, 0])
    return words, Program.place(words, code.n, model.pe)


def _result(code: PolarCode, leaves: Bits, rnti: int) -> Decoded:
    return choose(leaves[code.roles == INFO][None], np.zeros(1), code.check, rnti)
