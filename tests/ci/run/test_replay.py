"""Each flow saves the frame of a mismatch, and the command that it prints fails in the same way."""

import re
import shlex

import pytest

from helpers import ROOT, faulty_rtl, polardv, records, results
from polar_flow.run import replay, reproduce
from polar_flow.tools import Build, harness_of
from polar_model.nr.config import NrConfig
from polar_tb.core.outcome import Failure, Mismatch
from polar_tb.dut import Dut
from polar_tb.seq_lib import Stimulus
from srlist_bugs import SRLIST

LONG = pytest.mark.long


def replayed(printed, folder, **variables):
    """Run the printed replay as it is, and return its first failure."""
    program, *words = shlex.split(re.search("^  replay: (.*)", printed, re.MULTILINE)[1])
    done = polardv(*words, cwd=folder, **variables)
    assert program == "polardv" and done.returncode == 1, done.stdout + done.stderr
    out = next(word for word in words if word.startswith("--out=")).removeprefix("--out=")
    return results(folder / out)["failures"][0]


def without_the_cycle(failure):
    """What a message says of the node and the values. A frame that is alone comes sooner."""
    del failure["signature"], failure["symptom"]
    place, _, what = str(Failure(**failure)).partition(f", cycle {failure['cycle']}")
    return place.partition(")")[2], what


def test_fer(tmp_path):
    rtl = faulty_rtl(tmp_path, "unrolled/unrolled_g.sv", "left_i[p][j]);", "!left_i[p][j]);")
    options = "--n=32", "--list=1", "--snr=2", "--engine=rtl", f"--rtl={rtl}", "--out=it's out"
    done = polardv("fer", "--top=unrolled", *options, cwd=tmp_path)
    assert done.returncode == 1 and "the RTL differs from the model" in done.stderr
    assert all(part in done.stderr for part in without_the_cycle(replayed(done.stderr, tmp_path)))


@pytest.mark.long
def test_decode(tmp_path):
    frames, fault = ROOT / "vectors/uplink.jsonl", SRLIST.variables("first_metric")
    options = "--top=srlist", "--list=2", "--engine=rtl", f"--rtl={SRLIST.rtl(tmp_path)}"
    done = polardv("decode", "-", *options, stdin=frames.read_text(), cwd=tmp_path, **fault)
    assert done.returncode == 1 and "  nodes: polardv trace" in done.stderr
    again = replayed(done.stderr, tmp_path, **fault)
    assert all(part in done.stderr for part in without_the_cycle(again))


@pytest.mark.parametrize(
    ("fault", "test", "alone"),
    [
        ("stall", "stalls", False),
        pytest.param("late_release", "back_to_back", False, marks=LONG),
        pytest.param("slow_reset", "reset", False, marks=LONG),
        pytest.param("idle_tlast", "stalls", False, marks=LONG),
        pytest.param("crc_bit", "crc_bits", True, marks=LONG),
        pytest.param("hang", "directed", True, marks=LONG),
        pytest.param("assertion", "noise", True, marks=LONG),
        pytest.param("early_end", "noise", False, marks=LONG),
    ],
)
def test_a_frame_that_passes_alone_is_not_the_replay(tmp_path, fault, test, alone):
    done = SRLIST.sim(fault, tmp_path, f"--test={test}")
    found = results(tmp_path / "out")["failures"][0]
    assert found["repeats"] == alone == ("--vectors=" in found["replay"])
    again = replayed(done.stdout, tmp_path, **SRLIST.variables(fault))
    assert all(again[key] == found[key] for key in ("field", "node", "expected"))


@LONG
def test_the_soak(tmp_path):
    done = SRLIST.sim("crc_bit", tmp_path, "--test=soak")
    [found] = results(tmp_path / "out")["failures"]
    assert found["vectors"] in found["replay"]
    again = replayed(done.stdout, tmp_path, **SRLIST.variables("crc_bit"))
    assert all(again[key] == found[key] for key in ("field", "expected", "got"))


def test_the_frame_before_is_saved_too_if_the_failure_needs_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FAULT", SRLIST.variables("late_release")["FAULT"])
    dut = Dut("srlist", {"L": "2"}, SRLIST.rtl(tmp_path))
    make = Stimulus(dut.model, 1, "neighbours")
    frames = [make.noisy(NrConfig("dl", 40, 216))[0] for _ in range(6)]
    saving = replay.saving(dut, "fer", 1, tmp_path / "out")
    with pytest.raises(Mismatch) as caught, saving, harness_of(dut) as harness:
        [*harness.passing(frames)]
    found = caught.value.failure
    assert len(records((tmp_path / found.vectors).read_text())) == 2 and not found.trace
    assert replayed(f"  replay: {found.replay}", tmp_path)["field"] == found.field

    other = Failure("llr", 0, 1, stimulus=frames[0].line(), batch="{}")
    reproduce.narrow(other, dut, Build.of(dut).ensure())
    assert other.repeats is False and other.stimulus == frames[0].line()


def test_the_last_resort_is_the_command_as_it_was_typed(monkeypatch):
    monkeypatch.delenv("POLARDV_MAKE", raising=False)
    assert replay.as_typed(["fer", "--rtl", "a b"]) == "polardv fer --rtl 'a b'"
    monkeypatch.setenv("POLARDV_MAKE", "1")
    assert replay.as_typed(["fer", "--RTL=a=$b", "--L=2"]) == "make fer 'RTL=a=$$b' L=2"
