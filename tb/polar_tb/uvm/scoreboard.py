"""Hands what the monitors see to the ledger, and keeps the outcome. Silence is a failure."""

from collections.abc import Callable
from typing import Any

from cocotb.triggers import Event
from pyuvm import ConfigDB, uvm_analysis_port, uvm_scoreboard, uvm_subscriber

from polar_tb.ledger import Ledger, Packet
from polar_tb.outcome import Failure, Mismatch, Outcome
from polar_tb.transfer import Transfer
from polar_tb.uvm.simulator import cycle


class _Inlet(uvm_subscriber):
    def __init__(self, name: str, parent: "Scoreboard", handle: Callable[[Any], None]) -> None:
        super().__init__(name, parent)
        self.handle = handle

    def write(self, item: Any) -> None:
        self.get_parent().guard(self.handle, item)


class Scoreboard(uvm_scoreboard):
    def build_phase(self) -> None:
        self.model = ConfigDB().get(self, "", "model")
        self.outcome: Outcome = ConfigDB().get(self, "", "outcome")
        self.config_inlet = _Inlet("config_inlet", self, lambda packet: self.ledger.config(packet))
        self.llr_inlet = _Inlet("llr_inlet", self, self._llrs)
        self.trace_inlet = _Inlet("trace_inlet", self, lambda item: self.ledger.record(*item))
        self.result_inlet = _Inlet("result_inlet", self, self._result)
        self.passed_ap = uvm_analysis_port("passed_ap", self)  # Each Entry that passed.
        self.ledger = Ledger(self.model)
        self.dropped = self.progress = 0
        self.drained, self.failed = Event(), Event()

    def expect(self, transfer: Transfer) -> None:
        """Announce a frame before its packets are sent."""
        if not self.ledger.open:
            self.progress = cycle()
        self.ledger.expect(transfer, len(self.outcome.frame_ends))
        self.outcome.frame_ends.append(None)
        self.drained.clear()

    def reset(self, last: int) -> None:
        """`last` is the cycle before the reset began."""
        self.guard(self.ledger.settle, last)
        self.dropped += len(self.ledger.open)
        for entry in self.ledger.open.values():
            self.outcome.frame_ends[entry.index] = cycle()
        self.ledger = Ledger(self.model)
        self.drained.set()

    def guard(self, handle: Callable[[Any], object], item: Any) -> None:
        """Run one check, and keep the first failure."""
        try:
            if not self.failed.is_set():
                handle(item)
        except Mismatch as mismatch:
            self.outcome.failures.append(mismatch.failure)
            self.failed.set()

    def _llrs(self, packet: Packet) -> None:
        self.ledger.llrs(packet)
        self.progress = cycle()

    def _result(self, packet: Packet) -> None:
        entry = self.ledger.result(packet)
        self.progress = cycle()
        self.outcome.tally.add(entry.tally)
        self.outcome.frame_ends[entry.index] = packet.offered
        self.passed_ap.write(entry)
        if not self.ledger.open:
            self.drained.set()

    def check_phase(self) -> None:
        due = len(self.outcome.frame_ends) - self.dropped
        if not self.outcome.failures and not 0 < self.outcome.tally.frames == due:
            self.outcome.failures.append(
                Failure("frames", due or "some", self.outcome.tally.frames)
            )
        assert not self.outcome.failures, str(self.outcome.failures[0])
