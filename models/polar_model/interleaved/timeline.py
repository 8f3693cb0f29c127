"""Frames through two contexts in the three modes (section III-B), cycle by cycle."""

import sys
from collections import deque
from dataclasses import replace
from typing import Any

import numpy as np

from polar_model.code import PolarCode
from polar_model.decoding.decoder import INPUT_LAG, Decoded, Forecast, Prediction, Trace, joined
from polar_model.interleaved import options, schedule
from polar_model.interleaved.attempt import Attempt, Frame
from polar_model.interleaved.options import Mode, Options
from polar_model.protocol import leaves_packet, packets
from polar_model.sr_core import trace
from polar_model.sr_core.model import SrCore
from polar_model.sr_core.nodes import ForkLimits
from polar_model.util.arrays import Indices

BUFFERS = 3
_NEVER = sys.maxsize


class Contexts:
    """The decoder without its packets. With no `dtype` it keeps no trace."""

    def __init__(self, core: SrCore, least: ForkLimits, dtype: np.dtype[Any] | None) -> None:
        self.core, self.least, self.dtype = core, np.array(least), dtype
        self.now = self.port_free = self.room_from = 0
        self._after_verdict = 0
        self._checked: Attempt | None = None  # Its verdict is next.
        self.coming: deque[tuple[Frame, int, int]] = deque()
        self.held: list[Frame] = []  # The oldest first.
        self.running: list[Attempt | None] = [None, None]
        self._idle = schedule.Plan.idle()

    def offer(self, frame: Frame, earliest: int = 0, beats: int = 0) -> None:
        """Its last beat is in cycle `earliest`, or the last of `beats` once there is room."""
        self.coming.append((frame, earliest, beats))

    def depart(self, cycle: int) -> None:
        """A result's last beat is in `cycle`."""
        self.port_free = cycle + 1

    @property
    def check_from(self) -> int:
        """The first cycle in which a CRC may be checked, once an attempt has been chosen."""
        return max(self.port_free + 1, self._after_verdict)

    def run(self, until: int = _NEVER) -> tuple[Frame, Decoded | None] | None:
        """Go on until a frame leaves, and return it. Its result is valid in cycle `now`."""
        while self.now < until and (self.held or self.coming):
            if self._arrival() < self.now:
                frame, arrival = self.coming[0][0], self._arrival()
                frame.config_free = self.room_from
                self.coming.popleft()
                self.held.append(frame)
                self.room_from = arrival + 1 if len(self.held) < BUFFERS else _NEVER
            elif attempt := self._checked:
                self._play(self.now + 1)
                self._checked, self._after_verdict = None, self.now + 1
                if left := self._judge(attempt):
                    return left
            else:
                self._checked = next(filter(self._may_be_checked, self.running), None)
                self._go_on(self.now + 1 if self._checked else until)
        return None

    def _go_on(self, until: int) -> None:
        """Start an attempt in this cycle, or else play on until something can happen."""
        if None in self.running and (wanting := next(filter(_wants, self.held), None)):
            self._play(self.now + 1)
            self._start(wanting, self.running.index(None))
        else:
            check = self.check_from if self.check_from > self.now else _NEVER
            self._play(min(until, check, self._arrival() + 1))

    def _start(self, frame: Frame, context: int) -> None:
        """The frame was taken in the cycle before this one."""
        frame.attempts.append(Attempt(self.core, self.least, frame, context, self.now - 2))
        self.running[context] = frame.attempts[-1]

    def _arrival(self) -> int:
        if not self.coming or self.room_from == _NEVER:
            return _NEVER
        _, earliest, beats = self.coming[0]
        return max(earliest, self.room_from + beats - 1)

    def _play(self, until: int) -> None:
        first, second = (attempt.plan if attempt else self._idle for attempt in self.running)
        self.now = schedule.play(first, second, self.now, until)

    def _may_be_checked(self, attempt: Attempt | None) -> bool:
        """A frame's attempts are judged in order, and only in Mode III may a frame overtake."""
        if not attempt or not attempt.plan.finished or self.check_from > self.now:
            return False
        frame = attempt.frame
        in_turn = frame.options.mode == Mode.HYBRID or frame is self.held[0]
        return in_turn and attempt.number == frame.judged

    def _judge(self, attempt: Attempt) -> tuple[Frame, Decoded | None] | None:
        frame, self.running[attempt.context] = attempt.frame, None
        frame.judged += 1
        decoded = attempt.decode(self.dtype) if frame.code else None
        if decoded and not decoded.crc_ok and attempt.number < len(frame.options.graphs):
            return None
        self.running = [None if one in frame.attempts else one for one in self.running]
        self.held.remove(frame)
        self.port_free, self.room_from = _NEVER, min(self.room_from, self.now)
        if wanting := next(filter(_wants, self.held), None):
            self._start(wanting, attempt.context)
        return frame, decoded and replace(decoded, attempt=attempt.number)


