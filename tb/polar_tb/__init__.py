"""The testbench: stimulus, one comparer, and pyuvm and native ways to reach the RTL."""

import polar_compat  # noqa: F401 - It makes the import paths of earlier releases work.
