"""A base for the model of a decoder of your own, which has only to say how a frame decodes."""

from abc import ABC, abstractmethod
from collections import deque
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from polar_model import leaves_packet, ports
from polar_model.arithmetic import Arithmetic, Reals
from polar_model.code import MAX_N, PolarCode
from polar_model.decoder import NO_TRACE, Decoded, Decoder, Forecast, Prediction, Trace
from polar_model.nr.construction import Indices
from polar_model.ports import Status


@dataclass(frozen=True)
class FrameDecoder(ABC):
    """It is sent the header, one option beat of zeros and the leaves, and answers in order."""

    arithmetic: Arithmetic = field(default_factory=lambda: Arithmetic.fixed(6, 7))
    list_size: int = 1
    n_max: int = MAX_N

    statuses = tuple(
        set(Status) - {Status.BAD_NODE, Status.BAD_ORDER, Status.BAD_OPTION, Status.BAD_GRAPH}
    )

    @abstractmethod
    def decode(self, code: PolarCode, llr: Reals, rnti: int = 0) -> Decoded:
        """`llr` is in quantiser steps, and has yet to go through `arithmetic.quantise`."""

    def cycles(self, code: PolarCode) -> int:
        """Return the latency of a frame that finds the decoder idle, or 0 to leave it unchecked."""
        return 0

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
        return leaves_packet.pack(code, self.n_max, [0], frame, rnti)

    def decode_stream(self, code: PolarCode, llrs: Reals, rnti: int = 0) -> list[Decoded]:
        return [self.decode(code, llr, rnti) for llr in llrs]

    def predict(self, config: bytes, llrs: bytes) -> Prediction:
        try:
            header, _, code = leaves_packet.unpack(config, self.n_max, 1)
            llr = ports.unpack_llrs(llrs, code.n)
        except ports.Refused as refusal:
            result = ports.pack_refusal(ports.frame_id(config), refusal.status)
            return Prediction.empty(self.trace_type, result, cycles=0)
        trace, fields = self.records(code, llr), self.trace_type.names or ()
        trace["frame"] = header.frame
        result = self.decode(code, llr, header.rnti).packet(header.frame)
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
        return {ports.frame_id(due.result): (due.trace, no_cycles) for due, _ in self.waiting}
