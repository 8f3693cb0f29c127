"""The worked example of a decoder from outside, copied to a folder of its own."""

import json
import shlex
import shutil

import pytest

from helpers import ROOT, assert_refused, edit, passing, polardv, results

SOME = "--test=stalls,bad_packets,ranks"
WRONG_LEAF = """\
        if leaf == 20:
            llr[1] = 1 if llr[1] < 0 else -1
        if roles[leaf] == INFO:"""


@pytest.fixture
def home(tmp_path):
    return shutil.copytree(ROOT / "examples/plain_sc", tmp_path / "my decoder")


def sim(home, *options):
    done = polardv("sim", "--top=my decoder", "--out=out", *options, cwd=home.parent)
    return done, results(home.parent / "out") if done.returncode < 2 else None


@pytest.mark.parametrize("traced", [1, 0])
def test_it_passes_with_node_checks_and_without(home, traced):
    done, report = sim(home, SOME, f"--trace={traced}")
    assert done.returncode == 0, done.stdout + done.stderr
    assert report["frames"] > 200 and (report["nodes"] > 10_000 if traced else not report["nodes"])
    assert report["cycles"]["min"] == 33


def test_its_lint_is_clean_and_it_can_be_swept(home):
    assert "PASS lint of plain_sc" in passing("lint", f"--top={home / 'declaration.py'}")
    passing("sweep", f"--top={home}", "--link=ul", "--sample=20", f"--out={home / 'out'}")
    swept = results(home / "out")["links"]["ul"]
    assert (swept["passed"], swept["max_cycles"]) == (20, 1025)


@pytest.mark.parametrize(("traced", "field", "node"), [(1, "llr", 20), (0, "result.", None)])
def test_a_model_that_differs_fails_and_the_replay_names_the_declaration(home, traced, field, node):
    edit(home / "plain_sc_model.py", "        if roles[leaf] == INFO:", WRONG_LEAF)
    done, report = sim(home, "--link=ul", "--a=20", "--g=32", "--frames=1", f"--trace={traced}")
    [failure] = report["failures"]
    assert done.returncode == 1 and failure["field"].startswith(field) and failure["node"] == node
    replay = shlex.split(failure["replay"].replace("--waves=1", ""))[1:]
    assert polardv(*replay, cwd=home.parent).returncode == 1


@pytest.mark.long
def test_the_latency_is_checked_only_if_the_model_states_it(home):
    one = "--link=ul", "--a=20", "--g=32", "--frames=2"
    edit(home / "plain_sc_model.py", "code.n + 1", "code.n + 2")
    failure = sim(home, *one)[1]["failures"][0]
    assert (failure["field"], failure["expected"], failure["got"]) == ("cycles", 34, 33)
    edit(home / "plain_sc_model.py", "code.n + 2", "0")
    assert sim(home, *one)[1]["cycles"] == {"min": 33, "max": 33}


def test_a_wrong_status_for_too_many_leaves_fails(home):
    wrong = "status  = config_status == StatusTooLong ? StatusBadCount : config_status !="
    edit(home / "plain_sc.sv", "status  = config_status !=", wrong)
    [failure] = sim(home, "--test=bad_packets")[1]["failures"]
    assert failure["field"] == "result.status"


def test_a_tvalid_that_waits_for_tready_fails(home):
    edit(home / "plain_sc_model.py", "code.n + 1", "0")
    edit(home / "plain_sc.sv", "&& !m_res_tvalid;", "&& !held;")
    edit(home / "plain_sc.sv", "(m_res_tvalid),", "(held),")
    edit(home / "plain_sc.sv", "|-> m_res_tvalid)", "|-> held)")
    waiting = "logic held; assign m_res_tvalid = held && m_res_tready; state_e state_q;"
    edit(home / "plain_sc.sv", "state_e state_q;", waiting)
    [failure] = sim(home, "--test=stalls", "--trace=0")[1]["failures"]
    assert failure["field"] == "result" and "nothing for" in failure["got"]


def test_sign_off_lists_all_that_it_has_not_run(home):
    done = polardv("signoff", f"--top={home}", "--report-only", cwd=home.parent)
    verdict = json.loads((home.parent / "out/signoff/signoff.json").read_text())
    assert done.returncode == 1 and {item["line"] for item in verdict["items"]} == {*range(1, 24)}
    judged = [item["name"] for item in verdict["items"] if item["status"] != "not run"]
    assert judged == ["Parameter sets", "Code coverage: other parameters"]  # They need no run.


@pytest.mark.parametrize(
    ("file", "right", "wrong", "words"),
    [
        ("declaration.py", "TOP =", "MINE =", "has to set TOP"),
        ("declaration.py", "common=True", "comon=True", "unexpected keyword argument 'comon'"),
        ("declaration.py", '"*.sv"', '"*.v"', "has no source *.v"),
        ("declaration.py", '"*.sv"', '"../*.sv"', "must lie inside"),
        ("declaration.py", '    "plain_sc",', '    "srlist",', "the name srlist is taken"),
        ("declaration.py", '"aclk"', '"clock"', "Pin not found: 'clock'"),
        ("plain_sc.sv", "  aclk,", "  aclk, enable,", "missing pin: 'enable'"),
        ("plain_sc_model.py", '("size", "u1")', '("size", "<u2")', "'trace_data' expects 56 bits"),
        ("plain_sc_model.py", "np.zeros(1),", "np.zeroes(1),", "plain_sc_model.py, line"),
    ],
)
def test_a_mistake_in_the_declaration_is_named(home, file, right, wrong, words):
    edit(home / file, right, wrong)
    assert_refused(sim(home, "--test=directed")[0], words)
