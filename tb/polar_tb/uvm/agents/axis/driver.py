"""The drivers of both ends of an AXI4-Stream port.

An input port is stalled in most cycles, and there its driver sleeps. cocotbext-axi wakes in every
cycle and works byte by byte, which takes several times as long.
"""

import cocotb
from cocotb.handle import Immediate
from cocotb.task import Task
from cocotb.triggers import Event, RisingEdge
from pyuvm import uvm_driver

from polar_tb.uvm.agents.axis.config import AxisConfig
from polar_tb.uvm.agents.axis.item import AxisItem
from polar_tb.uvm.simulator import value


class _AxisDriver(uvm_driver):
    def build_phase(self) -> None:
        self.cfg: AxisConfig = self.cdb_get("cfg")
        self.edge = RisingEdge(self.cfg.clock)
        self._task: Task[None] | None = None

    async def run_phase(self) -> None:
        self.restart()

    def restart(self) -> None:
        if self._task:
            self._task.cancel()
        self._task = cocotb.start_soon(self.drive())

    async def drive(self) -> None:
        raise NotImplementedError


class AxisSourceDriver(_AxisDriver):
    """Every method starts and ends at a rising edge, so packets can follow with no idle cycle."""

    activity: Event  # The sequencer's.

    def build_phase(self) -> None:
        super().build_phase()
        self.cfg.tvalid.value, self._valid = Immediate(0), False

    async def drive(self) -> None:
        self._set_valid(False)
        await self.edge
        while True:
            if (item := self.seq_item_port.try_next_item()[1]) is not None:
                await self.drive_item(item)
                self.seq_item_port.item_done()
                continue
            if not self.cfg.junk:
                self._set_valid(False)
                self.activity.clear()
                await self.activity.wait()
                await self.edge
            else:
                await self.drive_idle()

    async def drive_item(self, item: AxisItem) -> None:
        for data, last in item.beats(self.cfg.beat_bytes):
            while next(self.cfg.pauses):
                await self.drive_idle()
            await self.drive_beat(data, last)

    async def drive_beat(self, data: int, last: bool) -> None:
        """Hold one beat until it is taken."""
        cfg = self.cfg
        self._set_valid(True)
        cfg.tdata.value, cfg.tlast.value = data, last
        await self.edge
        while not value(cfg.tready):
            await RisingEdge(cfg.tready)
            await self.edge

    async def drive_idle(self) -> None:
        """Offer nothing for one cycle."""
        self._set_valid(False)
        if self.cfg.junk:
            junk = int.from_bytes(self.cfg.junk.bit_generator.random_raw(self.cfg.beat_bytes // 8))
            self.cfg.tdata.value, self.cfg.tlast.value = junk, junk.bit_count() & 1
        await self.edge

    def _set_valid(self, valid: bool) -> None:
        if valid != self._valid:
            self.cfg.tvalid.value = self._valid = valid


class AxisSinkDriver(_AxisDriver):
    """It gives back-pressure, and so takes no items."""

    stalls = waits = False  # With the second, tready rises only once tvalid has been seen.

    def build_phase(self) -> None:
        super().build_phase()
        self.cfg.tready.value = Immediate(1)

    async def drive(self) -> None:
        cfg = self.cfg
        cfg.tready.value = 1
        while self.stalls or self.waits:
            cfg.tready.value = value(cfg.tvalid) if self.waits else not next(cfg.pauses)
            await self.edge
