"""The cycles of both decoders on the paper's codes, measured on the RTL."""

from typing import cast

import numpy as np

from polar_flow.studies.context import StudyContext
from polar_model.code import PolarCode
from polar_model.tascl.model import PAPER_CODES, TaScl
from polar_model.tascl.timeline import Timing
from polar_tb.harness.cpp.harness import Harness
from polar_tb.seq_lib import Frame, Stimulus


def periods(harness: Harness, code: PolarCode) -> tuple[int, int]:
    """Return C_s and C_l: the cycles between the same record of two frames that both fail D_s."""
    make = Stimulus(harness.model, 1, "periods")
    config = cast(TaScl, harness.model).configure(code, timing=Timing())  # As fast as it goes.
    frames = [Frame(config, make.plain(code, -6).llrs) for _ in range(2)]
    first, second = (np.array(entry.record_cycles) for entry in harness.passing(frames))
    return int(second[0] - first[0]), int(second[-1] - first[-1])


def run(context: StudyContext) -> None:
    print(f"{'code':6}{'C_s':>6}{'C_l':>6}{'beta':>7}{'latency':>9}")
    with context.harness() as harness:
        for name, code in PAPER_CODES.items():
            fast, strong = periods(harness, code)
            [alone] = harness.passing([Stimulus(harness.model, 1, name).plain(code, None)])
            print(f"{name:6}{fast:6}{strong:6}{strong / fast:7.2f}{alone.cycles:9}")
