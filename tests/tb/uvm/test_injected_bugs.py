"""Faults put into a copy of the RTL fail the run, at the place where they strike."""

import shlex

import pytest
from PIL import Image
from pywellen import Waveform

from helpers import assert_refused, faulty_rtl, polardv, results
from polar_model.nr.config import NrConfig
from polar_model.sr_core.nodes import decompose
from srlist_bugs import POSITION, SRLIST

NODE = [node.position for node in decompose(NrConfig("ul", 512, 1024).code, 4)].index(POSITION)
ONE_CODE = ["--link=ul", "--a=512", "--g=1024", "--frames=2"]


def test_with_no_fault_selected_the_copy_passes(tmp_path):
    assert SRLIST.sim(None, tmp_path, "--test=stalls,bad_programs").returncode == 0


def test_a_wrong_metric_and_its_replay(tmp_path):
    found = SRLIST.fails("metric", tmp_path, *ONE_CODE)
    assert (found["frame"], found["node"], found["position"]) == (0, NODE, POSITION)
    assert found["field"] in ("path_metric", "floor_metric")

    replay = polardv(*shlex.split(found["replay"])[1:], cwd=tmp_path, **SRLIST.variables("metric"))
    assert replay.returncode == 1, replay.stderr
    again = results(tmp_path / "out/replay")["failures"][0]
    for key in "node", "field", "path", "expected", "got":
        assert again[key] == found[key]
    [waves] = (tmp_path / "out/replay").rglob("*.fst")
    assert waves.stat().st_size > 10_000

    time, listed = 2000 * again["cycle"], waves.with_suffix(".gtkw").read_text()
    assert f" {time}\n" in listed and f"gtkwave {waves.relative_to(tmp_path)} " in replay.stdout
    assert all(f"+{{{name}}} " in listed for name in ("kind", "path_i[1].pm", "res_tdata_o"))
    recorded = {one.full_name: one for one in Waveform(str(waves)).all_vars()}
    traced = "srlist.u_core.u_trace"
    assert "KindSpc" in str(recorded[f"{traced}.node_i.kind"].enum_type)
    assert int(recorded[f"{traced}.node_q.position"].signal.value_at(time)) == POSITION
    assert int(recorded[f"{traced}.valid_o"].signal.value_at(time)) == 1

    shown = polardv(*shlex.split(found["trace"])[1:], cwd=tmp_path, **SRLIST.variables("metric"))
    [row] = [line.split() for line in shown.stdout.splitlines() if line.startswith(">")]
    assert shown.returncode == 1 and row[1:3] == [str(NODE), str(again["cycle"])]
    assert found["field"] in row and not shown.stdout.partition("\n>")[0].count("\n*")
    assert Image.open(tmp_path / "out/replay/trace.png").width > 1000


@pytest.mark.parametrize(
    ("fault", "place"),
    [
        ("partial_sum", {"node": NODE, "field": "stored_partial_sums", "path": 1}),
        ("llr", {"node": NODE, "field": "llr", "path": 1, "element": 2}),
        ("dropped_node", {"node": NODE, "field": "position", "expected": POSITION}),
        ("hang", {"node": NODE, "field": "record", "got": "nothing"}),
        ("slower", {"field": "cycles", "expected": 324, "got": 325}),
        ("early_end", {"field": "run"}),
    ],
)
def test_a_fault_is_placed(tmp_path, fault, place):
    assert SRLIST.fails(fault, tmp_path, *ONE_CODE).items() >= place.items()


@pytest.mark.parametrize(
    ("fault", "test", "place"),
    [
        ("late_release", "back_to_back", {"frame": 1, "field": "cycles.first_llr"}),
        ("slow_configuration", "back_to_back", {"frame": 1, "field": "cycles.first_config"}),
        ("crc_bit", "crc_bits", {"field": "result.passing"}),
        ("stall", "stalls", {"field": "result.stall"}),
        ("idle_tlast", "stalls", {}),
        ("idle_tlast_in_a_long_packet", "bad_packets", {}),
        ("idle_tlast_in_a_bad_program", "bad_programs", {}),
    ],
)
def test_the_test_that_aims_at_a_fault_finds_it(tmp_path, fault, test, place):
    found = SRLIST.fails(fault, tmp_path, f"--test={test}")
    assert found.items() >= place.items() and found["field"] != "run"


def test_an_assertion_alone(tmp_path):
    found = SRLIST.fails("assertion", tmp_path, *ONE_CODE)
    assert found["field"] == "assertion" and "impl_decodes_k_bits_a" in found["got"]
    assert found["frame"] == 0 and found["vectors"] in found["replay"]


def test_a_simulator_whose_time_stands_still(tmp_path):
    done = SRLIST.sim("time_stands_still", tmp_path, *ONE_CODE, POLARDV_TIMEOUT="15")
    assert_refused(done, "stood still for 15 s")
    assert not (tmp_path / "out/results.json").exists()


@pytest.mark.parametrize(
    ("block", "file", "right", "wrong"),
    [
        ("sorter", "common/polar_rank_sorter.sv", "key_i[j] < key_i[i]", "key_i[j] <= key_i[i]"),
        ("scu", "common/polar_arithmetic.svh", " & !(opposed & (differs == '0)),", ","),
        ("npu", "srlist/srlist_flip_search.sv", "own - partner", "own"),
        ("psu", "common/polar_psu.sv", ".sums ^ g_stage", ".sums | g_stage"),
    ],
)
@pytest.mark.long
def test_each_block_test_can_fail(tmp_path, block, file, right, wrong):
    rtl = faulty_rtl(tmp_path, file, right, wrong)
    options = f"--rtl={rtl}", f"--test={block}", f"--out={tmp_path}"
    assert polardv("sim", "--top=srlist", "--list=2", *options).returncode == 1
    [found] = results(tmp_path)["failures"]
    assert found["field"] != "run" and f"--test={block}" in found["replay"]
