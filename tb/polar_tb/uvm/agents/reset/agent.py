"""A monitor, and if the agent is active a sequencer and a driver."""

from pyuvm import uvm_sequencer

from polar_tb.uvm.agents.base import BaseAgent
from polar_tb.uvm.agents.reset.driver import ResetDriver
from polar_tb.uvm.agents.reset.monitor import ResetMonitor


class ResetAgent(BaseAgent):
    def build_phase(self) -> None:
        super().build_phase()
        self.monitor = ResetMonitor.create("monitor", self)
        if self.active():
            self.sequencer = uvm_sequencer.create("sequencer", self)
            self.driver = ResetDriver.create("driver", self)

    def connect_phase(self) -> None:
        if self.active():
            self.driver.seq_item_port.connect(self.sequencer.seq_item_export)
