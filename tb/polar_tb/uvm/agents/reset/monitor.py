"""Reports the start of each reset, whoever drives it."""

from cocotb.simtime import get_sim_time
from cocotb.triggers import RisingEdge, ValueChange
from pyuvm import uvm_analysis_port, uvm_monitor
from pyuvm.uvm_reporting import UVM_HIGH

from polar_tb.core.verilator import PERIOD
from polar_tb.uvm.agents.reset.config import ResetConfig
from polar_tb.uvm.agents.reset.item import ResetItem


class ResetMonitor(uvm_monitor):
    def build_phase(self) -> None:
        self.cfg: ResetConfig = self.cdb_get("cfg")
        self.ap = uvm_analysis_port("ap", self)

    async def run_phase(self) -> None:
        cfg, is_first = self.cfg, True
        await RisingEdge(cfg.clock)
        while True:
            item = ResetItem.create("reset")
            while not cfg.in_reset:
                await ValueChange(cfg.reset)
                item.cycle = int(get_sim_time("step") + PERIOD // 2) // PERIOD
            self.uvm_report.info("RESET", f"asserted in cycle {item.cycle}", UVM_HIGH)
            item.is_first, is_first = is_first, False
            self.ap.write(item)
            while cfg.in_reset:
                await ValueChange(cfg.reset)
