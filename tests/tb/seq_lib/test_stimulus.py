"""What the stimulus puts on the LLR port."""

import numpy as np
import pytest

from polar_model.channel import Channel
from polar_model.errors import InputError
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_tb.core.options import StimulusOptions
from polar_tb.dut import Dut, Job
from polar_tb.dut.registry import load_spec
from polar_tb.dut.test_steps import steps_of
from polar_tb.seq_lib import Frame, common
from polar_tb.seq_lib.random_codes import random_code
from polar_tb.seq_lib.soak import soak
from polar_tb.seq_lib.stimulus import Stimulus
from polar_tb.uvm import FrameItem


@pytest.mark.parametrize(
    ("top", "a", "steps"),
    [("srlist", 400, 2), ("srlist", 40, 3), ("fastssc", 400, 1.5)],
)
def test_the_rate_sets_the_quantisers_steps(top, a, steps):
    """At an Es/N0 of 0 dB, true LLRs have a mean of 4 and a variance of 8."""
    code = NrConfig("ul", a, 512)
    model = load_spec(top).model(load_spec(top).settings({}))
    [sent] = Stimulus(model, 1, "steps").at_snr(code, 0)
    llrs = packets.unpack_llrs(sent.llrs, code.n)
    assert np.sqrt(np.mean(np.square(llrs, dtype=float)) / 24) == pytest.approx(steps, rel=0.1)


def stimulus(top="srlist", seed=1):
    return Stimulus(Dut(top).model, seed, "any")


@pytest.mark.parametrize(
    ("options", "count", "named"),
    [
        ({}, 6, "qpsk over rayleigh"),
        ({"modulation": "16qam"}, 2, "16qam over rayleigh"),
        ({"snr": 3.0}, 1, "bpsk over awgn"),
        ({"snr": 3.0, "channel": "rayleigh"}, 1, "bpsk over rayleigh"),
    ],
)
def test_the_random_test_draws_the_channel_that_is_left_open(monkeypatch, options, count, named):
    used, send = set(), Channel.send
    monkeypatch.setattr(Channel, "send", lambda over, *a: used.add(str(over)) or send(over, *a))
    narrowed = StimulusOptions("ul", 20, 64, frames=80, **options)
    assert [*common.random(Stimulus(Dut("srlist").model, 1, "random", narrowed))]
    assert len(used) == count and named in used


def test_an_item_that_is_sent_again_keeps_only_what_was_given():
    make, item = stimulus(), FrameItem(link="ul", a=20)
    item.randomize(make)
    drawn = item.segments
    assert item.next_segments(make) is drawn
    assert len({item.next_segments(make)[0].nr.g for _ in range(9)}) > 4 and item.a == 20
    item.a, item.g = 40, 200
    assert item.next_segments(make)[0].nr == NrConfig("ul", 40, 200)
    item.segments = raw = [Frame(b"", b"")]
    assert item.next_segments(make) is raw


def test_a_test_that_yields_a_generator_is_refused(monkeypatch):
    def mine(make):
        yield from make.clean(NrConfig("ul", 20, 64))
        yield common.noise(make)

    monkeypatch.setitem(load_spec("srlist").tb.scenarios(), "mine", mine)
    with pytest.raises(InputError, match=r"yields a generator.*yield from"):
        [*steps_of(Job(dut := Dut("srlist"), "mine", 1, ""), dut.model)]


def test_halves_are_sorted_by_a_sum_that_does_not_wrap():
    make = stimulus()
    with np.errstate(over="raise"):
        assert max(random_code(make, 1024).k for _ in range(40)) > 512


@pytest.mark.parametrize("top", ["fastssc", "unrolled"])
def test_the_soak_is_long_in_every_dimension(top):
    steps = [one for part in soak(stimulus(top), {}, True) for one in part.batch]
    assert len(steps) > 72_000
    for port in range(3):
        assert sum(pauses[port][1] > 70_000 for _, pauses in steps) >= 4
