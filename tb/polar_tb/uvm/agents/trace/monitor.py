"""Reports each trace record, from the first reset on."""

from cocotb.triggers import Event, RisingEdge, ValueChange
from pyuvm import uvm_analysis_port, uvm_monitor

from polar_tb.uvm.agents.trace.config import TraceConfig
from polar_tb.uvm.agents.trace.item import TraceItem
from polar_tb.uvm.simulator import cycle, read_lanes


class TraceMonitor(uvm_monitor):
    def build_phase(self) -> None:
        self.cfg: TraceConfig = self.cdb_get("cfg")
        self.ap, self.was_reset = uvm_analysis_port("ap", self), Event()

    async def run_phase(self) -> None:
        cfg, lanes = self.cfg, len(self.cfg.valid)
        edge, change, size = (
            RisingEdge(cfg.clock),
            ValueChange(cfg.valid),
            len(cfg.records) // lanes // 8,
        )
        await self.was_reset.wait()
        while True:
            await edge
            if not (valid := cfg.valid_bits(cfg.valid)):
                await change
            elif not cfg.in_reset:
                now = cycle()
                for record in read_lanes(cfg.records, size, valid):
                    self.ap.write(TraceItem(record, now))
