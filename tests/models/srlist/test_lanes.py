"""Frames that are decoded across vector lanes give what each gives alone."""

import numpy as np
import pytest

from polar_model import channel
from polar_model.arithmetic import FLOATING, Arithmetic
from polar_model.code import PolarCode
from polar_model.errors import InputError
from polar_model.nr.config import NrConfig
from polar_model.nr.draw import random_config
from polar_model.nr.plain import PlainConfig
from polar_model.sr_core import lanes, self_check
from polar_model.sr_core.lanes import LANES, final_lists
from polar_model.srlist.model import SrList

MODELS = {
    "defaults": SrList(),
    "floating": SrList(arithmetic=FLOATING),
    "fast": SrList(fast=True),
    "narrow": SrList(8, 8, fork_limits=(7, 7, 7), arithmetic=Arithmetic.fixed(4, 4)),
    "wide": SrList(4, 8, arithmetic=Arithmetic.fixed(26, 30)),
    "one path": SrList(1, 2),
    "two paths": SrList(2, 2),
    "three paths": SrList(3),
    "32 paths": SrList(32, 2),
}
# Parity-check bits, shortening, puncturing, repetition, an RNTI, and the longest code.
CODES = ("ul", 16, 300), ("ul", 200, 260), ("ul", 40, 200), ("dl", 12, 1728), ("ul", 512, 1024)


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_every_live_path_and_every_result_is_that_of_the_frame_alone(model):
    rng, rules = np.random.default_rng(1), model.arithmetic
    configs = [*(NrConfig(*code) for code in CODES), *(random_config(rng) for _ in range(12))]
    for n in 2, 8, 32, 64, 128:  # Frozen sets that are not 5G's have every shape of node.
        configs.append(PlainConfig(PolarCode.plain(n, np.flatnonzero(rng.random(n - 1) < 0.4))))
    for config in configs:
        esn0, code = channel.threshold_db(config.k, config.e), config.code
        words = (config.encode(rng.integers(0, 2, config.a, np.uint8), 9) for _ in range(LANES + 3))
        llrs = config.recover(np.array([channel.awgn(word, esn0, rng) for word in words]))
        llrs *= rules.steps * rng.choice([0.2, 1, 1, 30], (len(llrs), 1))  # Ties, and saturation.
        lists = final_lists(llrs, model._rows(code), model.list_size, model.s_max, rules)
        frames = (frame for block in lists for frame in zip(*block, strict=True))
        for llr, (info, metrics), decoded in zip(
            llrs, frames, model.decode_stream(code, llrs, 9), strict=True
        ):
            wanted_info, wanted = model.final_list(code, llr)
            assert (metrics == wanted).all() and (info == wanted_info)[wanted < np.inf].all(), (
                config
            )
            alone = model.decode(code, llr, 9)
            assert vars(decoded) | {"payload": 0} == vars(alone) | {"payload": 0}
            assert (decoded.payload == alone.payload).all()


@pytest.mark.parametrize(("length", "value", "cause"), [(63, 1, "63 LLRs"), (64, np.nan, "NaN")])
def test_a_stream_of_bad_llrs_is_refused(length, value, cause):
    (llrs := np.ones((LANES, length)))[-1, -1] = value
    with pytest.raises(InputError, match=cause):
        SrList().decode_stream(NrConfig("ul", 20, 64).code, llrs)


def test_a_subclass_keeps_its_own_decoding_and_the_self_check_sees_wrong_lanes(monkeypatch):
    class Mine(SrList):
        def decode(self, code, llr, rnti=0):
            return "mine"

    assert {*Mine().decode_stream(NrConfig("ul", 20, 64).code, np.ones((LANES, 64)))} == {"mine"}
    monkeypatch.setattr(lanes, "final_lists", lambda llrs, *more: final_lists(llrs[::-1], *more))
    assert "across the lanes" in self_check.against_oracle(frames=1)[1][0]
