"""Follows every frame from the input monitors to its result. Silence is a failure."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from cocotb.triggers import Event
from pyuvm import ConfigDB, uvm_analysis_port, uvm_scoreboard, uvm_subscriber

from polar_model import ports
from polar_tb.compare import FrameCheck
from polar_tb.outcome import Failure, Mismatch, Outcome
from polar_tb.transfer import Transfer
from polar_tb.uvm.agents import Packet
from polar_tb.uvm.simulator import cycle


@dataclass
class OpenFrame:
    """A frame that the test has queued, and what the monitors have seen of it."""

    check: FrameCheck
    config: Packet | None = None
    llrs: Packet | None = None
    records: list[bytes] = field(default_factory=list)
    result: Packet | None = None


class _Inlet(uvm_subscriber):
    def __init__(self, name: str, parent: "Scoreboard", handle: Callable[[Any], None]) -> None:
        super().__init__(name, parent)
        self.handle = handle

    def write(self, item: Any) -> None:
        self.get_parent().guard(self.handle, item)


class Scoreboard(uvm_scoreboard):
    """Checks data through the comparer, and timing by the rules of docs/ports.md."""

    def build_phase(self) -> None:
        self.model = ConfigDB().get(self, "", "model")
        self.outcome: Outcome = ConfigDB().get(self, "", "outcome")
        self.config_inlet = _Inlet("config_inlet", self, self._config)
        self.llr_inlet = _Inlet("llr_inlet", self, self._llrs)
        self.trace_inlet = _Inlet("trace_inlet", self, self._record)
        self.result_inlet = _Inlet("result_inlet", self, self._result)
        self.passed_ap = uvm_analysis_port("passed_ap", self)  # Each OpenFrame that passed.
        self.open: deque[OpenFrame] = deque()
        self.planned = self.dropped = 0
        self.drained, self.failed = Event(), Event()
        self.reset()

    def expect(self, transfer: Transfer) -> None:
        """Announce a frame before its packets are sent."""
        self.open.append(OpenFrame(FrameCheck(self.model, transfer, self.planned)))
        self.planned += 1
        self.drained.clear()

    def reset(self) -> None:
        self.dropped += len(self.open)
        self.outcome.frame_ends += [cycle()] * len(self.open)
        self.open.clear()
        self.drained.set()
        self.progress = cycle()
        self.config_free = self.channel_free = self.decoder_free = self.port_free = 0
        self.queued = 0  # Beats of the previous configuration that may still wait in the decoder.

    def guard(self, handle: Callable[[Any], None], item: Any) -> None:
        """Run one check, and keep the first failure."""
        try:
            if not self.failed.is_set():
                handle(item)
                self.progress = cycle()
        except Mismatch as mismatch:
            self.outcome.failures.append(mismatch.failure)
            self.failed.set()

    def time_out(self, silence: int) -> None:
        """Fail on the oldest frame, after `silence` cycles in which nothing was completed."""
        instead = f"nothing for {silence} cycles"
        self.guard(lambda frame: frame.check.overdue(instead, cycle()), self.open[0])

    def _config(self, packet: Packet) -> None:
        frame = self._first(lambda frame: not frame.config, "configuration packet")
        frame.config = self._as_sent(frame, packet, frame.check.transfer.config)

    def _llrs(self, packet: Packet) -> None:
        frame = self._first(lambda frame: not frame.llrs, "LLR packet")
        frame.llrs = self._as_sent(frame, packet, frame.check.transfer.llrs)

    def _record(self, item: tuple[bytes, int]) -> None:
        data, when = item
        frame = self._owner(data, "trace record")
        frame.check.records(data, [when])
        frame.records.append(data)

    def _result(self, packet: Packet) -> None:
        frame = self._first(lambda frame: True, "result")
        if packet.withdrawn:
            frame.check.fail(
                "result.stall", "a beat that holds", "one that changes", packet.withdrawn
            )
        frame.check.result(packet.data, packet.offered)
        frame.result = packet
        self._timing(frame, packet)
        self.outcome.tally.add(frame.check.tally())
        self.outcome.frame_ends.append(packet.offered)
        self.passed_ap.write(frame)
        self.open.popleft()
        if not self.open:
            self.drained.set()

    def _timing(self, frame: OpenFrame, result: Packet) -> None:
        check, prediction = frame.check, frame.check.prediction
        if not frame.config or not frame.llrs:
            check.fail("result", "none before both packets have ended", "one", result.offered)
        start = max(frame.llrs.last, self.decoder_free)
        if self.port_free <= start + prediction.cycles + 1:
            check.cycles(result.offered - start - 1, result.offered)
            if len(prediction.trace):
                self.outcome.tally.add_cycles(result.offered - start - 1)
        elif result.offered != self.port_free:
            check.fail("cycles.result_valid", self.port_free, result.offered, result.offered)
        if result.gaps:
            check.fail("cycles.result_gaps", 0, result.gaps, result.last)
        beats = len(frame.config.data) // ports.WORD_BYTES - 1
        has_room = self.queued + beats <= self.model.max_nodes
        _prompt(check, "config", frame.config, self.config_free, has_room)
        _prompt(check, "llr", frame.llrs, max(frame.config.last + 1, self.channel_free), True)
        self.config_free, self.queued = start + 1, beats * bool(len(prediction.trace))
        self.channel_free = start + prediction.channel_cycles + 1
        self.decoder_free, self.port_free = result.offered, result.last + 2

    def _owner(self, record: bytes, what: str) -> OpenFrame:
        """Return the frame that a record names, unless an earlier one still owes a node."""
        for frame in self.open:
            if not frame.llrs:
                break
            if ports.frame_id(frame.check.transfer.config) == ports.frame_id(record):
                return frame
            if frame.check.matched < len(frame.check.prediction.trace):
                return frame
        raise Mismatch(Failure(what, "none", f"one of id {ports.frame_id(record)}", cycle=cycle()))

    def _first(self, waits: Callable[[OpenFrame], bool], what: str) -> OpenFrame:
        for frame in self.open:
            if waits(frame):
                return frame
        raise Mismatch(Failure(what, "none", "one", cycle=cycle()))

    def _as_sent(self, frame: OpenFrame, packet: Packet, sent: bytes) -> Packet:
        if packet.data != sent:
            frame.check.fail("input", sent.hex(), packet.data.hex(), packet.last)
        return packet

    def check_phase(self) -> None:
        due = self.planned - self.dropped
        if not self.outcome.failures and not 0 < self.outcome.tally.frames == due:
            self.outcome.failures.append(
                Failure("frames", due or "some", self.outcome.tally.frames)
            )
        assert not self.outcome.failures, str(self.outcome.failures[0])


def _prompt(check: FrameCheck, port: str, packet: Packet, free: int, has_room: bool) -> None:
    """An input packet is taken as soon as the port is free, and with room it then never stalls."""
    if packet.first != (due := max(packet.offered, free)):
        check.fail(f"cycles.first_{port}", due, packet.first, packet.first)
    if has_room and (late := packet.stalls - (packet.first - packet.offered)):
        check.fail(f"cycles.{port}_stalls", 0, late, packet.last)
