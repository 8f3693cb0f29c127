"""A monitor alone."""

from polar_tb.uvm.agents.base import AnalysisImp, BaseAgent
from polar_tb.uvm.agents.trace.monitor import TraceMonitor


class TraceAgent(BaseAgent):
    def build_phase(self) -> None:
        super().build_phase()
        self.monitor = TraceMonitor.create("monitor", self)
        self.reset_export = AnalysisImp(
            "reset_export", self, lambda _: self.monitor.was_reset.set()
        )
