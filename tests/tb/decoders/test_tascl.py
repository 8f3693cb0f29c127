"""The TA-SCL RTL: its cycles, constant latency and overflow rate, and faults in its buffers."""

import numpy as np
import pytest

from helpers import harness_of, passing
from injection import InjectedBugs
from polar_flow.run import launcher
from polar_flow.studies.tascl.periods import periods
from polar_flow.tools.build import Build
from polar_model.nr.config import NrConfig
from polar_model.tascl.model import PAPER_CODES
from polar_tb.decoders.tascl.sweep import through_both
from polar_tb.dut.configured import Dut
from polar_tb.dut.job import Job
from polar_tb.seq_lib.stimulus import Stimulus

BUFFER, OUTPUT = "tascl/tascl_llr_buffer.sv", "tascl/tascl_output_buffer.sv"
FAULTS = InjectedBugs(
    "tascl",
    [],
    second_word=[
        (
            "tascl/tascl_special_node.sv",
            "group.more += cost_t'(second.mag);",
            "group.more += cost_t'(second.mag) + cost_t'(FAULT);",
        )
    ],
    look_ahead=[
        (
            "tascl/tascl_stage.sv",
            "<= {Banks > 1, 1'b0};",
            "<= {Banks > 1 && !(FAULT && Size == 64), 1'b0};",
        )
    ],
    tie=[(BUFFER, "Zeta + 1 && !pop_i;", "Zeta + 1 && (!pop_i || FAULT);")],
    overwrites=[(BUFFER, "= fails_i && 32'(queued_o)", "= fails_i && !FAULT && 32'(queued_o)")],
    early=[(OUTPUT, "left_q <= 16'd1;", "left_q <= 16'd1 + 16'(FAULT);")],
    collision=[
        (OUTPUT, "(fast_i || held_q != '0),", "(fast_i || held_q[0] || held_q[1] && !FAULT),")
    ],
    no_interval=[("tascl/tascl_controller.sv", "left_q > 16'd1;", "left_q > 16'd1 && !FAULT;")],
    ignores_full=[
        (
            "tascl/tascl_controller.sv",
            "!early && !full_i && !drains;",
            "!early && (!full_i || FAULT) && !drains;",
        )
    ],
)


@pytest.mark.long
def test_measured_cycles_are_within_the_papers():
    with harness_of("tascl") as harness:
        fast, strong = np.array([periods(harness, code) for code in PAPER_CODES.values()]).T
    assert (fast <= [203, 187, 54]).all() and (strong <= [647, 651, 168]).all()


@pytest.mark.long
def test_with_one_path_the_fast_decoder_is_within_the_papers_cycles():
    with harness_of("tascl", LS=1, ZETA=1) as harness:
        assert periods(harness, PAPER_CODES["P1"])[0] <= 170


@pytest.mark.parametrize("margin", [None, 0, -3])
def test_whatever_the_channel_does_frames_leave_at_one_interval(margin):
    with harness_of("tascl") as harness:
        make, code = Stimulus(harness.model, 1, "steady"), PAPER_CODES["P3"]
        entries = list(harness.passing([make.plain(code, margin) for _ in range(60)], batch=60))
        timing = harness.model.timing(code)
    leaving = [entry.result.offered for entry in entries]
    assert set(np.diff(leaving)) == {timing.interval}
    assert leaving[0] - entries[0].llrs.last - 2 == timing.latency


def test_a_latency_that_the_code_can_meet_is_covered_as_kept(tmp_path):
    job = Job(Dut("tascl"), "wrong_rnti", 1, str(tmp_path / "run"))
    outcome = launcher.run_job(job, Build.of(job.dut))
    assert outcome.passed and outcome.bins["latency: kept"] == outcome.tally.frames
    assert not outcome.bins.get("latency: exceeded")


@pytest.mark.long
def test_the_sweep_takes_every_code_through_both_decoders():
    with harness_of("tascl", LS=1, ZETA=1) as harness:
        codes = [NrConfig("ul", 500, 1000), *[NrConfig("ul", 12, 32)] * 6]
        entries = through_both(harness, Stimulus(harness.model, 1, "both"), codes)
    assert [entry.fields["attempt"] for entry in entries] == [1] * len(codes)


def test_the_overflow_rate_is_the_markov_models():
    code = "--n=256", "--k=128", "--crc=crc8"
    *_, row = passing("study", "overflow", *code, "--snr=0.7", "--frames=1000").splitlines()
    assert float(row.split()[-1]) > 0.02


@pytest.mark.long
@pytest.mark.parametrize(
    ("fault", "test", "fields"),
    [
        ("second_word", "random", {"candidate_metric", "path_metric"}),
        ("look_ahead", "random", {"llr"}),
        ("tie", "markov_states", {"record", "queued", "result.overflow"}),
        ("overwrites", "paper_codes", {"llr", "queued", "result.overflow", "record", "assertion"}),
        ("early", "directed", {"cycles"}),
        ("collision", "timings", {"result.attempt"}),
        ("no_interval", "markov_states", {"cycles", "queued", "served"}),
        ("ignores_full", "full_buffers", {"result.frame", "queued", "served", "record"}),
    ],
)
def test_a_fault_in_a_decoder_or_a_buffer_fails(tmp_path, fault, test, fields):
    assert FAULTS.fails(fault, tmp_path, f"--test={test}")["field"] in fields
