"""The environment of a whole decoder. docs/architecture.md has its diagram."""

from cocotb.triggers import ClockCycles, Timer
from pyuvm import uvm_env

from polar_tb.core.outcome import Failure
from polar_tb.core.verilator import PERIOD
from polar_tb.uvm.agents.axis.agent import AxisAgent
from polar_tb.uvm.agents.base import AnalysisImp
from polar_tb.uvm.agents.reset.agent import ResetAgent
from polar_tb.uvm.agents.reset.item import ResetItem
from polar_tb.uvm.agents.trace.agent import TraceAgent
from polar_tb.uvm.coverage_collector import CoverageCollector
from polar_tb.uvm.env_config import EnvConfig
from polar_tb.uvm.scoreboard import Scoreboard
from polar_tb.uvm.simulator import cycle, start_clock
from polar_tb.uvm.virtual_sequencer import VirtualSequencer

QUIET = 64  # Cycles watched after the last result, for anything extra.


class BaseEnv(uvm_env):
    """All that a test needs of an environment. A block test has no more than this."""

    def build_phase(self) -> None:
        self.cfg: EnvConfig = self.cdb_get("cfg")
        self.virtual_sequencer = VirtualSequencer.create("virtual_sequencer", self)

    async def finish(self) -> None:
        """Wait for whatever the sequence has left under way."""


class DecoderEnv(BaseEnv):
    def build_phase(self) -> None:
        super().build_phase()
        self.cfg.connect_signals()
        for name in "cfg_agent", "llr_agent", "res_agent", "reset_agent", "trace_agent":
            self.cdb_set("cfg", getattr(self.cfg, name), name)
        self.cfg_agent = AxisAgent.create("cfg_agent", self)
        self.llr_agent = AxisAgent.create("llr_agent", self)
        self.res_agent = AxisAgent.create("res_agent", self)
        self.reset_agent = ResetAgent.create("reset_agent", self)
        self.trace_agent = TraceAgent.create("trace_agent", self) if self.cfg.has_trace else None
        self.scoreboard = Scoreboard.create("scoreboard", self)
        self.coverage = CoverageCollector.create("coverage", self)
        self._reset_export = AnalysisImp("reset_export", self, self._cover_reset)

    def connect_phase(self) -> None:
        scoreboard, sequencer, reset = self.scoreboard, self.virtual_sequencer, self.reset_agent
        sequencer.cfg_agent, sequencer.llr_agent = self.cfg_agent, self.llr_agent
        sequencer.res_agent, sequencer.reset_agent = self.res_agent, reset
        self.cfg_agent.monitor.ap.connect(scoreboard.config_export)
        self.llr_agent.monitor.ap.connect(scoreboard.llr_export)
        self.res_agent.monitor.ap.connect(scoreboard.result_export)
        self.res_agent.monitor.violation_ap.connect(scoreboard.violation_export)
        scoreboard.passed_ap.connect(sequencer.result_export)
        scoreboard.passed_ap.connect(self.coverage.analysis_export)
        if self.cfg.announce_frames:
            sequencer.stimulus_ap.connect(scoreboard.stimulus_export)
        reset.monitor.ap.connect(self._reset_export)  # First, while the others still know.
        for listener in scoreboard, sequencer, self.cfg_agent, self.llr_agent, self.res_agent:
            reset.monitor.ap.connect(listener.reset_export)
        for agent in self.cfg_agent, self.llr_agent:  # A host drops its beats as it resets.
            (reset.driver if reset.active() else reset.monitor).ap.connect(agent.abort_export)
        if self.trace_agent:
            self.trace_agent.monitor.ap.connect(scoreboard.trace_export)
            reset.monitor.ap.connect(self.trace_agent.reset_export)

    async def run_phase(self) -> None:
        cfg, scoreboard, last_idle = self.cfg, self.scoreboard, 0
        if cfg.has_trace:
            port = cfg.trace_agent
            if len(port.records) != (width := 8 * cfg.model.trace_type.itemsize * len(port.valid)):
                cfg.fail(Failure("trace width", width, len(port.records)))
        start_clock(cfg.clock)
        while True:
            await Timer(1000 * PERIOD, "step")
            cfg.job.heartbeat()
            busy = scoreboard.tracker.open or self.virtual_sequencer.outstanding or self._ports()
            last_idle = last_idle if busy else cycle()
            limit = (
                cfg.timeout_cycles + scoreboard.tracker.extra_wait
                if busy
                else cfg.idle_timeout_cycles
            )
            if cycle() - max(scoreboard.progress, last_idle * bool(busy)) > limit:
                scoreboard.check(scoreboard.tracker.time_out, cycle(), limit)

    async def finish(self) -> None:
        while self.scoreboard.tracker.open or self.virtual_sequencer.outstanding:
            self.scoreboard.drained.clear()
            await self.scoreboard.drained.wait()
        await ClockCycles(self.cfg.clock, QUIET)

    def check_phase(self) -> None:
        if (offered := self.res_agent.monitor.offered) is not None:
            self.cfg.fail(Failure("result", "none", "the start of one", cycle=offered))

    def _ports(self) -> list[str]:
        """Return those on which a packet is under way."""
        agents = {"configuration": self.cfg_agent, "LLRs": self.llr_agent, "result": self.res_agent}
        return [name for name, agent in agents.items() if agent.monitor.offered is not None]

    def _cover_reset(self, item: ResetItem) -> None:
        """Count what the monitors saw the decoder doing."""
        busy, entries = self._ports(), self.scoreboard.tracker.open.values()
        begun = any(entry.records if self.trace_agent else entry.llrs for entry in entries)
        busy += ["decoding"] * (begun and "result" not in busy)
        if not item.is_first:
            self.coverage.count("reset", busy if entries or busy else ["idle"])
