"""Cycles by code are read from the ports, and only where nothing else has delayed the frame."""

import pytest

from polar_model.interleaved.model import Interleaved
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_model.srlist.model import SrList
from polar_tb.checking.latency import LatencyMeter
from polar_tb.core.frame import Frame
from polar_tb.core.outcome import CheckCounts
from polar_tb.core.packet import Packet

CODE = NrConfig("ul", 20, 64)
FRAME = Frame(b"", b"", CODE)


def ending(cycle):
    return Packet(b"", 1, 1, cycle)


def measure(meter, config, llrs, valid, taken=None, others=(), frame=FRAME, **fields):
    header = packets.from_words([packets.RESULT.pack(**fields)])
    result = Packet(header, valid, taken or valid, taken or valid)
    return meter.measure(frame, (ending(config), ending(llrs)), result, map(ending, others))


def test_a_stalled_result_changes_nothing_and_a_frame_behind_it_is_left_out():
    meter = LatencyMeter(SrList())
    assert measure(meter, 5, 10, 41, taken=90, others=[30]) == {"ul A=20 G=64": [30, 30]}
    assert measure(meter, 20, 30, 92) == {}
    assert measure(meter, 95, 100, 132, attempt=1) == {"ul A=20 G=64, attempt 1": [31, 31]}


@pytest.mark.parametrize(
    "more", [{"others": [9]}, {"status": 1}, {"config": 12}, {"frame": Frame(b"", b"")}], ids=str
)
def test_frames_that_overtake_are_refused_come_late_or_have_no_code_are_left_out(more):
    assert measure(LatencyMeter(SrList()), **{"config": 5, "llrs": 10, "valid": 41} | more) == {}


def test_where_frames_share_units_a_later_one_counts_too():
    assert measure(LatencyMeter(Interleaved()), 5, 10, 41, others=[30]) == {}
    assert measure(LatencyMeter(Interleaved()), 5, 10, 41, others=[42])


def test_counts_keep_the_least_and_the_most():
    total = CheckCounts()
    for seen in {"a": [5, 6]}, {"a": [4, 4], "b": [9, 9]}:
        total.add(CheckCounts(cycles_by_code=seen))
    assert total.cycles_by_code == {"a": [4, 6], "b": [9, 9]}
