"""The batch harness: the RTL driven from C++, with no cocotb."""
