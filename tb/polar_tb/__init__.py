"""The testbench: stimulus, one comparer, the pyuvm environment and the harnesses."""

import polar_compat  # noqa: F401 - It makes the import paths of earlier releases work.
