"""The list decoder for many frames of one code at once, one frame in each vector lane.

It gives the results of `tree.walk` and `npu.decode_node`, which hold one frame and can keep a
trace. Here the last axis of every array is the path, `slot * LANES + lane`, and the inner loops run
along it, so that the compiler makes vector instructions of them.
"""

from collections.abc import Iterator

import numpy as np

from polar_model.arithmetic import Arithmetic
from polar_model.sr_core.lanes.kernels import LANES
from polar_model.sr_core.lanes.tree import walk
from polar_model.sr_core.nodes import MAX_SIZE
from polar_model.util.arrays import Bits, Indices, Reals

__all__ = ["LANES", "final_lists"]

_EXACT_IN_FLOAT32 = 1 << 24


def final_lists(
    llrs: Reals, program: Indices, slots: int, s_max: int, rules: Arithmetic
) -> Iterator[tuple[Bits, Reals]]:
    """Yield information bits and metrics by [frame, slot], for LANES rows of `llrs` at a time."""
    largest = rules.pm_max + 2 * MAX_SIZE * rules.llr_max  # No sum within a node exceeds it.
    number = np.float32 if rules.fixed_point and largest < _EXACT_IN_FLOAT32 else np.float64
    limits = number(rules.llr_max), number(rules.pm_max)
    channel = np.zeros((llrs.shape[1], LANES), number)
    for first in range(0, len(llrs), LANES):
        frames = rules.quantise(llrs[first : first + LANES])
        channel[:, : len(frames)] = frames.T
        info, metrics = walk(channel, program, slots, s_max, limits)
        by_frame = info.reshape(slots, LANES, -1).swapaxes(0, 1), metrics.reshape(slots, LANES).T
        yield by_frame[0][: len(frames)], by_frame[1][: len(frames)]
