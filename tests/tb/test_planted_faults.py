"""Faults put into a copy of the RTL fail the run, at the place where they strike."""

import shlex

import pytest

from helpers import faulty_rtl, polardv, results
from polar_model.nr.config import NrConfig
from polar_model.srlist.nodes import decompose

TOP = "srlist/srlist.sv"
POSITION = 768
HERE = f"instr.node.position == {POSITION}"
NODE = [node.position for node in decompose(NrConfig("ul", 512, 1024).code, 4)].index(POSITION)
ONE_CODE = ["--link=ul", "--a=512", "--g=1024", "--frames=2"]


def fails(tmp_path, file, right, wrong, options=ONE_CODE, **variables):
    rtl = faulty_rtl(tmp_path, file, right, wrong)
    done = polardv(
        "sim",
        "--top=srlist",
        "--list=2",
        f"--rtl={rtl}",
        "--out=out",
        *options,
        cwd=tmp_path,
        **variables,
    )
    report = results(tmp_path / "out")
    assert done.returncode == 1 and not report["passed"], done.stdout + done.stderr
    assert "<failure" in (tmp_path / "out/results.xml").read_text()
    assert report["failures"][0]["replay"] in done.stdout
    return report["failures"][0]


def test_a_wrong_metric_and_its_replay(tmp_path):
    wrong = f".path_i(npu_path ^ (16'({HERE} && npu_done) << 8)),"
    found = fails(tmp_path, TOP, ".path_i     (npu_path),", wrong)
    assert (found["frame"], found["node"], found["position"]) == (0, NODE, POSITION)
    assert found["field"] in ("path_metric", "floor_metric")

    replay = polardv(*shlex.split(found["replay"])[1:], cwd=tmp_path)
    assert replay.returncode == 1, replay.stderr
    again = results(tmp_path / "out/replay")["failures"][0]
    for key in "node", "field", "path", "expected", "got":
        assert again[key] == found[key]
    [waves] = (tmp_path / "out/replay").rglob("*.fst")
    assert waves.stat().st_size > 10_000


def test_a_wrong_partial_sum(tmp_path):
    wrong = f".sums_i(sums ^ (64'({HERE}) << 35)),"
    found = fails(tmp_path, TOP, ".sums_i    (sums),\n    .stored_o", wrong + ".stored_o")
    assert (found["node"], found["field"], found["path"]) == (NODE, "stored_partial_sums", 1)


def test_a_wrong_llr(tmp_path):
    wrong = f".llr_i(scu_llr ^ (384'({HERE}) << 6 * 34)),"
    found = fails(tmp_path, TOP, ".llr_i       (scu_llr),", wrong)
    assert (found["node"], found["field"], found["path"], found["element"]) == (NODE, "llr", 1, 2)


def test_a_dropped_node(tmp_path):
    wrong = f".push_i(push && pushed.node.position != {POSITION}),"
    found = fails(tmp_path, TOP, ".push_i (push),", wrong)
    assert (found["node"], found["field"], found["expected"]) == (NODE, "position", POSITION)


def test_a_hang(tmp_path):
    found = fails(
        tmp_path, TOP, "(npu_done),\n    .commit_o", f"(npu_done && !({HERE})), .commit_o"
    )
    assert (found["node"], found["field"]) == (NODE, "record")
    assert found["got"].startswith("nothing for")


def test_a_slower_design(tmp_path):
    wrong = ".result_busy_i(trace_valid_o),"
    found = fails(tmp_path, TOP, ".result_busy_i       (res_tvalid_o),", wrong)
    assert (found["field"], found["got"]) == ("cycles", found["expected"] + 1)


def test_a_channel_memory_that_is_released_late(tmp_path):
    wrong = ".release_i(select && status == StatusOk),"
    found = fails(tmp_path, TOP, ".release_i   (release_channel),", wrong, ["--test=back_to_back"])
    assert (found["frame"], found["field"]) == (1, "cycles.first_llr")


def test_an_assertion_alone(tmp_path):
    right = "decoded_count == header.k)"
    found = fails(tmp_path, TOP, right, "decoded_count != header.k)")
    assert found["field"] == "assertion" and "impl_decodes_k_bits_a" in found["got"]
    assert found["frame"] == 0 and found["vectors"] in found["replay"]


def test_a_simulator_whose_time_stands_still(tmp_path):
    loop = "for (int j = 0; j < BeatLlrs; j++) begin"
    endless = loop.replace("int j", "logic [4:0] j")
    found = fails(tmp_path, "srlist/srlist_scu.sv", loop, endless, POLARDV_TIMEOUT="15")
    assert found["field"] == "run" and "timeout" in found["got"]


def test_a_crc_bit_that_is_not_compared(tmp_path):
    right, wrong = "syndrome_q[l] == '0", "syndrome_q[l][22:0] == '0"
    found = fails(tmp_path, "common/polar_crc.sv", right, wrong, ["--test=crc_bits"])
    assert found["field"] == "result.passing"


def test_a_result_that_changes_while_it_is_stalled(tmp_path):
    port = "    .res_tdata_o,\n    .res_tlast_o\n  );"
    wrong = ".res_tdata_o(held), .res_tlast_o);\nassign res_tdata_o = held ^ 64'(!res_tready_i);"
    rtl_head = "  result_t result;"
    found = fails(
        tmp_path, TOP, [port, rtl_head], [wrong, "logic [63:0] held;" + rtl_head], ["--test=stalls"]
    )
    assert found["field"] == "result.stall"


def test_a_tlast_that_counts_without_tvalid(tmp_path):
    right, wrong = "(fire && llr_tlast_i)", "(llr_tready_o && llr_tlast_i)"
    assert (
        fails(tmp_path, "common/polar_channel_memory.sv", right, wrong, ["--test=stalls"])["frame"]
        is not None
    )


def test_a_configuration_port_that_waits_for_the_decoder(tmp_path):
    right = ["    .cfg_tvalid_i,\n    .cfg_tready_o,", "  // The next frame, on its way in."]
    wrong = [
        ".cfg_tvalid_i(cfg_tvalid_i && !scu), .cfg_tready_o(ready),",
        "logic ready; assign cfg_tready_o = ready && !scu;",
    ]
    found = fails(tmp_path, TOP, right, wrong, ["--test=back_to_back"])
    assert (found["frame"], found["field"]) == (1, "cycles.first_config")


def test_a_simulation_that_ends_early(tmp_path):
    found = fails(
        tmp_path, TOP, "endmodule", "always @(posedge clk_i) if (select) $finish;\nendmodule"
    )
    assert found["field"] == "run"


@pytest.mark.parametrize(
    ("block", "file", "right", "wrong"),
    [
        ("sorter", "common/polar_rank_sorter.sv", "key_i[j] < key_i[i]", "key_i[j] <= key_i[i]"),
        ("scu", "common/polar_pkg.sv", " && a.mag != b.mag", ""),
        ("npu", "srlist/srlist_flip_search.sv", "own - partner", "own"),
        ("psu", "common/polar_psu.sv", ".sums ^ g_stage", ".sums | g_stage"),
    ],
)
def test_each_block_test_can_fail(tmp_path, block, file, right, wrong):
    found = fails(tmp_path, file, right, wrong, [f"--test={block}"])
    assert found["field"] != "run" and f"--test={block}" in found["replay"]
