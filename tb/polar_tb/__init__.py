"""The testbench: stimulus, one comparer, and pyuvm and native ways to reach the RTL."""
