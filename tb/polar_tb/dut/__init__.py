"""What a decoder declares about itself, and how it is found."""

from polar_tb.dut.configured import Dut
from polar_tb.dut.job import Job
from polar_tb.dut.parameter import Parameter, Settings
from polar_tb.dut.spec import Block, BuildConfig, DutSpec

__all__ = ["Block", "BuildConfig", "Dut", "DutSpec", "Job", "Parameter", "Settings"]
