"""What the stimulus puts on the LLR port."""

import numpy as np
import pytest

from polar_model import ports
from polar_model.nr.config import NrConfig
from polar_tb.catalogue import load_top
from polar_tb.stimulus import Stimulus


@pytest.mark.parametrize(
    ("top", "a", "steps"),
    [("srlist", 400, 2), ("srlist", 40, 3), ("fastssc", 400, 1.5)],
)
def test_the_rate_sets_the_quantisers_steps(top, a, steps):
    """At an Es/N0 of 0 dB, true LLRs have a mean of 4 and a variance of 8."""
    code = NrConfig("ul", a, 512)
    model = load_top(top).model(load_top(top).settings({}))
    [sent] = Stimulus(model, 1, "steps").at_snr(code, 0)
    llrs = ports.unpack_llrs(sent.llrs, code.n)
    assert np.sqrt(np.mean(np.square(llrs, dtype=float)) / 24) == pytest.approx(steps, rel=0.1)
