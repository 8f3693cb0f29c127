"""Follows every frame from its packets to its result. The scoreboard and the harness both use it.

What a frame has to show can depend on its neighbours and on the ports' timing. So the model's
timeline is told what crossed the ports, and a frame's records are judged when its result comes.
"""

from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

from polar_model import ports
from polar_model.decoder import Decoder, Forecast, Prediction, has_trace
from polar_tb.compare import FrameCheck
from polar_tb.outcome import Failure, Mismatch, Tally
from polar_tb.transfer import Transfer

PATIENCE = 20_000  # Cycles in which no packet ends; far above the longest pause of any test.


class Packet(NamedTuple):
    """A packet that crossed a port, and when."""

    data: bytes
    offered: int  # The first cycle with tvalid,
    first: int  # the first handshake,
    last: int  # and the last.
    gaps: int = 0  # Cycles after `offered` without tvalid,
    stalls: int = 0  # and with tvalid but without tready.
    withdrawn: int | None = None  # The first cycle in which a stalled beat changed.


@dataclass
class Entry:
    """A frame that has been announced, and what has been seen of it."""

    transfer: Transfer
    index: int
    config: Packet | None = None
    llrs: Packet | None = None
    records: bytes | bytearray = field(default_factory=bytearray)  # A runaway design sends many.
    record_cycles: list[int] = field(default_factory=list)
    result: Packet | None = None  # This and the rest are set once it has passed.
    cycles: int = 0
    late: int = 0  # Cycles that its result waited for the port.
    overtook: int = 0  # Earlier frames that are still open.
    tally: Tally = field(default_factory=Tally)

    @property
    def fields(self) -> dict[str, int]:
        """The header of its result."""
        assert self.result
        return ports.result_fields(self.result.data)


