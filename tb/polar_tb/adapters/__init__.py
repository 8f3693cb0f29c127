"""Adapters between the testbench's packets and the pins that most decoders have."""

from polar_tb.adapters.pins import AxiStream, StartDone

__all__ = ["AxiStream", "StartDone"]
