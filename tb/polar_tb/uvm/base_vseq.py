"""The base of all virtual sequences, and the one that plays a scenario."""

from typing import Any

import cocotb
from cocotb.triggers import ClockCycles, RisingEdge, Timer
from pyuvm import uvm_sequence

from polar_model.errors import InputError
from polar_tb.core.frame import Frame, next_frame_id
from polar_tb.core.steps import Deadline, Drain, Reset, StallConfig
from polar_tb.core.verilator import PERIOD
from polar_tb.dut.test_steps import steps_of
from polar_tb.seq_lib.stimulus import Stimulus
from polar_tb.uvm.agents.axis.sequencer import AxisPacketSeq
from polar_tb.uvm.agents.reset.item import ResetSeq
from polar_tb.uvm.env_config import EnvConfig
from polar_tb.uvm.frame_item import FrameItem
from polar_tb.uvm.simulator import cycle
from polar_tb.uvm.virtual_sequencer import VirtualSequencer


class BaseVseq(uvm_sequence):
    """Write `body`. It starts after the first reset."""

    sequencer: VirtualSequencer

    @property
    def cfg(self) -> EnvConfig:
        return self.sequencer.cfg

    @property
    def make(self) -> Stimulus:
        """All randomness of the test."""
        return self.cfg.stimulus

    @property
    def dut(self) -> Any:
        """The top module of the simulation."""
        return cocotb.top

    def probe(self, path: str) -> Any:
        """Return cocotb's handle of one of the test's `probes`."""
        return self.cfg.probe(path)

    async def pre_body(self) -> None:
        if (agent := self.sequencer.reset_agent) and agent.active():
            await agent.driver.powered_up.wait()

    async def send(self, item: FrameItem) -> None:
        """Queue a frame, and return without waiting for its result, so that frames can overlap."""
        if not (self.sequencer.cfg_agent.active() and self.sequencer.llr_agent.active()):
            raise InputError("a frame cannot be sent through a passive agent")
        for frame in item.next_segments(self.make):
            await self._send_segment(frame)

    async def drain(self) -> None:
        """Wait for the result of every frame that was sent."""
        while self.sequencer.outstanding:
            self.sequencer.drained.clear()
            await self.sequencer.drained.wait()

    async def reset(self, delay: int = 0, length: int = 1, hold: bool | None = None) -> None:
        """Reset as the step `Reset` says. Unfinished frames are dropped."""
        if not ((agent := self.sequencer.reset_agent) and agent.active()):
            raise InputError("a reset cannot be given through a passive agent")
        sequence = ResetSeq.create("reset_seq")
        sequence.delay, sequence.length = delay + 1, length
        sequence.hold = bool(self.sequencer.pause_rng.integers(2)) if hold is None else hold
        await cocotb.start_soon(sequence.start(agent.sequencer))  # Behind the queued packets.

    async def wait(self, cycles: int) -> None:
        await ClockCycles(self.cfg.clock, cycles)

    def set_stalls(self, stalls: StallConfig) -> None:
        """It holds from now on, for frames that are already queued too."""
        agents = self.sequencer.cfg_agent, self.sequencer.llr_agent, self.sequencer.res_agent
        for agent, share in zip(agents, (stalls.config, stalls.llr, stalls.result), strict=True):
            agent.set_pauses(share, stalls.run, stalls.waits, *self.sequencer.pause_rng.spawn(1))

    async def _send_segment(self, frame: Frame) -> None:
        sequencer, limit = self.sequencer, self.cfg.job.dut.spec.tb.in_flight
        if (frame_id := frame.frame_id) is None:
            frame_id = sequencer.frame_id = next_frame_id(sequencer.frame_id)
        while len(sequencer.outstanding) >= limit or frame_id in sequencer.outstanding:
            await Timer(16 * PERIOD - PERIOD // 4, "step")  # ClockCycles would wake at each edge.
            await RisingEdge(self.cfg.clock)
        sequencer.outstanding.add(frame_id)
        sequencer.stimulus_ap.write(frame := frame.numbered(frame_id))
        for agent, data in (sequencer.cfg_agent, frame.config), (sequencer.llr_agent, frame.llrs):
            sequence = AxisPacketSeq.create("packet_seq")
            sequence.data = data
            cocotb.start_soon(sequence.start(agent.sequencer))


class ScenarioVseq(BaseVseq):
    """Plays one of the top's scenarios: `scenario`, or else the test's own, or else `random`."""

    scenario = ""

    async def body(self) -> None:
        job = self.cfg.job
        name, idle = self.scenario or (job.test if job.is_scenario else "random"), cycle()
        for step in steps_of(job, self.cfg.model, name):
            match step:
                case Frame():
                    item = FrameItem.create("frame")
                    item.segments = [step]
                    await self.send(item)
                case StallConfig():
                    self.set_stalls(step)
                case Drain():
                    await self.drain()
                    if isinstance(step, Deadline):
                        self.cfg.outcome.notes.append(step.note(cycle() - idle))
                    idle = cycle()
                case Reset():
                    await self.reset(step.delay, step.length, step.hold)
