"""A stock model excuses the other side of a tie, and nothing else."""

import numpy as np
import pytest

from polar_model.arithmetic import Arithmetic
from polar_model.decoding import stock
from polar_model.nr.codes import plain_code
from polar_model.protocol import packets
from polar_model.reference import stock_check
from polar_model.reference.list_decoder import list_decode, noisy_llrs

CONFIG, SIZE = plain_code(64, 32), 2


def test_the_stock_decoder_equals_the_plain_one():
    count, wrong = stock_check.against_oracle(frames=3)
    assert count > 10 and not wrong


@pytest.fixture(scope="module")
def frames():
    """Coarse LLRs, which tie often, with what a decoder gives that breaks its ties by chance."""
    rng, found = np.random.default_rng(1), []
    for _ in range(200):
        llr = Arithmetic.fixed(3, 3).quantise(noisy_llrs(CONFIG, rng, -1))
        paths, _ = list_decode(CONFIG.code, llr + rng.normal(0, 1e-6, len(llr)), SIZE)
        found.append((packets.pack_llrs(llr), paths[0]))
    return found


def is_accepted(model, llrs, payload):
    """Return whether the result equals the model's, and whether it is excused."""
    config = model.configure(CONFIG.code)
    result = packets.pack_result(payload, crc_ok=1)
    equal = np.array_equal(packets.unpack_result(model.predict(config, llrs).result)[1], payload)
    return equal, model.excuses(config, llrs, result)


def test_other_sides_of_ties_are_excused(frames):
    verdicts = [is_accepted(stock.list_model(SIZE, 3), *frame) for frame in frames]
    assert sum(not equal for equal, _ in verdicts) > 10
    assert all(excused for _, excused in verdicts)


def test_a_wrong_bit_is_seldom_excused(frames):
    wrong = [(llrs, bits ^ np.eye(1, len(bits), 20, np.uint8)[0]) for llrs, bits in frames]
    assert sum(is_accepted(stock.list_model(SIZE, 3), *frame)[1] for frame in wrong) < 10


def test_a_frame_with_too_many_ties_to_follow_excuses_no_wrong_result():
    config, rng = plain_code(128, 64), np.random.default_rng(1)
    model, payload = stock.list_model(8, 2), rng.integers(0, 2, 64, np.uint8)
    llr = (1 - 2.0 * config.encode(payload)) * (rng.random(128) < 0.7)
    result = packets.pack_result(1 - payload, crc_ok=1)
    assert not model.excuses(model.configure(config.code), packets.pack_llrs(llr), result)