def _wants(frame: Frame) -> bool:
    """Mode II starts every graph at once; the others wait for the last attempt to fail."""
    started = len(frame.attempts)
    due = frame.options.mode == Mode.GRAPHS or started == frame.judged
    return due and started <= len(frame.options.graphs)


def unpack_config(config: bytes, n_max: int) -> tuple[packets.Header, PolarCode, Options]:
    """Raise `Refused` for the packet's first fault."""
    header, beats, code = leaves_packet.unpack(config, n_max, options.BEATS)
    return header, code, Options.unpack(beats, code)


class InterleavedTimeline:
    def __init__(self, core: SrCore, least: ForkLimits, dtype: np.dtype[Any]) -> None:
        self.contexts, self.dtype = Contexts(core, least, dtype), dtype

    def arrive(self, config: bytes, llrs: bytes, cycle: int) -> None:
        try:
            header, code, chosen = unpack_config(config, self.contexts.core.n_max)
            llr = packets.unpack_llrs(llrs, code.n)
            frame = Frame(header.frame, packets.Status.OK, code, llr, header.rnti, chosen)
        except packets.Refused as refusal:
            frame = Frame(packets.frame_id(config), refusal.status)
        self.contexts.offer(frame, cycle + INPUT_LAG)

    def next_result(self) -> Forecast | None:
        if not (left := self.contexts.run()):
            return None
        (frame, decoded), valid = left, self.contexts.now
        start = frame.attempts[0].start - INPUT_LAG
        records, cycles = self._records(frame)
        result = (
            decoded.packet(frame.id) if decoded else packets.pack_refusal(frame.id, frame.status)
        )
        counts = trace.counts(records, max(len(frame.llr), 1))
        due = Prediction(records, result, valid - start - 1, (cycles - start).tolist(), *counts)
        return Forecast(due, start, valid, frame.config_free, llr_free=0)

    def depart(self, cycle: int) -> None:
        self.contexts.depart(cycle)

    def unfinished(self, cycle: int) -> dict[int, tuple[Trace, Indices]]:
        frames = [*self.contexts.held, *(frame for frame, _, _ in self.contexts.coming)]
        self.contexts.run(cycle)
        if self.contexts.now < cycle:  # A result has become valid, and nothing can follow it.
            self.contexts.run(cycle)
        return {frame.id: self._records(frame) for frame in frames}

    def _records(self, frame: Frame) -> tuple[Trace, Indices]:
        """Return the records of all attempts in order of time, and their cycles."""
        parts = [attempt.records(self.dtype) for attempt in frame.attempts]
        if len(parts) == 1:
            return parts[0]
        raw = joined([records for records, _ in parts], self.dtype).view(f"V{self.dtype.itemsize}")
        cycles = np.concatenate([np.zeros(0, np.int64), *(cycles for _, cycles in parts)])
        order = np.argsort(cycles)
        return raw[order].view(self.dtype), cycles[order]
