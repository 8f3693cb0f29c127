"""CHECK and TIMING on the RTL of the shipped tops."""

import json
import shutil
import subprocess

import pytest

from helpers import REFERENCE, ROOT, assert_refused, faulty_rtl, passing, polardv, results
from injection import InjectedBugs
from srlist_bugs import SRLIST

LONG = pytest.mark.long
SMALL = "--top=unrolled", "--n=32", "--list=1"
WRONG_G = "unrolled/unrolled_g.sv", "left_i[p][j]);", "!left_i[p][j]);"


@pytest.fixture(scope="module")
def right(tmp_path_factory):
    folder = tmp_path_factory.mktemp("right")
    assert SRLIST.sim(None, folder, "--test=rate_matching").returncode == 0
    return results(folder / "out")


def test_a_wrong_cycle_fails_but_the_data_are_still_compared(tmp_path, right):
    done = SRLIST.sim("slower", tmp_path, "--test=rate_matching")
    found = results(tmp_path / "out")
    assert done.returncode == 1 and "all the data are right" in done.stdout
    assert [one["field"] for one in found["failures"]] == ["cycles"]
    assert found["nodes"] == right["nodes"] > 0


@pytest.mark.parametrize(
    ("options", "status"),
    [(["--timing=report"], 0), (["--timing=bounded"], 0), (["--timing=bounded", "--slack=0"], 1)],
)
def test_moved_cycles_are_reported_or_bounded(tmp_path, right, options, status):
    done = SRLIST.sim("slower", tmp_path, "--test=rate_matching", *options)
    found = results(tmp_path / "out")
    assert done.returncode == status and found["timing"] == options[0].partition("=")[2]
    if status:
        assert found["failures"][0]["field"] == "cycles.bound"
    else:
        assert "cycles moved" in done.stdout and [*found["moved"]] == ["+1"]
        assert found["nodes"] == right["nodes"] and found["unchecked"]


@pytest.mark.parametrize("fault", ["metric", "dropped_node", "hang"])
def test_report_still_fails_on_data(tmp_path, fault):
    failure = SRLIST.fails(fault, tmp_path, "--test=directed", "--timing=report")
    assert not failure["field"].startswith("cycles") and "timing=report" in failure["replay"]


@LONG
@pytest.mark.parametrize("timing", ["exact", "report"])
def test_wrong_data_behind_a_wrong_cycle_are_found(tmp_path, timing):
    both = SRLIST.faults["slower"] + SRLIST.faults["metric"]
    bugs = InjectedBugs("srlist", ["--list=2"], both=both)
    assert bugs.sim("both", tmp_path, "--test=directed", f"--timing={timing}").returncode == 1
    assert "path_metric" in [one["field"] for one in results(tmp_path / "out")["failures"]]


@LONG
def test_a_register_slice_on_the_result_port(tmp_path):
    if not (patch := REFERENCE.parent / "cases/legal/result_slice.patch").exists():
        pytest.skip("the patch is not beside this checkout")
    shutil.copytree(ROOT / "rtl", tmp_path / "rtl")
    subprocess.run(["patch", "-p1", "-i", patch], cwd=tmp_path, check=True)
    passing("sim", "--top=srlist", "--out=old", cwd=tmp_path)
    passing("sim", "--top=srlist", "--rtl=rtl", "--timing=report", "--out=new", cwd=tmp_path)
    assert results(tmp_path / "new")["nodes"] == results(tmp_path / "old")["nodes"]
    done = polardv("diff", "old", "new", "--json", cwd=tmp_path)
    changes = {one["change"] for one in json.loads(done.stdout)["cycles"]["changed"]}
    assert (done.returncode, changes) == (1, {1})


@pytest.mark.parametrize("check", ["behaviour", "results"])
def test_a_lesser_depth_passes_and_says_what_it_leaves_out(tmp_path, check):
    printed = passing("sim", *SMALL, f"--check={check}", "--test=directed", f"--out={tmp_path}")
    found = results(tmp_path)
    assert f"CHECK={check} leaves unchecked" in printed and found["check"] == check
    assert found["frames"] > 0 == found["nodes"] and "every node" in found["unchecked"][0]


@LONG
def test_a_sweep_says_what_it_leaves_out(tmp_path):
    options = "--check=behaviour", "--link=bch", f"--out={tmp_path}"
    assert "CHECK=behaviour leaves unchecked" in passing("sweep", "--top=fastssc", *options)
    assert results(tmp_path)["check"] == "behaviour" and results(tmp_path)["unchecked"]


def test_a_block_test_does_not_apply_below_nodes():
    done = polardv("sim", "--top=srlist", "--check=results", "--test=blocks")
    assert_refused(done, "a block test runs only with CHECK=nodes")


def test_a_test_that_does_not_apply_is_neither_passed_nor_fatal(tmp_path):
    options = "--check=behaviour", "--test=ranks,noiseless", f"--out={tmp_path}"
    assert "n/a   ranks" in passing("sim", *SMALL, *options)
    found = results(tmp_path)
    assert [one["name"] for one in found["tests"]] == ["noiseless"]
    assert [*found["not_applicable"]] == ["ranks"]
    assert "<skipped" in (tmp_path / "results.xml").read_text()
    assert_refused(polardv("sim", *SMALL, *options, "--test=ranks"), "ranks")


@pytest.mark.parametrize("check", ["behaviour", "results"])
def test_a_bug_fails_at_a_lesser_depth(tmp_path, check):
    options = f"--check={check}", "--test=directed", f"--rtl={faulty_rtl(tmp_path, *WRONG_G)}"
    assert polardv("sim", *SMALL, *options, "--out=out", cwd=tmp_path).returncode == 1
    assert f"check={check}" in results(tmp_path / "out")["failures"][0]["replay"]


@LONG
@pytest.mark.parametrize("is_right", [True, False])
def test_fer_holds_the_rtl_against_the_reference(tmp_path, is_right):
    rtl = ROOT / "rtl" if is_right else faulty_rtl(tmp_path, *WRONG_G)
    options = "--check=behaviour", "--snr=2,3", f"--rtl={rtl}", f"--out={tmp_path}"
    done = polardv("fer", *SMALL, *options)
    found = json.loads((tmp_path / "fer.json").read_text())
    assert (done.returncode, found["passed"]) == (int(not is_right), is_right)
    assert (abs(found["gap"]["db"]) < 0.1) == is_right
    assert len({point["decoder"] for point in found["points"]}) == 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["sim", "--check=behaviour", "--timing=exact"], "needs a model"),
        (["sim", "--slack=3"], "only to TIMING=bounded"),
        (["sim", "--check=deep"], "behaviour"),
        (["fer", "--check=behaviour", "--engine=model"], "ENGINE=model does not apply"),
    ],
)
def test_options_that_contradict_each_other_are_refused(options, cause):
    assert_refused(polardv(*options, *SMALL), cause)


@LONG
@pytest.mark.parametrize(
    "top", ["srlist", "interleaved", "tascl", "fastssc", "unrolled", "nr_core"]
)
@pytest.mark.parametrize("option", ["--check=behaviour", "--check=results", "--timing=report"])
def test_each_top_passes(tmp_path, top, option):
    passing("sim", f"--top={top}", option, f"--out={tmp_path}")
    assert not results(tmp_path)["moved"]
