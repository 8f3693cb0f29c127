import json
from concurrent.futures import ThreadPoolExecutor

import pytest
import yaml

from helpers import assert_refused, faulty_rtl, passing, polardv
from polar_flow.flows import formal
from polar_flow.flows.formal.proofs import read_proofs
from polar_model.errors import InputError
from polar_tb.core import paths
from polar_tb.dut.configured import Dut
from polar_tb.dut.registry import load_spec, top_names

TOP = load_spec("interleaved")
SMALL = ("formal", "--top=interleaved", "--proof=graph_memory")
PROPERTIES = """\
`include "formal.svh"
module tiny_proof import polar_pkg::*; (input logic clk_i, input logic [7:0] port_i);
  `FORMAL_NO_RESET
  `CLAIM(keeps_the_sign, 1, llr_clip(port_i) >> (LlrW - 1) == port_i[7])
  `COVER(port_i == 8'h80)
  {more}
endmodule
"""
ENTRY = {
    "name": "tiny",
    "claim": "Clipping keeps the sign.",
    "module": "tiny_proof",
    "kind": "combinational",
    "sizes": ["POLAR_LLR_W=6"],
    "bug": ["common/polar_arithmetic.svh", "neg: value[7]", "neg: value[6]"],
}


def tiny(folder, more="", copies=1, **changes):
    (folder / "proofs").mkdir()
    (folder / "proofs/tiny_proof.sv").write_text(PROPERTIES.format(more=more))
    entries = [ENTRY | changes for _ in range(copies)]
    (folder / "proofs.yaml").write_text(yaml.safe_dump({"format": 1, "proofs": entries}))
    return read_proofs(TOP, paths.RTL, folder)


def test_a_proof_passes_once_and_fails_on_an_edit_of_what_it_uses(tmp_path):
    out = tmp_path / "out folder"
    assert "1 of 1 proofs passed" in passing(*SMALL, "--out", out)
    [result] = json.loads((out / "formal.json").read_text())["tops"]["interleaved"]
    assert result["kind"] == "unbounded" and result["bug"]["property"] == "reads_that_place"

    other = faulty_rtl(tmp_path / "a", "common/polar_fifo.sv", "(push_i);", "(pop_i);")
    assert [r for r in formal.results(Dut(TOP.name, {}, other), out) if r] == [result]

    file = "interleaved/interleaved_channel_memory.sv"
    rtl = faulty_rtl(tmp_path / "b", file, "{job_i.buffer, row}", "{write_buffer_i, row}")
    assert not any(formal.results(Dut(TOP.name, {}, rtl), out))
    done = polardv(*SMALL, "--out", out, "--rtl", rtl)
    report = json.loads((out / "formal.json").read_text())
    trace = out / report["tops"]["interleaved"][0]["trace"]
    assert done.returncode == 1 and not report["passed"]
    assert "reads_that_place fails in cycle" in done.stdout and str(trace) in done.stdout
    assert "write_buffer_i" in trace.read_text()


@pytest.mark.parametrize(
    ("changes", "problem"),
    [
        ({"more": "`ASSUME(positive, !port_i[7])"}, "cover is not reached"),
        ({"bug": ["common/polar_arithmetic.svh", "mag > 8", "mag < 8"]}, "misses its injected bug"),
        ({"bug": ["common/polar_arithmetic.svh", "no such text", ""]}, "cannot be injected"),
        ({"bug": ["common/polar_arithmetic.svh", "neg: value[7]", "neg: ]"]}, "undecided"),
        ({"more": "(* keep *) logic q; always_ff @(posedge clk_i) q <= !q;"}, "undecided"),
    ],
)
def test_a_proof_that_shows_nothing_fails(tmp_path, changes, problem):
    [result] = formal.prove(tiny(tmp_path, **changes), tmp_path, ThreadPoolExecutor()).values()
    assert not result["passed"] and problem in result["problem"]
    assert any(tmp_path.glob("formal/*/result.json")) == (problem != "undecided")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"name": "../up"}, "only letters"),
        ({"claim": ""}, "claim is missing"),
        ({"kind": "sampled"}, "kind: Input should be"),
        ({"kind": "unbounded"}, "depth is missing"),
        ({"depth": "deep"}, "depth: Input should be"),
        ({"sizes": ["X=1; Y=2"]}, "sizes must be"),
        ({"sizes": []}, "sizes is missing"),
        ({"module": "absent"}, "has absent.sv"),
        ({"cut": ["polar_ram"]}, "does not use"),
        ({"bug": ["common/polar_fifo.sv", "a", "b"]}, "bug must be"),
        ({"bug": ["proofs/tiny_proof.sv", "a", "b"]}, "bug must be"),
        ({"engine": "z3"}, "unknown key"),
        ({"copies": 2}, "already a proof named"),
        ({"copies": 0}, "lists no proof"),
    ],
)
def test_a_bad_list_is_refused(tmp_path, changes, words):
    with pytest.raises(InputError, match=words):
        tiny(tmp_path, **changes)


def test_bad_options_are_refused(tmp_path):
    assert_refused(polardv("formal", "--proof=absent", cwd=tmp_path), "unknown proof", "fifo")
    assert_refused(polardv("formal", "--rtl", tmp_path, cwd=tmp_path), "no copy of the RTL")


def test_a_proof_that_tops_share_has_the_same_files_in_each():
    lists = (read_proofs(load_spec(name), paths.RTL) for name in ("srlist", "interleaved"))
    one, other = ({proof.name: proof for proof in proofs} for proofs in lists)
    assert one["llr_arithmetic"] == other["llr_arithmetic"]


@pytest.mark.parametrize("name", top_names())
def test_the_place_of_every_planted_bug_is_there(name):
    for proof in read_proofs(load_spec(name), paths.RTL):
        assert proof.sources[proof.bug.file].count(proof.bug.right.encode()) == 1, proof.name
