"""What each step gains in a long stream on the RTL, and its schedule."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from polar_flow.studies.context import StudyContext
from polar_flow.studies.interleaved.drawing import draw
from polar_flow.util import out_folder
from polar_model.errors import InputError
from polar_model.interleaved.schedule import WAITS
from polar_model.nr.config import NrConfig
from polar_tb.checking.frame_tracker import TrackedFrame
from polar_tb.harness.cpp.harness import Harness
from polar_tb.seq_lib import Stimulus

CODES = NrConfig("dl", 140, 432), NrConfig("ul", 512, 1024)
STEPS = {"interleaved": (0, 0), "with S1": (1, 0), "with S1 and S2": (1, 1)}
FRAMES = 1000


@dataclass(frozen=True)
class Stream:
    entries: Sequence[TrackedFrame]
    cycles: float  # A frame, from the first beat in to the last beat out.
    stalls: float  # Cycles in which a frame waits for a unit.


def stream(harness: Harness, nr: NrConfig, frames: int = FRAMES) -> Stream:
    """Send frames back to back, 1 dB above the code's threshold."""
    make = Stimulus(harness.model, 1, "stream")
    entries = list(harness.passing([make.noisy(nr, 1)[0] for _ in range(frames)], batch=frames))
    trace = np.frombuffer(b"".join(entry.records for entry in entries), harness.model.trace_type)
    cycles = max(entry.result.last for entry in entries if entry.result)
    return Stream(entries, cycles / frames, np.isin(trace["activity"], WAITS).sum() / frames)


def run(context: StudyContext, out: Path) -> None:
    if given := {"MODE", "GRAPHS", "S1", "S2"} & set(context.dut.chosen):
        raise InputError(
            f"{min(given)} does not apply: this study sets MODE, GRAPHS, S1 and S2 itself"
        )
    print(f"{'cycles a frame (stalls)':24}" + "".join(f"{nr!s:>20}" for nr in CODES))
    with context.harness(MODE=1) as harness:
        alone = (stream(harness, nr, 1).entries[0].cycles for nr in CODES)
        print(f"{'one frame alone':24}" + "".join(f"{cycles:20}" for cycles in alone))
    for name, (s1, s2) in STEPS.items():
        with context.harness(MODE=1, S1=s1, S2=s2) as harness:
            streams = [stream(harness, nr) for nr in CODES]
        print(f"{name:24}" + "".join(f"{f'{s.cycles:.1f} ({s.stalls:.1f})':>20}" for s in streams))
    picture = out_folder.hold(out / "schedule.svg")
    picture.write_text(draw(streams[0].entries, harness.model))
    print(f"schedule: {picture}")
