"""Resets the design after power-up, and then for each item."""

from cocotb.triggers import ClockCycles, Event
from pyuvm import uvm_analysis_port, uvm_driver

from polar_tb.uvm.agents.reset.config import ResetConfig
from polar_tb.uvm.agents.reset.item import ResetItem


class ResetDriver(uvm_driver):
    def build_phase(self) -> None:
        self.cfg: ResetConfig = self.cdb_get("cfg")
        self.ap = uvm_analysis_port("ap", self)  # Each item, as the host learns of it.
        self.powered_up = Event()

    async def run_phase(self) -> None:
        await self.drive_reset(ResetItem.create("power_up"))
        self.powered_up.set()
        while True:
            item = await self.seq_item_port.get_next_item()
            await ClockCycles(self.cfg.clock, item.delay)
            await self.drive_reset(item)
            self.seq_item_port.item_done()

    async def drive_reset(self, item: ResetItem) -> None:
        cfg = self.cfg
        cfg.reset.value = cfg.reset_level
        await ClockCycles(cfg.clock, int(item.hold))
        self.ap.write(item)
        await ClockCycles(cfg.clock, max(item.length, cfg.reset_cycles) - item.hold)
        cfg.reset.value = not cfg.reset_level
