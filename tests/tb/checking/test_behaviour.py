"""With no model, a correct decoder passes and each kind of wrong one fails. Python decodes here."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from polar_model.arithmetic import Arithmetic
from polar_model.errors import NotApplicable
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_tb.checking.checker import Checker
from polar_tb.checking.frame_tracker import FrameTracker
from polar_tb.checking.statistics import FalseAlarms, Gap
from polar_tb.core.frame import Frame
from polar_tb.core.outcome import Mismatch
from polar_tb.core.packet import Packet
from polar_tb.dut import Dut
from polar_tb.dut.test_steps import not_applicable
from polar_tb.seq_lib import Stimulus

DUT = Dut("srlist", {"L": "4"}, check="behaviour")
RIGHT = Dut("srlist", {"L": "4"}).model
TOPS = "srlist", "interleaved", "tascl", "fastssc", "unrolled", "nr_core"


def frames_of(test, count=None):
    steps = DUT.spec.tb.scenarios()[test](Stimulus(DUT.model, 1, test))
    frames = islice((step for step in steps if isinstance(step, Frame)), count)
    return [frame.numbered(index + 1) for index, frame in enumerate(frames)]


def judge(frames, answer=None, decoder=RIGHT, **declared):
    """`answer` makes the results of a frame from its number, and the right fields and payload."""
    checker = Checker(DUT.model, replace(DUT.checks, **declared))
    tracker = FrameTracker(DUT.model, checker=checker)
    try:
        for index, frame in enumerate(frames):
            at = 100 * index + 1
            tracker.expect(frame)
            tracker.config(Packet(frame.config, at, at, at))
            tracker.llrs(Packet(frame.llrs, at + 1, at + 1, at + 1))
            right = decoder.predict(frame.config, frame.llrs).result
            for result in answer(index, *packets.unpack_result(right)) if answer else [right]:
                tracker.result(Packet(result, at + 50, at + 50, at + 50))
        if tracker.open:
            tracker.time_out(100 * len(frames))
        checker.behaviour.finish()
    except Mismatch as mismatch:
        return mismatch.failure.field
    return None


def packed(fields, payload, **changed):
    return packets.pack_result(payload, **{k: fields[k] for k in fields if k != "length"} | changed)


def flipped(payload):
    return payload ^ np.eye(1, len(payload), 3, np.uint8)[0]


@pytest.mark.parametrize(
    "test", ["noiseless", "corrupted_crc", "wrong_rnti", "repeats", "error_rate", "noise"]
)
def test_a_correct_decoder_passes(test):
    assert judge(frames_of(test)) is None


def test_a_list_that_mends_a_wrong_rnti_raises_no_false_alarm():
    make, config = Stimulus(DUT.model, 1, ""), NrConfig("dl", 2, 62)
    frames = [make.noisy(config, 3, rnti_error=1 << n % 16)[0] for n in range(160)]
    results = [packets.result_fields(RIGHT.predict(f.config, f.llrs).result) for f in frames]
    assert sum(fields["crc_ok"] for fields in results) >= 3
    assert judge([frame.numbered(at) for at, frame in enumerate(frames, 1)]) is None


@pytest.mark.parametrize("bit", range(16))
def test_a_decoder_that_overlooks_one_bit_of_the_rnti_fails(bit):
    def answer(index, fields, payload):
        blind = passing(fields) | {"path_metric": 0}
        return [packed(fields, payload, **(blind if index // 2 == bit else {}))]

    assert judge(frames_of("wrong_rnti", 32), answer) == "result.crc_ok"


def passing(fields):
    return {"crc_ok": 1, "passing": max(fields["passing"], 1)}


WRONG = {
    "a wrong bit": ("noiseless", "sent_payload", lambda n, f, p: [packed(f, flipped(p))]),
    "a short payload": ("noiseless", "result.length", lambda n, f, p: [packed(f, p[:-1])]),
    "an extra beat": ("noiseless", "result.packet", lambda n, f, p: [packed(f, p) + bytes(8)]),
    "a refusal": ("noiseless", "result.status", lambda n, f, p: [packed(f, p[:0], status=1)]),
    "no such slot": ("noiseless", "result.path", lambda n, f, p: [packed(f, p, path=4)]),
    "a doubled frame": ("noiseless", "result", lambda n, f, p: [packed(f, p)] * 2),
    "a lost frame": ("noiseless", "result.frame", lambda n, f, p: [packed(f, p)] * (n != 5)),
    "a blind CRC": ("corrupted_crc", "result.crc_ok", lambda n, f, p: [packed(f, p, **passing(f))]),
    "a CRC that noise passes": (
        "error_rate",
        "wrong payloads marked crc_ok",
        lambda n, f, p: [packed(f, p if f["crc_ok"] and n % 4 else flipped(p), **passing(f))],
    ),
    "a memory of its neighbours": (
        "repeats",
        "repeat",
        lambda n, f, p: [packed(f, p if f["crc_ok"] or n < 40 else flipped(p))],
    ),
}


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_decoder_fails(name):
    test, field, answer = WRONG[name]
    assert judge(frames_of(test, 120), answer) == field


def test_a_last_frame_that_never_comes_fails():
    assert judge(frames_of("noiseless", 3), lambda n, f, p: [packed(f, p)] * (n < 2))


@pytest.mark.parametrize(
    "worse", [{"list_size": 1}, {"arithmetic": Arithmetic.fixed(2, 4)}], ids=["list", "widths"]
)
def test_a_decoder_that_loses_too_many_frames_fails(worse):
    frames, decoder = frames_of("error_rate"), replace(RIGHT, **worse)
    assert judge(frames, decoder=decoder) == "error rate"


def test_results_may_depend_on_neighbours_only_if_that_is_declared():
    [first, second, *_] = frames = frames_of("noise", 2)
    frames += first.numbered(3), second.numbered(4)

    def run(**declared):
        checker = Checker(DUT.model, replace(DUT.checks, **declared))
        tracker = FrameTracker(DUT.model, checker=checker)
        for at, frame in enumerate(frames, 1):
            tracker.expect(frame)
            tracker.config(Packet(frame.config, at, at, at))
            tracker.llrs(Packet(frame.llrs, at + 1, at + 1, at + 1))
        for at, frame in enumerate(frames, 50):
            fields, payload = packets.unpack_result(RIGHT.predict(frame.config, frame.llrs).result)
            payload[0] ^= at > 51
            tracker.result(Packet(packed(fields, payload), at, at, at))

    run(timing_dependent=True)
    with pytest.raises(Mismatch, match="repeat"):
        run()


def test_the_bound_on_false_alarms_holds_for_chance_and_not_for_four_times_that():
    def is_exceeded(rate):
        alarms, rng = FalseAlarms(), np.random.default_rng(1)
        return any(alarms.add(6, 4, rng.random() < rate) for _ in range(3000))

    assert not is_exceeded(4 / 64) and is_exceeded(16 / 64)


def test_the_gap_is_read_off_the_references_slope():
    halfway = Gap(0.5, frames=10_000, lost=1000, reference=500, louder=2000, discordant=1000)
    assert halfway.db == pytest.approx(0.25, abs=0.001)
    assert halfway.interval[0] < 0.25 < halfway.interval[1] < 0.3
    assert not halfway.is_exceeded(at_the_end=True)
    assert replace(halfway, lost=2100, discordant=400).is_exceeded(at_the_end=True)


def test_a_gap_far_beyond_the_measured_slope_is_only_a_lower_bound():
    broken = Gap(0.5, frames=1000, lost=900, reference=10, louder=25, discordant=875)
    assert str(broken).startswith("at least +2.4") and broken.interval[1] == float("inf")


@pytest.mark.parametrize("lost", [0, 1000])
def test_frames_that_are_all_lost_or_all_right_show_no_gap(lost):
    assert Gap(0.5, frames=10_000, lost=510, reference=500, louder=2000, discordant=1500).is_shown
    assert not Gap(0.5, frames=1000, lost=lost, reference=lost, louder=lost).is_shown


@pytest.mark.parametrize("top", TOPS)
def test_the_stand_in_decodes_nothing_and_the_tests_that_need_it_are_left_out(top):
    dut = Dut(top, check="behaviour")
    assert not dut.build_config.traced and not dut.spec.tb.blocks
    assert "needs a golden model" in not_applicable(dut)["ranks"]
    assert not not_applicable(Dut(top))
    [frame] = Stimulus(RIGHT, 1, "").clean(NrConfig("ul", 20, 64))
    with pytest.raises(NotApplicable, match="needs a golden model"):
        dut.model.predict(frame.config, frame.llrs)
