"""The environment, and the sequence that plays a scenario on it."""

from collections.abc import Iterable

import numpy as np
from cocotb.triggers import ClockCycles, RisingEdge, Timer
from pyuvm import ConfigDB, uvm_env, uvm_sequence

from polar_model import ports
from polar_tb.ledger import PATIENCE
from polar_tb.outcome import Failure
from polar_tb.stimulus import Drain, Reset, Step, Traffic
from polar_tb.transfer import Transfer
from polar_tb.uvm.agents import InputAgent, OutputAgent, PacketItem, TraceMonitor
from polar_tb.uvm.sampler import CoverageSampler
from polar_tb.uvm.scoreboard import Scoreboard
from polar_tb.uvm.simulator import cycle, dut
from polar_tb.verilator import PERIOD

QUIET = 64  # Cycles watched after the last result, for anything extra.


class DecoderEnv(uvm_env):
    def build_phase(self) -> None:
        self.cfg, self.llr = InputAgent("cfg", self), InputAgent("llr", self)
        self.res = OutputAgent("res", self)
        self.scoreboard = Scoreboard("scoreboard", self)
        self.sampler = CoverageSampler("sampler", self)
        self.job = ConfigDB().get(self, "", "job")
        self.in_flight = self.job.top.in_flight
        self.trace = TraceMonitor("trace", self) if self.job.design.traced else None

    def connect_phase(self) -> None:
        self.cfg.monitor.ap.connect(self.scoreboard.config_inlet.analysis_export)
        self.llr.monitor.ap.connect(self.scoreboard.llr_inlet.analysis_export)
        self.res.monitor.ap.connect(self.scoreboard.result_inlet.analysis_export)
        if self.trace:
            self.trace.ap.connect(self.scoreboard.trace_inlet.analysis_export)
        self.scoreboard.passed_ap.connect(self.sampler.analysis_export)

    async def run_phase(self) -> None:
        while True:
            await Timer(1000 * PERIOD, "step")
            self.job.heartbeat()
            ledger = self.scoreboard.ledger
            if ledger.open and cycle() - self.scoreboard.progress > PATIENCE:
                self.scoreboard.guard(ledger.time_out, cycle())

    def phases(self) -> list[str]:
        """Return what the monitors see the decoder doing."""
        agents: dict[str, InputAgent | OutputAgent]
        agents = {"configuration": self.cfg, "LLRs": self.llr, "result": self.res}
        busy = [name for name, agent in agents.items() if agent.monitor.offered is not None]
        entries = self.scoreboard.ledger.open.values()
        begun = any(entry.records if self.trace else entry.llrs for entry in entries)
        if begun and "result" not in busy:
            busy.append("decoding")
        return busy if entries else ["idle"]

    async def reset(self, length: int) -> None:
        dut.rst_ni.value, last = 0, cycle()
        for agent in (self.cfg, self.llr):
            agent.driver.beats.clear()
        await ClockCycles(dut.clk_i, length)
        self.scoreboard.reset(last)
        dut.rst_ni.value = 1


class PacketSequence(uvm_sequence):
    def __init__(self, data: bytes) -> None:
        super().__init__("packet_sequence")
        self.item = PacketItem(data)

    async def body(self) -> None:
        await self.start_item(self.item)
        await self.finish_item(self.item)


class ScenarioSequence(uvm_sequence):
    """A virtual sequence over both input agents, the pauses and the reset."""

    def __init__(self, env: DecoderEnv, steps: Iterable[Step], rng: np.random.Generator) -> None:
        super().__init__("scenario")
        self.env, self.steps, self.rng = env, steps, rng

    async def body(self) -> None:
        env, clock = self.env, dut.clk_i
        await env.reset(1)
        for step in self.steps:
            match step:
                case Transfer():
                    await self._send(step)
                case Traffic():
                    env.cfg.pause(step.config, step.run, *self.rng.spawn(1))
                    env.llr.pause(step.llr, step.run, *self.rng.spawn(1))
                    env.res.pause(step.result, step.run, step.waits, *self.rng.spawn(1))
                case Drain():
                    await env.scoreboard.drained.wait()
                case Reset():
                    await ClockCycles(clock, step.delay + 1)
                    env.sampler.count("reset", env.phases())
                    await env.reset(step.length)
        await env.scoreboard.drained.wait()
        await ClockCycles(clock, QUIET)
        if env.res.monitor.offered is not None:
            stray = Failure("result", "none", "the start of one", cycle=env.res.monitor.offered)
            env.scoreboard.outcome.failures.append(stray)

    async def _send(self, transfer: Transfer) -> None:
        ledger, frame = self.env.scoreboard.ledger, ports.frame_id(transfer.config)
        while len(ledger.open) >= self.env.in_flight or frame in ledger.open:
            await Timer(16 * PERIOD - PERIOD // 4, "step")  # ClockCycles would wake at each edge.
            await RisingEdge(dut.clk_i)
        self.env.scoreboard.expect(transfer)
        await PacketSequence(transfer.config).start(self.env.cfg.sequencer)
        await PacketSequence(transfer.llrs).start(self.env.llr.sequencer)
