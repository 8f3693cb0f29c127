"""A monitor, and if the agent is active a driver. A source also has a sequencer."""

import numpy as np

from polar_tb.uvm.agents.axis.driver import AxisSinkDriver, AxisSourceDriver
from polar_tb.uvm.agents.axis.monitor import AxisMonitor
from polar_tb.uvm.agents.axis.sequencer import AxisSequencer
from polar_tb.uvm.agents.base import AnalysisImp, BaseAgent


class AxisAgent(BaseAgent):
    def build_phase(self) -> None:
        super().build_phase()
        self.monitor = AxisMonitor.create("monitor", self)
        self.reset_export = AnalysisImp("reset_export", self, self.monitor.restart)
        self.abort_export = AnalysisImp("abort_export", self, self._abort)
        self.sends = self.active() and self.cfg.is_source
        if self.active():
            self.driver = (AxisSourceDriver if self.sends else AxisSinkDriver).create(
                "driver", self
            )
        if self.sends:
            self.sequencer = AxisSequencer.create("sequencer", self)

    def connect_phase(self) -> None:
        if self.sends:
            self.driver.seq_item_port.connect(self.sequencer.seq_item_export)
            self.driver.activity = self.sequencer.activity

    def set_pauses(self, share: float, run: float, waits: bool, rng: np.random.Generator) -> None:
        self.cfg.set_pauses(share, run, rng)
        if self.sends:
            self.sequencer.activity.set()
        elif self.active():
            self.driver.stalls, self.driver.waits = bool(share), waits
            self.driver.restart()

    def _abort(self, _: object) -> None:
        if self.sends:
            self.driver.restart()
            self.sequencer.abort_items()
