from itertools import product
from math import erfc, sqrt

import numpy as np
import pytest

from polar_model import channel
from polar_model.arithmetic import Arithmetic
from polar_model.decoding import error_rate
from polar_model.nr.config import NrConfig
from polar_model.srlist.model import SrList
from polar_model.util.names import CHANNELS, MODULATIONS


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


def gaussian_tail(x):
    return erfc(x / sqrt(2)) / 2


def closed_form(over, ebn0):
    """Bit error rates of Gray mapping. A term is the tail Q(sqrt(2 c)), or its mean in fading."""

    def term(c):
        return gaussian_tail(sqrt(2 * c)) if over.fading == "awgn" else (1 - sqrt(c / (1 + c))) / 2

    if over.modulation != "16qam":
        return term(ebn0)
    return (3 * term(0.4 * ebn0) + 2 * term(3.6 * ebn0) - term(10 * ebn0)) / 4


ALL = [channel.Channel(*pair) for pair in product(MODULATIONS, CHANNELS)]


@pytest.mark.parametrize("over", ALL, ids=str)
@pytest.mark.parametrize("ebn0_db", [4, 7])
def test_uncoded_error_rates_have_their_closed_forms(over, ebn0_db):
    rng = np.random.default_rng(ebn0_db)
    bits = rng.integers(0, 2, 1_000_001, np.uint8)
    llr = over.send(bits, ebn0_db, rng)
    expected = closed_form(over, 10 ** (ebn0_db / 10)) * len(bits)
    assert abs(((llr < 0) != bits).sum() - expected) < 4 * sqrt(expected)
    # Only true LLRs tell by their size how often they are wrong.
    assert np.exp(-np.logaddexp(0, abs(llr))).sum() == pytest.approx(expected, rel=0.06)


def test_16qam_has_the_standards_order_and_one_fade_a_symbol():
    rng, zeros = np.random.default_rng(1), np.zeros(4000, np.uint8)
    outer = channel.Channel("16qam").send(np.array([0, 1, 1, 0], np.uint8), 30, rng)
    assert outer / abs(outer[3]) == pytest.approx([4, -1, -1, 1], rel=0.2)
    faded = channel.Channel("qpsk", "rayleigh").send(zeros, 40, rng)
    assert np.corrcoef(faded[::2], faded[1::2])[0, 1] > 0.99
    assert abs(np.corrcoef(faded[2::2], faded[1:-1:2])[0, 1]) < 0.1


def test_the_default_channel_keeps_the_noise_of_each_seed():
    bits, (one, other) = np.arange(9, dtype=np.uint8) % 2, map(np.random.default_rng, (5, 5))
    assert np.array_equal(channel.BPSK_AWGN.send(bits, 1, one), channel.awgn(bits, 1, other))


@pytest.mark.parametrize("over", ALL[1:], ids=str)
def test_each_channel_has_a_threshold_of_its_own(over):
    config, model = NrConfig("ul", 100, 201), SrList()
    sent, llrs = error_rate.draw(config, error_rate.threshold(config, over), 1, 0, over=over)
    assert 0.02 < error_rate.lost(model, config, sent, llrs).mean() < 0.4
    _, noise = error_rate.draw(config, 0, 1, 0, error_rate.Signal.NOISE, over)
    assert noise.shape == llrs.shape and len(np.unique(noise[0])) > config.g
