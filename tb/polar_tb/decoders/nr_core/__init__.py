"""The testbench of the complete core."""
