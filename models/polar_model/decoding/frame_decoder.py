"""A base for the model of a decoder of your own, which has only to say how a frame decodes."""

from abc import ABC, abstractmethod
from collections import deque
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from polar_model.arithmetic import Arithmetic
from polar_model.code import MAX_N, PolarCode
from polar_model.decoding.decoder import NO_TRACE, Decoded, Decoder, Forecast, Prediction, Trace
from polar_model.errors import InputError
from polar_model.nr.codes import ALL, Codes
from polar_model.nr.plain import PlainConfig
from polar_model.protocol import leaves_packet, packets
from polar_model.protocol.packets import Status
from polar_model.util.arrays import Indices, Reals


class _Statuses:
    """A decoder whose result has no status refuses nothing. The class itself has them all."""

    def __get__(self, model: "FrameDecoder | None", _: object) -> tuple[Status, ...]:
        if model and "status" in model.lacks:
            return (Status.OK,)
        others = {Status.BAD_NODE, Status.BAD_ORDER, Status.BAD_OPTION, Status.BAD_GRAPH}
        return tuple(set(Status) - others)


@dataclass(frozen=True)
class FrameDecoder(ABC):
    """It is sent the header, one option beat of zeros and the leaves, and answers in order."""

    arithmetic: Arithmetic = field(default_factory=lambda: Arithmetic.fixed(6, 7))
    list_size: int = 1
    n_max: int = MAX_N
    # `declare` sets these three.
    codes: Codes = field(default=ALL, kw_only=True)
    lacks: tuple[str, ...] = field(default=(), kw_only=True)  # Fields of the result's header.
    max_cycles: int = field(default=0, kw_only=True)  # That a frame takes, if it is very slow.

    statuses = _Statuses()

    @abstractmethod
    def decode(self, code: PolarCode, llr: Reals, rnti: int = 0) -> Decoded:
        """`llr` is in quantiser steps, and has yet to go through `arithmetic.quantise`."""

    def cycles(self, code: PolarCode) -> int:
        """Return the latency of a frame that finds the decoder idle, or 0 to leave it unchecked."""
        return 0

    def extra_wait(self, config: bytes) -> int:
        """Return how much longer than usual the testbench waits for a result."""
        return self.max_cycles

    @property
    def is_timed(self) -> bool:
        return type(self).cycles is not FrameDecoder.cycles

    @property
    def trace_type(self) -> np.dtype[Any]:
        """With a trace port: one record, which starts with `frame`, `position` and `size`."""
        return NO_TRACE

    def records(self, code: PolarCode, llr: Reals) -> Trace:
        """With a trace port: a frame's records in order, but for their `frame`."""
        return np.zeros(0, self.trace_type)

    def describe(self, record: np.void) -> dict[str, int | str]:
        return {"position": int(record["position"]), "size": int(record["size"]), "kind": "node"}

    def configure(self, code: PolarCode, frame: int = 0, rnti: int = 0) -> bytes:
        if self.codes != ALL and not self.codes.takes_code(code):
            raise InputError(f"the decoder does not take {PlainConfig(code)}, only {self.codes}")
        return leaves_packet.pack(code, self.n_max, [0], frame, rnti)

    def status(self, config: bytes, llrs: bytes) -> Status | None:
        """Return what the rules of the packets ask for. A model with other packets knows none."""
        if type(self).predict is not FrameDecoder.predict:
            return None
        return packets.status_of(lambda: leaves_packet.unpack(config, self.n_max, 1)[0], llrs)

    def decode_stream(self, code: PolarCode, llrs: Reals, rnti: int = 0) -> list[Decoded]:
        return [self.decode(code, llr, rnti) for llr in llrs]

    def predict(self, config: bytes, llrs: bytes) -> Prediction:
        try:
            header, _, code = leaves_packet.unpack(config, self.n_max, 1)
            llr = packets.unpack_llrs(llrs, code.n)
        except packets.Refused as refusal:
            result = packets.pack_refusal(packets.frame_id(config), refusal.status)
            return Prediction.empty(self.trace_type, result, cycles=0)
        trace, fields = self.records(code, llr), self.trace_type.names or ()
        trace["frame"] = header.frame
        if not hasattr(decoded := self.decode(code, llr, header.rnti), "packet"):
            where = self.decode.__code__
            got = f"decode has to return a Decoded, not {type(decoded).__name__}"
            raise InputError(f"{where.co_filename}, line {where.co_firstlineno}: {got}")
        result = decoded.packet(header.frame)
        metrics = trace["path_metric"].size if "path_metric" in fields else 0
        sums = int(trace["size"].sum()) * self.list_size if "partial_sums" in fields else 0
        return Prediction(trace, result, self.cycles(code), (), metrics, sums)

    def timeline(self) -> "InOrderTimeline":
        return InOrderTimeline(self)


class InOrderTimeline:
    """It knows the order of things, and no cycle but the latency of an idle decoder."""

    def __init__(self, model: Decoder) -> None:
        self.model, self.departed = model, 0
        self.waiting: deque[tuple[Prediction, int]] = deque()

    def arrive(self, config: bytes, llrs: bytes, cycle: int) -> None:
        self.waiting.append((self.model.predict(config, llrs), cycle))

    def next_result(self) -> Forecast | None:
        if not self.waiting:
            return None
        prediction, cycle = self.waiting.popleft()
        valid = cycle + prediction.cycles + 1 if prediction.cycles and cycle > self.departed else 0
        return Forecast(prediction, max(cycle, self.departed), valid, 0, 0, exact=False)

    def depart(self, cycle: int) -> None:
        self.departed = cycle

    def unfinished(self, cycle: int) -> dict[int, tuple[Trace, Indices]]:
        no_cycles = np.zeros(0, np.int64)
        return {packets.frame_id(due.result): (due.trace, no_cycles) for due, _ in self.waiting}