class Ledger:
    """A decoder from one reset on. Each method raises `Mismatch` at a difference."""

    def __init__(self, model: Decoder, traced: bool = True) -> None:
        self.model, self.traced, self.timeline = (
            model,
            traced and has_trace(model),
            model.timeline(),
        )
        self.open: dict[int, Entry] = {}  # By frame id, the oldest first.

    def expect(self, transfer: Transfer, index: int) -> Entry:
        """Announce a frame before its packets are sent. No open frame may have its id."""
        return self.open.setdefault(ports.frame_id(transfer.config), Entry(transfer, index))

    def config(self, packet: Packet) -> None:
        entry = next((entry for entry in self.open.values() if not entry.config), None)
        entry = entry or _unasked("configuration packet", packet.last)
        entry.config = self._as_sent(entry, packet, entry.transfer.config)

    def llrs(self, packet: Packet) -> None:
        entry = next((entry for entry in self.open.values() if not entry.llrs), None)
        entry = entry or _unasked("LLR packet", packet.last)
        entry.llrs = self._as_sent(entry, packet, entry.transfer.llrs)
        self.timeline.arrive(entry.transfer.config, packet.data, packet.last)

    def record(self, data: bytes, cycle: int) -> None:
        """A record that names no open frame goes to the oldest, where it will differ."""
        entry = self.open.get(ports.frame_id(data)) or next(iter(self.open.values()), None)
        if not entry or not entry.llrs:
            _unasked("trace record", cycle)
        entry.records += data
        entry.record_cycles.append(cycle)

    def result(self, packet: Packet) -> Entry:
        """Close the frame that is due, and return it."""
        forecast = self.timeline.next_result() or _unasked("result", packet.offered)
        frame = ports.frame_id(forecast.prediction.result)
        overtook, entry = list(self.open).index(frame), self.open.pop(frame)
        try:
            entry.tally = self._judge(entry, forecast, packet)
        except Mismatch as mismatch:  # Another frame may have gone wrong first, and caused this.
            if not mismatch.failure.field.startswith("cycles"):
                self.settle((mismatch.failure.cycle or packet.offered) - 1)
            raise
        self.timeline.depart(packet.last)
        entry.result, entry.overtook = packet, overtook
        waited = packet.offered - forecast.start - 1
        entry.cycles = forecast.prediction.cycles if forecast.exact else max(waited, 1)
        entry.late = waited - entry.cycles
        alone = forecast.exact or (entry.llrs and forecast.start == entry.llrs.last)
        if alone and not entry.late and not entry.fields["status"]:
            entry.tally.add_cycles(entry.cycles)
        return entry

    def settle(self, cycle: int) -> None:
        """Compare what open frames have shown up to `cycle`, as a reset or a failure ends them."""
        failures = []
        for frame, (trace, due) in self.timeline.unfinished(cycle).items():
            entry = self.open[frame]
            check = self._check(entry, Prediction(trace, b"", 0))
            cycles = [when for when in entry.record_cycles if when <= cycle]
            try:
                check.records(entry.records[: len(cycles) * trace.itemsize], cycles)
                check.record_timing(cycles[: len(due)], due[: len(cycles)].tolist())
                if self.traced and len(cycles) < len(due) and due[len(cycles)] <= cycle:
                    check.overdue("nothing", int(due[len(cycles)]))
            except Mismatch as mismatch:
                failures.append(mismatch)
        if failures:
            raise min(failures, key=lambda mismatch: mismatch.failure.cycle or 0)

    def time_out(self, cycle: int) -> NoReturn:
        """Fail on the first thing that is overdue."""
        self.settle(cycle)
        oldest = self._check(next(iter(self.open.values())))
        oldest.overdue(f"nothing for {PATIENCE} cycles", cycle)

    def fail(
        self, entry: Entry, field: str, expected: str, got: str, cycle: int | None
    ) -> NoReturn:
        self._check(entry).fail(field, expected, got, cycle)

    def _judge(self, entry: Entry, forecast: Forecast, packet: Packet) -> Tally:
        check = self._check(entry, forecast.prediction)
        if (got := ports.frame_id(packet.data)) in self.open:
            check.fail("result.frame", ports.frame_id(entry.transfer.config), got, packet.offered)
        if self.traced:
            check.records(entry.records, entry.record_cycles)
        else:
            check.matched = len(forecast.prediction.trace)
        if packet.withdrawn:
            check.fail("result.stall", "a beat that holds", "one that changes", packet.withdrawn)
        check.result(packet.data, packet.offered)
        if not entry.config or not entry.llrs:
            check.fail("result", "none before both packets have ended", "one", packet.offered)
        timed = forecast.exact or bool(forecast.valid and entry.config.last < entry.llrs.last)
        if forecast.exact:
            check.timing(entry.record_cycles, packet.offered, forecast)
            if packet.gaps:
                check.fail("cycles.result_gaps", 0, packet.gaps, packet.last)
            _prompt(check, "config", entry.config, forecast.config_free, forecast.config_flows)
            _prompt(check, "llr", entry.llrs, max(entry.config.last + 1, forecast.llr_free), True)
        elif timed:
            check.timing([], packet.offered, forecast)
        tally = check.tally() if self.traced else Tally(frames=1)
        tally.timed = int(timed)
        return tally

    def _check(self, entry: Entry, prediction: Prediction | None = None) -> FrameCheck:
        prediction = prediction or Prediction.empty(self.model.trace_type, b"", 0)
        return FrameCheck(self.model, entry.transfer, entry.index, prediction)

    def _as_sent(self, entry: Entry, packet: Packet, sent: bytes) -> Packet:
        if packet.data != sent:
            self.fail(entry, "input", sent.hex(), packet.data.hex(), packet.last)
        return packet


def _unasked(what: str, cycle: int) -> NoReturn:
    raise Mismatch(Failure(what, "none", "one", cycle=cycle))


def _prompt(check: FrameCheck, port: str, packet: Packet, free: int, flows: bool) -> None:
    """An input packet is taken as soon as the port is free, and if it `flows` never stalls then."""
    if packet.first != (due := max(packet.offered, free)):
        check.fail(f"cycles.first_{port}", due, packet.first, packet.first)
    if flows and (late := packet.stalls - (packet.first - packet.offered)):
        check.fail(f"cycles.{port}_stalls", 0, late, packet.last)
