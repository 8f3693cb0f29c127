import json
from dataclasses import replace

import pytest

from helpers import faulty_rtl, passing, polardv
from polar_flow.flows import gate_sim
from polar_flow.tools import gates
from polar_flow.tools.build import Build
from polar_tb.core.outcome import Mismatch
from polar_tb.dut.configured import Dut
from polar_tb.harness.pin_level import host
from polar_tb.harness.pin_level.aiger import Gates
from polar_tb.seq_lib.power_up import growing
from polar_tb.seq_lib.stimulus import Stimulus

DUT = Dut("unrolled", {"N": "32", "L": "1"})
TINY = "--top=unrolled", "--n=32", "--list=1"


def test_the_real_gates_pass_and_the_result_is_kept(tmp_path):
    assert gate_sim.result(DUT, tmp_path, False) is None
    assert "PASS unrolled: 24 frames" in passing("netlist", *TINY, f"--out={tmp_path}")
    report = json.loads((tmp_path / "netlist.json").read_text())
    assert report["format"] == 1 and report["passed"]
    assert gate_sim.result(DUT, tmp_path, False) == report["tops"]["unrolled"]
    assert gate_sim.result(DUT, tmp_path, False, seed=2) is None


def test_a_fault_that_only_synthesis_sees_is_found(tmp_path):
    right = "llr_clip(llr_tdata_i[j]);"
    wrong = f"\n`ifdef SYNTHESIS\n j == 31 ? Certain :\n`endif\n{right}"
    rtl = faulty_rtl(tmp_path, "unrolled/unrolled_intake.sv", right, wrong)
    done = polardv("netlist", *TINY, f"--rtl={rtl}", f"--out={tmp_path}")
    assert done.returncode == 1 and "result.payload" in done.stdout
    assert not json.loads((tmp_path / "netlist.json").read_text())["passed"]


def test_a_dropped_reset_is_found_since_flip_flops_start_at_random(tmp_path):
    right = "valid_q <= rst_ni ? Stages'({valid_q, starts_i}) : '0;"
    wrong = "valid_q <= Stages'({valid_q, starts_i});"
    rtl = faulty_rtl(tmp_path, "unrolled/unrolled_tags.sv", right, wrong)
    seeds = range(4)
    assert any(
        gate_sim.result(replace(DUT, rtl_copy=rtl), tmp_path, True, n)["problems"] for n in seeds
    )


class Late(Gates):
    """Hides the first cycle of its first result."""

    hidden = False

    def cycle(self, inputs):
        if self.hidden:
            return super().cycle(inputs)
        outputs = super().cycle({**inputs, "res_tready_i": "0"})
        self.hidden = outputs["res_tvalid_o"] == "1" and inputs["rst_ni"] == "1"
        return {**outputs, "res_tvalid_o": "0"}


class Restless(Gates):
    """Changes a beat that is stalled."""

    def cycle(self, inputs):
        outputs = super().cycle(inputs)
        if inputs["res_tready_i"] == "1":
            return outputs
        return {**outputs, "res_tdata_o": "1" * len(outputs["res_tdata_o"])}


class Mute(Gates):
    def cycle(self, inputs):
        return {**super().cycle(inputs), "res_tvalid_o": "0"}


class Endless(Gates):
    """Starts a packet after the last result."""

    left = 24

    def cycle(self, inputs):
        outputs = super().cycle(inputs)
        if not self.left:
            return {**outputs, "res_tvalid_o": "1", "res_tlast_o": "0"}
        self.left -= outputs["res_tvalid_o"] == inputs["res_tready_i"] == "1"
        return outputs


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        (Late, "cycles: expected"),
        (Restless, "result.stall"),
        (Mute, "got nothing for"),
        (Endless, "the start of one"),
    ],
)
def test_the_host_checks_the_timing_of_the_result_port(kind, words, monkeypatch):
    monkeypatch.setattr(host, "TIMEOUT_CYCLES", 100)
    make = Stimulus(DUT.model, 1, "timing")
    pins = kind(gates.flat(Build.of(DUT)), make.rng)
    with pytest.raises(Mismatch, match=words):
        host.run(pins, make.model, growing(make, 24), make.rng)
