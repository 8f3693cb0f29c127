"""Follows every frame from its packets to its result. The scoreboard and the harnesses use it.

What a frame has to show can depend on its neighbours and on the ports' timing. So the model's
timeline is told what crossed the ports, and a frame's records are judged when its result comes.
With no model, or once a cycle has differed from the model's, each frame is judged by itself.
"""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NoReturn

import numpy as np

from polar_model.decoding.decoder import Decoder, Forecast, Prediction, Trace, has_trace, lacks_of
from polar_model.protocol import packets
from polar_model.util.arrays import Indices
from polar_tb.checking import timing
from polar_tb.checking.checker import Checker
from polar_tb.checking.comparer import FrameCheck
from polar_tb.checking.latency import LatencyMeter
from polar_tb.checking.result_reader import completed
from polar_tb.core.check_config import BEHAVIOUR, BOUNDED, EXACT, NODES
from polar_tb.core.frame import Frame
from polar_tb.core.outcome import CheckCounts, Failure, Mismatch
from polar_tb.core.packet import Packet

TIMEOUT_CYCLES = 20_000  # Cycles in which no packet ends; far above the longest pause of any test.


@dataclass
class TrackedFrame:
    """What has been seen of one frame."""

    index: int
    sent: Frame | None = None  # What the stimulus says of it, if it says anything.
    config: Packet | None = None
    llrs: Packet | None = None
    records: bytes | bytearray = field(default_factory=bytearray)  # A runaway design sends many.
    record_cycles: list[int] = field(default_factory=list)
    result: Packet | None = None  # This and the rest are set once it has passed.
    cycles: int = 0
    late: int = 0  # Cycles that its result waited for the port.
    overtook: int = 0  # Earlier frames that are still open.
    tally: CheckCounts = field(default_factory=CheckCounts)

    @property
    def frame(self) -> Frame:
        config, llrs = (packet.data if packet else b"" for packet in (self.config, self.llrs))
        return self.sent or Frame(config, llrs, frame_id=packets.frame_id(config))

    @property
    def fields(self) -> dict[str, int]:
        """The header of its result."""
        assert self.result
        return packets.result_fields(self.result.data)


