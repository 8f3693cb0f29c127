"""Verilator, Icarus, Yosys, SymbiYosys, slang and OpenSTA: their installation and cached output."""

from polar_flow.tools.build import Build, harness_of

__all__ = ["Build", "harness_of"]
