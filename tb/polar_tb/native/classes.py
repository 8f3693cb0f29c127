"""What the sweep does with one class of codes."""

import numpy as np

from polar_model import ports
from polar_model.nr.config import NrConfig
from polar_tb.compare import FrameCheck
from polar_tb.native.harness import Harness
from polar_tb.outcome import Tally
from polar_tb.stimulus import Stimulus


def check_class(harness: Harness, make: Stimulus, nr: NrConfig, index: int) -> Tally:
    """Raise `Mismatch` unless the class of `nr` passes both of its checks.

    On a frame at the code's threshold the RTL has to equal the model. And the model has to decode
    a noiseless frame to what was sent, so that a mistake which both share cannot hide.
    """
    _, tally = harness.check(make.noisy(nr)[0], index)
    clean = make.clean(nr)[0]
    decoded = make.model.decode(nr.code, ports.unpack_llrs(clean.llrs, nr.n), clean.rnti)
    assert clean.must_decode is not None
    if not (decoded.crc_ok and np.array_equal(decoded.payload, clean.must_decode)):
        check = FrameCheck(make.model, clean, index)
        check.fail("sent_payload", "the model to decode a noiseless frame", "other bits", None)
    return tally
