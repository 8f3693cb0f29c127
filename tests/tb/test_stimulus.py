"""What the stimulus puts on the LLR port."""

import numpy as np
import pytest

from polar_model import ports
from polar_model.nr.config import NrConfig
from polar_model.srlist.model import SrList
from polar_tb.stimulus import Stimulus


@pytest.mark.parametrize(("a", "steps"), [(300, 2), (40, 3)])
def test_a_low_rate_gets_finer_steps(a, steps):
    """At an Es/N0 of 0 dB, true LLRs have a mean of 4 and a variance of 8."""
    code = NrConfig("ul", a, 512)
    [sent] = Stimulus(SrList(), 1, "steps").at_snr(code, 0)
    llrs = ports.unpack_llrs(sent.llrs, code.n)
    assert np.sqrt(np.mean(np.square(llrs, dtype=float)) / 24) == pytest.approx(steps, rel=0.1)
