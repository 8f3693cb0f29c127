"""The stimulus that all decoders share. It needs no simulator."""

from polar_tb.core.frame import Frame
from polar_tb.core.steps import Drain, Reset, StallConfig, Step
from polar_tb.seq_lib.stimulus import Stimulus, by_name

__all__ = ["Drain", "Frame", "Reset", "StallConfig", "Step", "Stimulus", "by_name"]
