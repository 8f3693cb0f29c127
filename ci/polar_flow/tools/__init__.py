"""Verilator, Icarus, Yosys and SymbiYosys: their installation, and their cached output."""

from polar_flow.tools.build import Build, harness_of

__all__ = ["Build", "harness_of"]
