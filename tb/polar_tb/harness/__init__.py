"""Hosts that drive a decoder without cocotb."""
