"""Frames that the fast decoder passes, or fails."""

from typing import cast

from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_model.tascl.model import TaScl
from polar_model.tascl.timeline import Timing
from polar_tb.core.outcome import Failure, Mismatch
from polar_tb.seq_lib import Frame, Stimulus


def picked(make: Stimulus, nr: NrConfig, fails: bool, timing: Timing | None = None) -> Frame:
    """Draw frames, each further from the code's threshold, until D_s gives the wanted verdict."""
    make.need_model()
    model = cast(TaScl, make.model)
    for step in range(1, 200):
        sent = make.noisy(nr, (-0.7 if fails else 1) * step)[0]
        llr = packets.unpack_llrs(sent.llrs, nr.n)
        if model.stages.decode_fast(nr.code, llr, sent.rnti).crc_ok != fails:
            config = model.configure(nr.code, 0, sent.rnti, timing)
            return Frame(config, sent.llrs) if timing else sent
    wanted = f"a model that can {'fail' if fails else 'pass'}"
    raise Mismatch(Failure("D_s", wanted, "none", code=str(nr)))
