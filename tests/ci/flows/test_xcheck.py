import json
from dataclasses import replace

import pytest

from helpers import faulty_rtl, passing, polardv
from polar_flow.flows import xcheck
from polar_flow.tools.build import Build
from polar_tb.dut.configured import Dut

DUT = Dut("unrolled", {"N": "32", "L": "1"})
TINY = "--top=unrolled", "--n=32", "--list=1"
WRITE = ".clk_i,\n      .write_i     (push_i),\n      .write_addr_i(write_q[AddrW-1:0]),"
INTAKE = "unrolled/unrolled_intake.sv"


def four_state_problems(folder, *fault):
    build = Build.of(replace(DUT, rtl_copy=faulty_rtl(folder, *fault)))
    return xcheck.four_states(build, DUT.model, 1)[1]


def test_the_real_rtl_passes_and_its_result_is_kept_for_that_rtl_alone(tmp_path):
    assert xcheck.result(DUT, tmp_path, False) is None
    assert "240 frames from 22 power-up states" in passing("unknowns", *TINY, f"--out={tmp_path}")
    report = json.loads((tmp_path / "unknowns.json").read_text())
    found = report["tops"]["unrolled"]
    assert report["format"] == 1 and report["passed"] and found["four_states"]["frames"] == 19
    assert xcheck.result(DUT, tmp_path, False) == found
    edited = faulty_rtl(tmp_path, INTAKE, "endmodule", "endmodule\n")
    assert xcheck.result(replace(DUT, rtl_copy=edited), tmp_path, False) is None


def test_a_dropped_reset_is_found_from_ones_from_random_states_and_in_four_states(tmp_path):
    rtl = faulty_rtl(tmp_path, INTAKE, "overrun_q <= rst_ni && ", "overrun_q <= ")
    done = polardv("unknowns", *TINY, f"--rtl={rtl}", f"--out={tmp_path}")
    assert done.returncode == 1 and "FAIL unrolled" in done.stdout
    report = json.loads((tmp_path / "unknowns.json").read_text())
    problems = "\n".join(report["tops"]["unrolled"]["problems"])
    assert not report["passed"] and "all zeros" not in problems
    assert "from all ones, first frame short: frame 0" in problems
    assert 0 < problems.count("from random state") < xcheck.RANDOM_STATES
    assert "in four states, first frame short: frame 0" in problems
    assert "res_tdata_o: expected no unknown" in problems


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (  # Verilog's own `if` would take the unknown for false.
            (INTAKE, "else if (configures) state_q", "else if (cfg_tlast_i) state_q"),
            "cycle 2: cfg_tready_o: expected no unknown",
        ),
        (  # And so it would skip these writes.
            (
                "common/polar_fifo.sv",
                ["  if (InRam)", WRITE],
                [
                    "logic stray_q; always_ff @(posedge clk_i) stray_q <= !stray_q; if (InRam)",
                    ".clk_i, .write_i(push_i || stray_q),"
                    ".write_addr_i(write_q[AddrW-1:0] - AddrW'(!push_i)),",
                ],
            ),
            "res_tdata_o: expected no unknown",
        ),
        ((INTAKE, "loads, overrun_q;", "loads, overrun_q = 1'b0;"), "an initial value"),
    ],
    ids=["tlast without tvalid", "write enable", "initial value"],
)
def test_no_unknown_is_hidden_on_the_way_to_icarus(tmp_path, fault, words):
    assert words in four_state_problems(tmp_path, *fault)[0]
