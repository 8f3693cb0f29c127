"""What a decoder's golden model offers to the testbench and to the flow."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from polar_model.arithmetic import Arithmetic
from polar_model.code import Check, PolarCode
from polar_model.nr.codes import ALL, Codes
from polar_model.nr.config import NrConfig
from polar_model.nr.plain import Config, PlainConfig
from polar_model.protocol import packets
from polar_model.util.arrays import Bits, Indices, Reals

Trace = NDArray[Any]  # A structured array, one record a node, laid out like the trace port.
INPUT_LAG = 1  # Of `polar_inputs`.
NO_TRACE = np.dtype([("frame", "<u2")])  # The `trace_type` of a decoder that has no such port.


@dataclass(frozen=True)
class Decoded:
    """The final choice among the paths."""

    payload: Bits
    crc_ok: bool
    path: int  # The winner's slot.
    passing: int  # How many live paths pass the CRC.
    metric: float
    attempt: int = 0  # Of a decoder that may try again.
    overflow: bool = False  # A full buffer cost the frame its next attempt.

    def packet(self, frame: int) -> bytes:
        """Return the result packet."""
        names = "crc_ok", "path", "passing", "attempt", "overflow"
        fields = {name: getattr(self, name) for name in names}
        fields |= {"frame": frame, "path_metric": int(self.metric)}
        return packets.pack_result(self.payload, **fields)


def choose(info: Bits, metrics: Reals, check: Check, rnti: int) -> Decoded:
    """Return the best path that passes the CRC, or the best of all; ties go to the lowest slot."""
    payloads, holds = check.detach(info, rnti)
    return _best(payloads, holds.tolist(), metrics.tolist())


def choose_each(info: Bits, metrics: Reals, check: Check, rnti: int) -> list[Decoded]:
    """`choose` for the frames along a first axis."""
    payloads, holds = check.detach(info, rnti)
    return [*map(_best, payloads, holds.tolist(), metrics.tolist())]


def _best(payloads: Bits, holds: list[bool], costs: list[float]) -> Decoded:
    passing = [slot for slot, ok in enumerate(holds) if ok and costs[slot] < inf]
    path = min(passing or range(len(costs)), key=costs.__getitem__)
    return Decoded(payloads[path].copy(), bool(passing), path, len(passing), costs[path])


@dataclass(frozen=True)
class Prediction:
    """All that a correct decoder shows for one pair of packets. Times count from its start."""

    trace: Trace
    result: bytes
    cycles: int  # Between its start and the cycle in which the result is valid.
    record_cycles: Sequence[int] = ()
    path_metrics: int = 0  # How many the trace holds.
    partial_sums: int = 0
    channel_cycles: int = 0  # In which it keeps the next frame's LLRs out.
    setup_cycles: int = 0  # For which its own LLRs wait after its configuration,
    llr_stalls: int = 0  # and after their first beat, if they have no gaps.

    @classmethod
    def empty(cls, trace_type: np.dtype[Any], result: bytes, cycles: int) -> "Prediction":
        """Return that of a frame with no records."""
        return cls(np.zeros(0, trace_type), result, cycles)

    def later(self, lag: int) -> "Prediction":
        """Return it as seen from ports whose beats reach the decoder `lag` cycles late."""
        return replace(
            self,
            cycles=self.cycles + lag,
            record_cycles=[cycle + lag for cycle in self.record_cycles],
            channel_cycles=self.channel_cycles + lag,
        )


@dataclass(frozen=True)
class Forecast:
    """A frame among others: its prediction, and the cycles in which things happen to it."""

    prediction: Prediction
    start: int  # For a frame that is alone, the cycle of its last LLR beat.
    valid: int  # Its result's first.
    config_free: int  # The first in which its configuration may be taken,
    llr_free: int  # and its LLRs.
    config_flows: bool = True  # The configuration never stalls after its first beat.
    exact: bool = True  # Else the model knows no cycle but `valid`, and that only if it is not 0.
    config_room: Sequence[int] = ()  # If a queue stalls that: when each of its last beats fits in.
    llr_end: int = 0  # The first cycle in which the last beat of its LLRs may be taken.


class Timeline(Protocol):
    """A decoder from one reset on. It is told what crossed the ports, in order of time."""

    def arrive(self, config: bytes, llrs: bytes, cycle: int) -> None:
        """A frame's last LLR beat was taken in `cycle`."""

    def next_result(self) -> Forecast | None:
        """Return the frame that leaves next, if any has arrived."""

    def depart(self, cycle: int) -> None:
        """That result's last beat was taken in `cycle`."""

    def unfinished(self, cycle: int) -> dict[int, tuple[Trace, Indices]]:
        """End the timeline. Return by frame id at least the records due by `cycle`, and when."""


