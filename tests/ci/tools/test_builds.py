"""What a build is keyed by, and that the chip's build is the one that is simulated."""

from collections import Counter
from pathlib import Path

import pytest

from helpers import faulty_rtl
from polar_flow.coverage import code_coverage
from polar_flow.run import fingerprint, launcher, replay
from polar_flow.signoff import check_results
from polar_flow.tools import build_cache, equivalence
from polar_flow.tools.build import Build
from polar_tb.dut.configured import Dut

FILE, VALID = "unrolled/unrolled_outlet.sv", "assign res_tvalid_o = stored_q != '0;"
WRONG = "assign res_tvalid_o = stored_q == '0;"


def tiny(rtl=None):
    return Dut("unrolled", {"N": "32", "L": "1", "CRC": "none"}, rtl)


@pytest.mark.parametrize("guard", ["`ifndef NEVER", "`ifdef SYNTHESIS"])
def test_a_header_from_outside_counts_and_so_does_one_that_it_includes(
    tmp_path, monkeypatch, guard
):
    outer, inner = tmp_path / "outer.svh", tmp_path / "inner.svh"
    outer.write_text(f'`include "{inner}"\n')
    dut = tiny(faulty_rtl(tmp_path, FILE, VALID, f'{VALID}\n{guard}\n`include "{outer}"\n`endif'))
    monkeypatch.setattr(build_cache, "folder", lambda key, _: fingerprint.digest(key))
    keys = []
    for text in "// One.", "// Two.":
        inner.write_text(text)
        keys += Build.of(dut).ensure(), fingerprint.design_sources(dut)
    assert len({*keys}) == 4


@pytest.mark.parametrize(
    ("chip", "same", "words"),
    [
        (VALID, True, "cells are the same"),
        ("assign res_tvalid_o = !(stored_q < 1);", True, "ABC proves them equal"),
        (WRONG, False, "unrolled_outlet.sv"),
    ],
)
def test_the_two_builds_are_compared(tmp_path, chip, same, words):
    both = f"\n`ifdef SYNTHESIS\n{chip}\n`else\n{VALID}\n`endif\n"
    found = equivalence.check(Build.of(tiny(faulty_rtl(tmp_path, FILE, VALID, both))))
    assert found["same"] is same and words in found["text"]


def test_the_chip_has_nothing_that_synthesis_is_told_to_skip(tmp_path):
    skipped = f"// synopsys translate_off\n{VALID}\n/* synopsys translate_on */"
    dut = tiny(faulty_rtl(tmp_path, FILE, VALID, skipped))
    simulated, chip = (Build.of(dut, chip=chip).sources()[FILE].decode() for chip in (False, True))
    assert VALID in simulated and VALID not in chip and "translate" not in chip
    assert chip.count("\n") == simulated.count("\n")


@pytest.mark.parametrize(
    ("simulated", "verdict"), [(VALID, False), (f'{VALID} initial $fopen("log");', None)]
)
def test_a_branch_for_verilator_alone_never_passes(tmp_path, simulated, verdict):
    both = f"\n`ifdef VERILATOR\n{simulated}\n`else\n{WRONG}\n`endif\n"
    found = equivalence.check(Build.of(tiny(faulty_rtl(tmp_path, FILE, VALID, both))))
    assert check_results.equivalence(found)[0] is verdict


@pytest.mark.long
def test_the_simulator_counts_each_instance_and_a_covergroup(tmp_path):
    more = """
      leaf u_on (.clk_i, .on_i(1'b1)), u_off (.clk_i, .on_i(1'b0));
      covergroup mine @(posedge clk_i); valid: coverpoint res_tvalid_o; endgroup
      mine sampled = new;
    endmodule
    module leaf (input logic clk_i, on_i);
      on_c: cover property (@(posedge clk_i) on_i);
    endmodule"""
    dut = tiny(faulty_rtl(tmp_path, FILE, "endmodule", more))
    job = replay.job_in(tmp_path, dut, "directed", 1, coverage=True)
    assert launcher.run_job(job).passed
    code_coverage.add(counts := Counter(), code_coverage.read(Path(job.folder)))
    points = code_coverage.points(counts)
    hit = {one.instance.rpartition(".")[2]: bool(one.hits) for one in points if one.name == "on_c"}
    assert hit == {"u_on": True, "u_off": False}
    assert [bool(one.hits) for one in points if one.name.startswith("mine: ")] == [True, True]


@pytest.mark.parametrize(
    "top",
    ["fastssc", *(pytest.param(one, marks=pytest.mark.long) for one in ("interleaved", "tascl"))],
)
def test_a_shipped_top_builds_with_coverage(tmp_path, top):
    """Verilator transforms such a build otherwise, and can refuse what it takes without."""
    job = replay.job_in(tmp_path, Dut(top), "directed", 1, coverage=True)
    assert launcher.run_job(job).passed and code_coverage.read(Path(job.folder))
