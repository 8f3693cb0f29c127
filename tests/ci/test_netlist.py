import json

import pytest

from helpers import faulty_rtl, passing, polardv
from polar_flow import gates, netlist
from polar_flow.build import Build
from polar_tb import paths
from polar_tb.catalogue import load_top
from polar_tb.first_frames import growing
from polar_tb.outcome import Mismatch
from polar_tb.pins import host
from polar_tb.pins.aiger import Gates
from polar_tb.stimulus import Stimulus

TOP, CHOSEN = load_top("unrolled"), {"N": "32", "L": "1"}
TINY = "--top=unrolled", "--n=32", "--list=1"


def test_the_real_gates_pass_and_the_result_is_kept(tmp_path):
    assert netlist.result(TOP, paths.RTL, tmp_path, False, CHOSEN) is None
    assert "PASS unrolled: 24 frames" in passing("netlist", *TINY, f"--out={tmp_path}")
    report = json.loads((tmp_path / "netlist.json").read_text())
    assert report["format"] == 1 and report["passed"]
    assert netlist.result(TOP, paths.RTL, tmp_path, False, CHOSEN) == report["tops"]["unrolled"]
    assert netlist.result(TOP, paths.RTL, tmp_path, False, CHOSEN, seed=2) is None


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
    assert any(netlist.result(TOP, rtl, tmp_path, True, CHOSEN, n)["problems"] for n in seeds)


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
    monkeypatch.setattr(host, "PATIENCE", 100)
    settings = TOP.settings(CHOSEN)
    make = Stimulus(TOP.model(settings), 1, "timing")
    pins = kind(gates.flat(Build(TOP, TOP.design(settings))), make.rng)
    with pytest.raises(Mismatch, match=words):
        host.run(pins, make.model, growing(make, 24), make.rng)
