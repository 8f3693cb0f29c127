"""The sweep, which needs both decoders."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from polar_model.nr.config import NrConfig
from polar_model.tascl.model import TaScl
from polar_model.tascl.timeline import Timing
from polar_tb.core.outcome import Failure
from polar_tb.decoders.tascl.frames import picked
from polar_tb.harness.cpp.harness import Harness, Verdict
from polar_tb.seq_lib import Frame, Stimulus


def through_both(harness: Harness, make: Stimulus, codes: Sequence[NrConfig]) -> list[Verdict]:
    """Send each code a frame that fails D_s. They come at D_l's pace and ask for no latency.

    D_s's own result depends on K and the CRC, not on the leaves. It is checked with a noiseless
    frame for every code with the input interleaver, and for every eighth other.
    """
    model = cast(TaScl, make.model)
    frames = [picked(make, nr, True, Timing(model.stages.strong_period(nr.code))) for nr in codes]
    verdicts = list(harness.check(frames))
    for index, verdict in enumerate(verdicts):
        if not isinstance(verdict, Failure) and not verdict.fields["attempt"]:
            [verdicts[index]] = harness.check([frames[index]])  # It overflowed. Alone it cannot.

    chosen = [index for index, nr in enumerate(codes) if nr.check.interleaved or not index % 8]
    clean = [_hurried(model, make.clean(codes[index])[0]) for index in chosen]
    for index, verdict in zip(chosen, harness.check(clean), strict=True):
        if isinstance(verdict, Failure):
            verdicts[index] = verdict
        elif verdict.fields["attempt"]:
            line = verdict.frame.line()
            verdicts[index] = Failure("sent_payload", "D_s to decode it", "D_l", stimulus=line)
    return verdicts


def _hurried(model: TaScl, sent: Frame) -> Frame:
    assert sent.nr
    return replace(sent, config=model.configure(sent.nr.code, 0, sent.rnti, Timing()), nr=None)
