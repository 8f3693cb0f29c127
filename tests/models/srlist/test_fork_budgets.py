"""PRESET=fast: the rule for each node's forks, its packet, and its cycles."""

import numpy as np
import pytest

from polar_model.decoding import error_rate
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_model.sr_core import program
from polar_model.sr_core.nodes import FROZEN_LEAVES, decompose
from polar_model.srlist.model import SrList

FAST, PAPER = SrList(fast=True), SrList()
LONG = NrConfig("ul", 512, 1024)
ONES = packets.pack_llrs(np.ones(1024))


def test_the_long_uplink_code_takes_under_300_cycles_from_its_last_beat():
    assert FAST.predict(FAST.configure(LONG.code), ONES).cycles < 300
    assert PAPER.predict(PAPER.configure(LONG.code), ONES).cycles == 393 + 1


def test_a_packet_without_budgets_decodes_as_on_the_default_build():
    llrs = packets.pack_llrs(np.random.default_rng(1).integers(-9, 10, 1024))
    config = PAPER.configure(LONG.code)
    fast, paper = FAST.predict(config, llrs), PAPER.predict(config, llrs)
    assert fast.result == paper.result and fast.trace.tobytes() == paper.trace.tobytes()
    assert fast.cycles == paper.cycles - (len(paper.trace) - 1)


def test_the_default_build_refuses_a_budget():
    assert PAPER.status(FAST.configure(LONG.code), ONES) == packets.Status.BAD_NODE


@pytest.mark.parametrize(
    "config", [LONG, NrConfig("dl", 140, 432), NrConfig("ul", 300, 400), NrConfig("ul", 12, 32)]
)
def test_each_g_pc_node_and_no_other_has_a_budget(config):
    words = packets.to_words(FAST.configure(config.code))[1:]
    given = [program.NODE.unpack(word)["reserved"] > 0 for word in words]
    assert given == [node.kind in FROZEN_LEAVES for node in decompose(config.code, FAST.s_max)]


@pytest.mark.parametrize("size", [2, 4, 8])
def test_no_code_is_slower_than_the_default_by_more_than_its_last_commit(size):
    for config in LONG, NrConfig("dl", 40, 108), NrConfig("dl", 140, 432), NrConfig("ul", 20, 64):
        fast, paper = (SrList(size, fast=one).timing(config.code).total for one in (True, False))
        assert fast <= paper + 1


def test_it_loses_few_frames_that_the_default_decodes():
    sent, llrs = map(
        np.concatenate, zip(*(error_rate.draw(LONG, 1.6, 1, n) for n in range(8)), strict=True)
    )
    llrs *= PAPER.arithmetic.steps_for(LONG.k, LONG.n)
    fast, paper = (
        error_rate.frames_wrong(
            model.decode_stream(LONG.code, llrs), sent, error_rate.Signal.FRAMES
        )
        for model in (FAST, PAPER)
    )
    assert paper > 30 and fast < 1.25 * paper
