"""Predicts from what the monitors saw, and keeps the counts. Silence is a failure."""

from collections.abc import Callable
from typing import Any

from cocotb.triggers import Event
from pyuvm import uvm_analysis_port, uvm_scoreboard
from pyuvm.uvm_reporting import UVM_MEDIUM

from polar_tb.checking.checker import Checker
from polar_tb.checking.frame_tracker import FrameTracker
from polar_tb.core.outcome import Failure, Mismatch
from polar_tb.core.packet import Packet
from polar_tb.uvm.agents.base import AnalysisImp
from polar_tb.uvm.agents.reset.item import ResetItem
from polar_tb.uvm.env_config import EnvConfig


class Scoreboard(uvm_scoreboard):
    def build_phase(self) -> None:
        self.cfg: EnvConfig = self.cdb_get("cfg")
        self.outcome, job = self.cfg.outcome, self.cfg.job
        self.checker = Checker(self.cfg.model, self.cfg.checks, goes_on=not job.mutants)
        self.tracker = FrameTracker(self.cfg.model, self.cfg.has_trace, 0, self.checker)
        self.config_export = self._export("config", lambda packet: self.tracker.config(packet))
        self.llr_export = self._export("llr", self._llrs)
        self.trace_export = self._export("trace", lambda item: self.tracker.record(*item))
        self.result_export = self._export("result", self._result)
        self.reset_export = self._export("reset", self._reset)
        self.violation_export = self._export("violation", self.cfg.fail)
        # Optional: each Frame that will be sent, with what only the stimulus knows of it.
        self.stimulus_export = self._export("stimulus", lambda frame: self.tracker.expect(frame))
        self.passed_ap = uvm_analysis_port("passed_ap", self)  # Each TrackedFrame that passed.
        self.dropped = self.progress = 0  # The second is the last cycle in which a frame moved.
        self.drained = Event()

    def check(self, handle: Callable[..., object], *arguments: Any) -> None:
        try:
            try:
                handle(*arguments)
            finally:
                if self.checker.wrong_cycle and not self.outcome.failures:
                    self._keep_wrong_cycle()
        except Mismatch as mismatch:
            self.cfg.fail(mismatch.failure)

    def _keep_wrong_cycle(self) -> None:
        """It fails the test, which goes on to compare the data."""
        for failure in self.checker.failures:
            self.outcome.failures.append(failure)
            self.outcome.save(self.cfg.job.outcome_file)

    def _export(self, name: str, handle: Callable[[Any], object]) -> AnalysisImp:
        return AnalysisImp(f"{name}_export", self, lambda item: self.check(handle, item))

    def _llrs(self, packet: Packet) -> None:
        self.tracker.llrs(packet)
        self.progress = packet.last

    def _result(self, packet: Packet) -> None:
        entry, self.progress = self.tracker.result(packet), packet.last
        self.outcome.tally.add(entry.tally)
        self._ended(entry.index, packet.offered)
        if self.uvm_verbosity >= UVM_MEDIUM:
            passed = f"frame {entry.index} ({entry.frame}) passed in {entry.cycles} cycles"
            self.uvm_report.info("FRAME", passed, UVM_MEDIUM)
        self.passed_ap.write(entry)
        if not self.tracker.open:
            self.drained.set()

    def _reset(self, item: ResetItem) -> None:
        if item.is_first:
            self.outcome.first_reset = item.cycle
            return
        self.outcome.tally.nodes += self.tracker.settle(item.cycle - 1, by_reset=True)
        for index in self.tracker.open:
            self._ended(index, item.cycle)
        self.dropped, self.progress = self.dropped + len(self.tracker.open), item.cycle
        first = self.tracker.next_index
        self.tracker = FrameTracker(self.cfg.model, self.cfg.has_trace, first, self.checker)
        self.drained.set()

    def _ended(self, index: int, when: int) -> None:
        ends = self.outcome.frame_ends
        ends += [None] * (self.tracker.next_index - len(ends))
        ends[index] = when

    def check_phase(self) -> None:
        self.outcome.notes += self.checker.notes()
        self.check(self.checker.behaviour.finish)
        due = self.tracker.next_index - self.dropped
        if not 0 < self.outcome.tally.frames == due:
            self.cfg.fail(Failure("frames", due or "some", self.outcome.tally.frames))
