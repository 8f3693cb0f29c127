import numpy as np
import pytest

from polar_model import channel
from polar_model.arithmetic import Arithmetic
from polar_model.nr.config import NrConfig
from polar_model.srlist.model import SrList


def test_awgn_has_the_textbook_bit_error_rate():
    llr = channel.awgn(np.zeros(400_000, np.uint8), 0, np.random.default_rng(1))
    assert (llr < 0).mean() == pytest.approx(0.07865, rel=0.02)  # Q(sqrt(2)).
    assert llr.var() == pytest.approx(2 * llr.mean(), rel=0.02)  # As for any true LLR.


def test_quantiser_rounds_to_even_and_saturates_symmetrically():
    got = Arithmetic.fixed(6, 7).quantise(np.array([0.5, 1.5, -2.5, 40, -np.inf]))
    assert got.tolist() == [0, 2, -2, 31, -31]


@pytest.mark.parametrize("code", [("dl", 40, 216), ("ul", 300, 400), ("dl", 12, 4000)])
def test_at_the_threshold_some_frames_fail_and_most_do_not(code):
    config, model, rng, errors = NrConfig(*code), SrList(), np.random.default_rng(2), 0
    for _ in range(300):
        payload = rng.integers(0, 2, config.a, np.uint8)
        llr = channel.awgn(config.encode(payload), channel.threshold_db(config.k, config.e), rng)
        decoded = model.decode(config.code, config.recover(llr)[0] * model.arithmetic.steps)
        errors += not np.array_equal(decoded.payload, payload)
    assert 6 <= errors <= 90


def test_normalising_ignores_scale_erasures_and_outliers():
    llr = np.random.default_rng(3).normal(2, 2, 400)
    plain = channel.normalised(llr, 100, 400)
    assert np.allclose(channel.normalised(llr * 1e-200, 100, 400), plain)
    padded = np.concatenate([llr, np.zeros(900), [1e300]])
    assert np.allclose(channel.normalised(padded, 100, 400)[:400], plain, rtol=0.05)
    assert not channel.normalised(np.zeros(400), 100, 400).any()