class FrameTracker:
    """A decoder from one reset on. Each method raises `Mismatch` at a difference."""

    def __init__(
        self,
        model: Decoder,
        traced: bool = True,
        first_index: int = 0,
        checker: Checker | None = None,
    ) -> None:
        self.model, self.checker, self.next_index = model, checker or Checker(model), first_index
        self.checks, self._lacks = self.checker.config, lacks_of(model)
        if self.checker.follows_timeline:
            self.timeline = model.timeline()
        self.traced = traced and has_trace(model) and self.checks.depth == NODES
        self._left = 0  # The last beat of the latest result,
        self._paced = 0  # and until when that frame's packet may hold up the next.
        self.open: dict[int, TrackedFrame] = {}  # By index, the oldest first.
        self.extra_wait = 0  # The most that any configuration so far has asked for.
        self._by_id: dict[int, list[TrackedFrame]] = {}  # Those whose configuration has been seen.
        self._no_config, self._no_llrs = deque[TrackedFrame](), deque[TrackedFrame]()
        self._latency = LatencyMeter(model)

    def expect(self, sent: Frame | None, index: int | None = None) -> TrackedFrame:
        """Announce a frame before its packets cross the ports. No frame has to be announced."""
        entry = TrackedFrame(self.next_index if index is None else index, sent)
        self.open[entry.index], self.next_index = entry, entry.index + 1
        self._no_config.append(entry)
        self._no_llrs.append(entry)
        return entry

    def config(self, packet: Packet) -> None:
        (entry := self._next(self._no_config)).config = packet
        self.extra_wait = max(self.extra_wait, extra_wait(self.model, packet.data))
        self._by_id.setdefault(packets.frame_id(packet.data), []).append(entry)
        self._taken(entry, packet, entry.frame.config)

    def llrs(self, packet: Packet) -> None:
        (entry := self._next(self._no_llrs)).llrs = packet
        self._taken(entry, packet, entry.frame.llrs)

    def record(self, data: bytes, cycle: int) -> None:
        """A record that names no open frame goes to the oldest, where it will differ."""
        entry = next(iter(self._by_id.get(packets.frame_id(data)) or self.open.values()), None)
        if not entry or not entry.llrs:
            _unexpected("trace record", cycle)
        entry.records += data
        entry.record_cycles.append(cycle)

    def result(self, packet: Packet) -> TrackedFrame:
        """Close the frame that is due, and return it."""
        packet, forecast = self._read(packet), None
        if self.checker.follows_timeline:
            forecast = self.timeline.next_result() or _unexpected("result", packet.offered)
            if self.checks.timing_dependent and self.checks.timing != EXACT:
                forecast = self._unless_moved(forecast, packet)
        entry = self._by_timeline(forecast, packet) if forecast else self._by_itself(packet)
        assert entry.config and entry.llrs
        entry.result, self._left = packet, packet.last
        self._paced = entry.llrs.last + extra_wait(self.model, entry.config.data)
        inputs, others = (entry.config, entry.llrs), (one.llrs for one in self.open.values())
        entry.tally.cycles_by_code = self._latency.measure(entry.frame, inputs, packet, others)
        return entry

    def settle(self, cycle: int, by_reset: bool = False) -> int:
        """Compare what open frames have shown up to `cycle`, as a reset or a failure ends them.

        Return how many nodes that was.
        """
        failures, nodes = [], 0
        for frame_id, (trace, due) in self._unfinished(cycle).items():
            entry, *namesakes = self._by_id[frame_id]
            if namesakes:  # The timeline cannot tell them apart.
                continue
            check = self._check(entry, Prediction(trace, b"", 0))
            shown = [when for when in entry.record_cycles if when <= cycle]
            try:
                check.records(entry.records[: len(shown) * trace.itemsize], shown)
                with self._of_cycles():
                    check.record_timing(shown[: len(due)], due[: len(shown)].tolist())
                if self.traced and len(shown) < len(due) and due[len(shown)] <= cycle:
                    if self.checks.timing == EXACT and not by_reset:
                        check.overdue("nothing", int(due[len(shown)]))
                    with self._of_cycles():  # It may only be late.
                        check.fail_at_node(
                            "cycles.node", int(due[len(shown)]), "none by then", cycle
                        )
            except Mismatch as mismatch:
                failures.append(mismatch)
            nodes += check.matched
        if failures:
            raise min(failures, key=lambda mismatch: mismatch.failure.cycle or 0)
        return nodes

    def time_out(self, cycle: int, cycles: int = TIMEOUT_CYCLES) -> NoReturn:
        """Fail on the first thing that is overdue."""
        self.settle(cycle)
        if not self.open:
            got = f"none for {cycles} cycles"
            raise Mismatch(Failure("progress", "a packet", got, cycle=cycle))
        self._check(next(iter(self.open.values()))).overdue(f"nothing for {cycles} cycles", cycle)

    def fail(
        self, entry: TrackedFrame, field: str, expected: str, got: str, cycle: int | None
    ) -> NoReturn:
        self._check(entry).fail(field, expected, got, cycle)

    def _read(self, packet: Packet) -> Packet:
        """Make a whole result of an adapter's, and of one that lacks some fields."""
        if not (self.checks.read_result or self._lacks):
            return packet
        named = None if "frame" in self._lacks else self._by_id.get(packets.frame_id(packet.data))
        entry = next(iter(named or self.open.values()), None)
        if not entry or not entry.config or not entry.llrs:
            _unexpected("result", packet.offered)
        try:
            data = (self.checks.read_result or (lambda _, whole: whole))(
                entry.config.data, packet.data
            )
        except Mismatch as broken:
            found = broken.failure
            self.fail(entry, found.field, str(found.expected), str(found.got), packet.offered)
        return packet._replace(data=completed(data, entry.config.data, self._lacks))

    def _close(self, frame_id: int, records: int) -> TrackedFrame:
        entry, *namesakes = self._by_id.pop(frame_id)
        if namesakes:  # Their records have gone to the oldest, and follow its own.
            self._by_id[frame_id], size = namesakes, records * self.model.trace_type.itemsize
            entry.records, namesakes[0].records = entry.records[:size], entry.records[size:]
            namesakes[0].record_cycles = entry.record_cycles[records:]
            del entry.record_cycles[records:]
        entry.overtook = list(self.open).index(entry.index)
        del self.open[entry.index]
        return entry

    def _by_timeline(self, forecast: Forecast, packet: Packet) -> TrackedFrame:
        due = forecast.prediction
        entry = self._close(own := packets.frame_id(due.result), len(due.trace))
        check = self._check(entry, due)
        try:
            if own != (got := packets.frame_id(packet.data)) and got in self._by_id:
                check.fail("result.frame", own, got, packet.offered)
            self._compare(entry, check, packet)
        except Mismatch as mismatch:  # Another frame may have gone wrong first, and caused this.
            self.settle((mismatch.failure.cycle or packet.offered) - 1)
            raise
        assert entry.config and entry.llrs
        with self._of_cycles():
            inputs = entry.config, entry.llrs
            entry.tally.timed = timing.compare(check, inputs, entry.record_cycles, packet, forecast)
        self.checker.knows_inputs = forecast.exact
        if not self.checker.follows_timeline:
            self._measure(entry, check, packet)
        self.timeline.depart(packet.last)
        waited = packet.offered - forecast.start - 1
        entry.cycles = due.cycles if forecast.exact else max(waited, 1)
        entry.late = waited - entry.cycles
        alone = forecast.exact or forecast.start == entry.llrs.last
        if alone and not entry.late and not packets.result_fields(packet.data)["status"]:
            entry.tally.add_cycles(entry.cycles)
        return entry

    def _by_itself(self, packet: Packet) -> TrackedFrame:
        """Judge a frame with no timeline: by its behaviour, or by what it would give alone."""
        frame_id, oldest = packets.frame_id(packet.data), next(iter(self.open.values()), None)
        entry = next(iter(self._by_id.get(frame_id, ())), None)
        if not oldest or not oldest.llrs or not oldest.config:
            _unexpected("result", packet.offered)
        if not entry or (self.checks.in_order and entry is not oldest):
            own = packets.frame_id(oldest.config.data)
            self._check(oldest).fail("result.frame", own, frame_id, packet.offered)
        if not entry.config or not entry.llrs:
            _unexpected("result", packet.offered)
        alone, frame = self._is_alone(entry, packet.offered), entry.frame
        if self.checks.depth == BEHAVIOUR or (self.checks.timing_dependent and not alone):
            check = self._check(self._close(frame_id, len(entry.record_cycles)))
            check.holds(packet)
            self.checker.behaviour.result(check, packet.data, packet.offered, alone)
            entry.tally = CheckCounts(frames=1, unpredicted=int(self.checks.depth != BEHAVIOUR))
        else:
            due = self.model.predict(frame.config, frame.llrs)
            self._compare(
                entry, check := self._check(self._close(frame_id, len(due.trace)), due), packet
            )
            self._measure(entry, check, packet)
        entry.cycles = max(packet.offered - max(entry.llrs.last, self._left) - 1, 1)
        if alone and not packets.result_fields(packet.data)["status"]:
            entry.tally.add_cycles(entry.cycles)
        return entry

    def _compare(self, entry: TrackedFrame, check: FrameCheck, packet: Packet) -> None:
        if self.traced:
            check.records(entry.records, entry.record_cycles)
        else:
            check.matched = len(check.prediction.trace)
        check.holds(packet)
        check.result(packet.data, packet.offered)
        entry.tally = check.tally() if self.traced else CheckCounts(frames=1)
        entry.tally.excused = int(check.excused)

    def _is_alone(self, entry: TrackedFrame, until: int) -> bool:
        """It found the decoder empty and, if that can matter, had it to itself."""
        assert entry.config and entry.llrs
        until = until if self.checks.timing_dependent else entry.llrs.last
        others = (one.llrs for one in self.open.values() if one is not entry)
        empty = max(self._left, entry.config.last) < entry.llrs.last
        return empty and not any(other and other.last < until for other in others)

    def _measure(self, entry: TrackedFrame, check: FrameCheck, packet: Packet) -> None:
        """Count how far the frame's result has moved, and under TIMING=bounded limit that."""
        assert entry.config and entry.llrs
        alone, inputs = self._is_alone(entry, packet.offered), (entry.config, entry.llrs)
        if not check.prediction.cycles or (self.checks.timing_dependent and not alone):
            return
        late = timing.late(check.prediction, inputs, packet, self._left)
        if late > self.checks.slack and self._paced > entry.llrs.last:  # It was told to wait.
            return
        if alone:
            entry.tally.moved = {f"{late:+}": 1}
        if self.checks.timing == BOUNDED:
            idle = alone and self._left < entry.config.offered and self.checker.knows_inputs
            if packet.gaps > self.checks.slack:
                wanted = f"at most {self.checks.slack}"
                check.fail("cycles.result_gaps", wanted, packet.gaps, packet.last)
            timing.bound(check, late, inputs if idle else None, self.checks.slack, packet.offered)

    def _unless_moved(self, forecast: Forecast, packet: Packet) -> Forecast | None:
        """If results depend on timing, a forecast whose cycles are wrong says nothing of data."""
        due = forecast.prediction
        entry = self._by_id[packets.frame_id(due.result)][0]
        with self._of_cycles():
            self._check(entry, due).timing(
                entry.record_cycles[: len(due.trace)], packet.offered, forecast
            )
        return forecast if self.checker.follows_timeline else None

    def _unfinished(self, cycle: int) -> dict[int, tuple[Trace, Indices]]:
        """Return the records that open frames may have shown, and their cycles if known."""
        unsure = self.checks.timing_dependent and self.checks.timing != EXACT
        if self.checker.follows_timeline and not unsure:
            return self.timeline.unfinished(cycle)
        frames = (one for one in self.open.values() if one.config and one.llrs and one.records)
        frames = (f for f in frames if not self.checks.timing_dependent or self._is_alone(f, cycle))
        predictions = (self.model.predict(one.frame.config, one.frame.llrs) for one in frames)
        return {packets.frame_id(p.result): (p.trace, np.zeros(0, np.int64)) for p in predictions}

    @contextmanager
    def _of_cycles(self) -> Iterator[None]:
        try:
            yield
        except Mismatch as mismatch:
            self.checker.cycle_differs(mismatch)

    def _check(self, entry: TrackedFrame, prediction: Prediction | None = None) -> FrameCheck:
        prediction = prediction or Prediction.empty(self.model.trace_type, b"", 0)
        return FrameCheck(self.model, entry.frame, entry.index, prediction)

    def _next(self, waiting: deque[TrackedFrame]) -> TrackedFrame:
        if not waiting:
            self.expect(None)
        return waiting.popleft()

    def _taken(self, entry: TrackedFrame, packet: Packet, sent: bytes) -> None:
        """The model is told what the monitors saw, once that is both packets."""
        if packet.data != sent:
            self.fail(entry, "input", sent.hex(), packet.data.hex(), packet.last)
        if packet.withdrawn:
            wanted = "a host whose beat holds"
            self.fail(entry, "input.stall", wanted, "one that changes", packet.withdrawn)
        if entry.config and entry.llrs and self.checker.follows_timeline:
            self.timeline.arrive(entry.config.data, entry.llrs.data, entry.llrs.last)


def extra_wait(model: Decoder, config: bytes) -> int:
    """Return the cycles that a configuration tells the decoder to wait, if its model knows any."""
    return int(model.extra_wait(config)) if hasattr(model, "extra_wait") else 0


def _unexpected(what: str, cycle: int) -> NoReturn:
    raise Mismatch(Failure(what, "none", "one", cycle=cycle))