def joined(parts: Sequence[Trace], dtype: np.dtype[Any]) -> Trace:
    """Like `np.concatenate`, which is slow on structured arrays."""
    raw = [np.zeros(0, np.uint8), *(part.view(np.uint8) for part in parts)]
    return np.concatenate(raw).view(dtype)


def unfinished_in_order(timeline: Timeline, cycle: int) -> dict[int, tuple[Trace, Indices]]:
    """`Timeline.unfinished` for a decoder whose results leave in order: none has before `cycle`."""
    found = {}
    while forecast := timeline.next_result():
        due = forecast.prediction
        cycles = forecast.start + np.array(due.record_cycles, np.int64)
        found[packets.frame_id(due.result)] = due.trace, cycles
        timeline.depart(max(forecast.valid, cycle))
    return found


class QueuedTimeline(Timeline):
    """The base of one whose frames wait in a queue, and leave in order."""

    def __init__(self) -> None:
        self.waiting: deque[tuple[bytes, bytes, int]] = deque()

    def arrive(self, config: bytes, llrs: bytes, cycle: int) -> None:
        self.waiting.append((config, llrs, cycle))

    def unfinished(self, cycle: int) -> dict[int, tuple[Trace, Indices]]:
        return unfinished_in_order(self, cycle)


def predict_alone(timeline: Timeline, config: bytes, llrs: bytes) -> Prediction:
    timeline.arrive(config, llrs, 0)
    forecast = timeline.next_result()
    assert forecast
    return forecast.prediction


class Decoder(Protocol):
    """A decoder with fixed parameters."""

    @property
    def arithmetic(self) -> Arithmetic: ...

    @property
    def list_size(self) -> int: ...

    @property
    def n_max(self) -> int: ...

    @property
    def statuses(self) -> Sequence[packets.Status]:
        """Those that it can answer with."""

    @property
    def trace_type(self) -> np.dtype[Any]:
        """One trace record. Fields come in causal order; an axis of paths comes first."""

    def describe(self, record: np.void) -> dict[str, int | str]:
        """Return the position, size and kind of a node, for a failure report."""

    def configure(self, code: PolarCode, frame: int = 0, rnti: int = 0) -> bytes:
        """Return the configuration packet for `code`."""

    def predict(self, config: bytes, llrs: bytes) -> Prediction:
        """Return the response to any configuration packet and LLR packet, sent alone."""

    def timeline(self) -> Timeline: ...

    def decode(self, code: PolarCode, llr: Reals, rnti: int = 0) -> Decoded:
        """Decode N LLRs that are in quantiser steps, without a trace."""

    def decode_stream(self, code: PolarCode, llrs: Reals, rnti: int = 0) -> list[Decoded]:
        """Decode each row of `llrs` as if all were sent back to back."""


def has_trace(model: Decoder) -> bool:
    return model.trace_type != NO_TRACE


@runtime_checkable
class OneCode(Protocol):
    """A decoder that is built for one code, which its parameters name."""

    @property
    def config(self) -> Config: ...


def codes_of(model: Decoder) -> Codes:
    """Return the codes that a declaration gives. A model can also refuse some in `configure`."""
    if isinstance(own := getattr(model, "config", None), NrConfig | PlainConfig):
        return Codes(only=(own,))
    return codes if isinstance(codes := getattr(model, "codes", ALL), Codes) else ALL


def lacks_of(model: Decoder) -> tuple[str, ...]:
    """Return the fields of the result's header that the decoder does not have."""
    return getattr(model, "lacks", ())


def input_lag_of(model: Decoder) -> int:
    """Return the cycles that a beat spends in the registers behind an input port."""
    return getattr(model, "input_lag", 0)


def has_one_beat(model: Decoder) -> bool:
    """Tell whether each packet is a single beat, as it is for a `OneCode`."""
    return hasattr(model, "config")
