"""Constructs a code, and writes its unrolled decoder as SystemVerilog."""
