"""What all agents share."""

from collections.abc import Callable
from typing import Any

from pyuvm import uvm_agent, uvm_analysis_export, uvm_component, uvm_object

from polar_tb.uvm.simulator import UnknownValue, value


class AgentConfig(uvm_object):
    """The environment fills in the signals before the agent is built."""

    is_active = True  # A passive agent drives nothing, and has only its monitor.
    clock: Any
    reset: Any
    reset_level = 0
    reset_cycles = 1  # That a reset needs to take effect.

    @property
    def in_reset(self) -> bool:
        return bool(self.reset.value == self.reset_level)

    def valid_bits(self, signal: Any) -> int:
        """Read a valid signal, which may be unknown until a reset has taken effect."""
        try:
            return value(signal)
        except UnknownValue:
            if self.in_reset:
                return 0
            raise


class BaseAgent(uvm_agent):
    def build_phase(self) -> None:
        self.cfg = self.cdb_get("cfg")
        self.cdb_set("is_active", int(self.cfg.is_active), "")
        self.cdb_set("cfg", self.cfg, "*")
        super().build_phase()


class AnalysisImp(uvm_analysis_export):
    """One of several exports of a component, which each have their own `write`."""

    def __init__(self, name: str, parent: uvm_component, write: Callable[[Any], object]) -> None:
        super().__init__(name, parent)
        self.write = write
