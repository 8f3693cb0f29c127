"""The monitor of an AXI4-Stream port."""

import cocotb
from cocotb.task import Task
from cocotb.triggers import RisingEdge
from pyuvm import uvm_analysis_port, uvm_monitor
from pyuvm.uvm_reporting import UVM_HIGH

from polar_tb.core.outcome import Failure
from polar_tb.core.packet import Packet
from polar_tb.uvm.agents.axis.config import AxisConfig
from polar_tb.uvm.agents.reset.item import ResetItem
from polar_tb.uvm.simulator import cycle, read, value


class AxisMonitor(uvm_monitor):
    """Reports each whole packet, from the first reset on. One that a reset cuts short is not."""

    def build_phase(self) -> None:
        self.cfg: AxisConfig = self.cdb_get("cfg")
        self.ap = uvm_analysis_port("ap", self)
        self.violation_ap = uvm_analysis_port("violation_ap", self)
        self.offered: int | None = None  # Set while a packet is under way.
        self._task: Task[None] | None = None

    def restart(self, reset: ResetItem) -> None:
        if self._task:
            self._task.cancel()
        self._task = cocotb.start_soon(self._watch(reset.cycle + self.cfg.reset_cycles))

    async def _watch(self, quiet_from: int) -> None:
        cfg, edge, self.offered = self.cfg, RisingEdge(self.cfg.clock), None
        while not cfg.is_source:  # AXI4-Stream allows no tvalid until the edge after a reset.
            await edge
            if cycle() >= quiet_from and value(cfg.tvalid):
                self.violation_ap.write(Failure("result.tvalid in reset", 0, 1, cycle=cycle()))
            if not cfg.in_reset:
                break
        while True:
            self.offered = None
            await edge
            if not cfg.valid_bits(cfg.tvalid):
                await RisingEdge(cfg.tvalid)
            elif not cfg.in_reset:
                packet = await self.collect_packet(edge)
                if self.uvm_verbosity >= UVM_HIGH:
                    span = f"cycles {packet.first} to {packet.last}"
                    self.uvm_report.info("PACKET", f"{span}: {packet.data.hex()}", UVM_HIGH)
                self.ap.write(packet)

    async def collect_packet(self, edge: RisingEdge) -> Packet:
        cfg, size = self.cfg, self.cfg.beat_bytes
        self.offered = first = offered = cycle()
        beats: list[bytes] = []
        waits: tuple[tuple[int, int], ...] = ()
        gaps, waiting, withdrawn = 0, None, None
        while True:
            beat = (read(cfg.tdata, size), bool(value(cfg.tlast))) if value(cfg.tvalid) else None
            if waiting and beat != waiting:
                withdrawn = withdrawn or cycle()
            stalled, waiting = waiting, None
            if not beat:
                gaps += 1
            elif not value(cfg.tready):
                waiting = beat
                if cfg.is_source and cfg.is_active:  # Our own beats need not be watched.
                    await RisingEdge(cfg.tready)
            else:
                first = first if beats else cycle()
                waits += ((len(beats), cycle()),) * bool(stalled)
                beats.append(beat[0])
                if beat[1]:
                    stalls = cycle() - offered + 1 - len(beats) - gaps
                    times = offered, first, cycle(), gaps, stalls
                    return Packet(b"".join(beats), *times, withdrawn, waits)
            await edge
