"""Every check of the comparer fails when it should, and says where."""

from dataclasses import replace

import pytest

from polar_model.decoding.decoder import Forecast
from polar_model.formats.frames import read_frames
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_model.srlist.model import SrList
from polar_tb.checking.comparer import FrameCheck
from polar_tb.core.frame import Frame, frames_of_line
from polar_tb.core.outcome import CheckCounts, Failure, Mismatch, Outcome
from polar_tb.seq_lib.stimulus import Stimulus

MODEL = SrList()


@pytest.fixture
def check():
    [sent] = Stimulus(MODEL, 1, "test").clean(NrConfig("dl", 60, 216))
    return FrameCheck(MODEL, sent, 7, MODEL.predict(sent.config, sent.llrs))


def failure(call, *arguments):
    with pytest.raises(Mismatch) as caught:
        call(*arguments)
    return caught.value.failure


def feed(check, trace):
    check.records(trace.tobytes(), range(100, 100 + len(trace)))


def test_the_models_own_trace_passes_and_is_counted(check):
    trace = check.prediction.trace
    feed(check, trace)
    check.result(check.prediction.result, 0)
    tally = check.tally()
    assert (tally.frames, tally.nodes) == (1, len(trace))
    assert tally.path_metrics == trace["alive"].sum()


@pytest.mark.parametrize("field", MODEL.trace_type.names)
def test_one_wrong_bit_in_any_field_is_placed(check, field):
    trace = check.prediction.trace.copy()
    index = (4, 3, 1)[: trace[field].ndim]
    trace[field][index] ^= 4
    trace["path_metric"][6] += 1  # A later difference must not hide it.
    found = failure(feed, check, trace)
    assert (found.frame, found.node, found.field, found.cycle) == (7, 4, field, 104)
    assert found.position == check.prediction.trace["position"][4]
    assert found.path == (3 if len(index) > 1 else None)
    assert found.element == (None if len(index) < 3 else 1 if field == "llr" else 10)
    assert found.expected != found.got


def test_a_missing_last_record_and_an_extra_one_fail(check):
    trace = check.prediction.trace
    feed(check, trace[:-1])
    assert failure(check.result, check.prediction.result, 0).node == len(trace) - 1
    extra = failure(feed, check, trace[[-1, -1]])
    assert (extra.node, extra.expected) == (len(trace), "no more nodes")


def test_any_wrong_bit_or_length_of_the_result_fails(check):
    feed(check, check.prediction.trace)
    good = check.prediction.result
    word = int.from_bytes(good, "little")
    wrong = [(word ^ 1 << bit).to_bytes(len(good), "little") for bit in range(8 * len(good))]
    fields = {failure(check.result, packet, 0).field for packet in [*wrong, good[:8], good * 2]}
    assert fields == {f"result.{name}" for name in [*packets.RESULT.fields, "payload", "packet"]}


def test_a_wrong_cycle_count_fails(check):
    due = check.prediction
    forecast, cycles = Forecast(due, 0, due.cycles + 1, 0, 0), list(due.record_cycles)
    check.timing(cycles, forecast.valid, forecast)
    assert failure(check.timing, cycles, forecast.valid - 1, forecast).field == "cycles"
    cycles[3] += 1
    late = failure(check.timing, cycles, forecast.valid, forecast)
    assert (late.field, late.node) == ("cycles.node", 3)


def test_a_mistake_shared_with_the_model_fails_on_the_sent_payload(check):
    other = FrameCheck(
        MODEL,
        replace(check.frame, must_decode=1 - check.frame.must_decode),
        0,
        check.prediction,
    )
    feed(other, other.prediction.trace)
    assert failure(other.result, other.prediction.result, 0).field == "sent_payload"


@pytest.mark.parametrize("raw", [False, True])
def test_a_saved_frame_reads_back_unchanged(check, tmp_path, raw):
    sent = Frame(check.frame.config[:-8], bytes(range(64))) if raw else check.frame
    (tmp_path / "f.jsonl").write_text(sent.line())
    [[read]] = read_frames(tmp_path / "f.jsonl", lambda frame: frames_of_line(frame, MODEL))
    assert (read.config, read.llrs, read.line()) == (sent.config, sent.llrs, sent.line())


def test_only_a_finished_run_that_compared_something_passes(tmp_path):
    good = Outcome(True, CheckCounts(frames=1))
    good.save(tmp_path / "outcome.json")
    assert Outcome.load(tmp_path / "outcome.json").passed
    assert not replace(good, finished=False).passed
    assert not replace(good, tally=CheckCounts()).passed
    assert not replace(good, failures=[Failure("x", 1, 2)]).passed
    (tmp_path / "outcome.json").write_text('{"finished": true, "tally"')
    assert not Outcome.load(tmp_path / "outcome.json").passed
    assert not Outcome.load(tmp_path / "absent.json").passed
