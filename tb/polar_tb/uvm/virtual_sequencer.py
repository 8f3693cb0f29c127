"""What a virtual sequence reaches the agents through."""

import numpy as np
from cocotb.triggers import Event
from pyuvm import uvm_analysis_port, uvm_sequencer

from polar_model.protocol import packets
from polar_tb.checking.frame_tracker import TrackedFrame
from polar_tb.uvm.agents.axis.agent import AxisAgent
from polar_tb.uvm.agents.base import AnalysisImp
from polar_tb.uvm.agents.reset.agent import ResetAgent
from polar_tb.uvm.env_config import EnvConfig


class VirtualSequencer(uvm_sequencer):
    cfg_agent: AxisAgent
    llr_agent: AxisAgent
    res_agent: AxisAgent
    reset_agent: ResetAgent | None = None

    def build_phase(self) -> None:
        self.cfg: EnvConfig = self.cdb_get("cfg")
        self.pause_rng, self.frame_id = np.random.default_rng(self.cfg.job.seed), self.cfg.job.seed
        self.stimulus_ap = uvm_analysis_port("stimulus_ap", self)  # Each Frame, before it is sent.
        self.result_export = AnalysisImp("result_export", self, self._answered)
        self.reset_export = AnalysisImp("reset_export", self, self._forget)
        self.outstanding: set[int] = set()  # The ids of the frames that have had no result.
        self.drained = Event()

    def _answered(self, entry: TrackedFrame) -> None:
        self.outstanding.discard(packets.frame_id(entry.frame.config))
        if not self.outstanding:
            self.drained.set()

    def _forget(self, _: object) -> None:
        self.outstanding.clear()
        self.drained.set()
