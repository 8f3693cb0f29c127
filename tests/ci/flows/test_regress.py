import shlex
import subprocess
from pathlib import PurePath

import pytest

from helpers import ROOT, faulty_rtl, polardv, results
from polar_flow import cli
from polar_flow.flows import changes, regress
from polar_flow.run import fingerprint
from polar_flow.tools import toolchain
from polar_model.errors import InputError
from polar_tb.dut.configured import Dut
from polar_tb.dut.registry import load_spec
from srlist_bugs import SRLIST

TOP = load_spec("srlist")


def test_the_plan_crosses_parameter_sets_tests_and_seeds(tmp_path):
    jobs = regress.plan(Dut("srlist"), range(1, 21), tmp_path, coverage=True)
    tests = len(TOP.tb.scenarios()) + len(TOP.tb.blocks)
    assert (
        len({job.folder for job in jobs})
        == len(jobs)
        == tests * (20 + 2 * len(TOP.rtl.parameter_sets)) + len(TOP.tb.scenarios()) + 2
    )
    assert not any(job.coverage and job.block for job in jobs)
    measured = (job for job in jobs if job.coverage and job.dut.chosen)
    others = {
        (job.dut.chosen.get("SMAX") or job.dut.chosen["PRESET"], job.seed) for job in measured
    }
    assert others == {("2", 1), ("8", 1), ("fast", 1)}


def test_failures_are_grouped_and_each_can_be_replayed(tmp_path, monkeypatch, capsys):
    plan = regress.plan

    def few(*arguments):
        jobs = [job for job in plan(*arguments) if job.dut.chosen == {"L": "2"}]
        jobs = [job for job in jobs if not job.chip]
        return [job for job in jobs if job.test in ("directed", "noise", "random", "sorter")]

    monkeypatch.setattr(regress, "plan", few)
    monkeypatch.chdir(tmp_path)
    rtl = SRLIST.rtl(tmp_path)
    monkeypatch.setenv("FAULT", SRLIST.variables("slower")["FAULT"])
    assert cli.main(["regress", "--seeds=20", f"--rtl={rtl}", "--out=out"]) == 1

    printed, report = capsys.readouterr().out, results(tmp_path / "out")
    assert (
        printed.count("replay:") == 1 and "and 5 more like it (the cycle count changed)" in printed
    )
    assert sum(test["passed"] for test in report["tests"]) == 2 and len(report["failures"]) == 6
    assert (tmp_path / "out/results.xml").read_text().count("<failure") == 6
    replay = shlex.split(report["failures"][3]["replay"].replace("--waves=1", ""))[1:]
    assert polardv(*replay, cwd=tmp_path).returncode == 1


def test_shards_merge_into_the_whole_and_a_missing_one_fails(tmp_path, monkeypatch):
    plan = regress.plan

    def few(*arguments):
        jobs = [job for job in plan(*arguments) if job.dut.chosen == {"L": "2"}]
        jobs = [job for job in jobs if not job.chip]
        return [job for job in jobs if job.test in ("noise", "sparse")]

    def run(out, option):
        return cli.main(["regress", "--top=srlist", option, f"--out={out}"]), results(
            tmp_path / out
        )

    monkeypatch.setattr(regress, "plan", few)
    monkeypatch.chdir(tmp_path)
    first, second = run("a", "--shard=1/2")[1], run("b", "--shard=2/2")[1]
    status, whole = run("whole", "--merge=a,b")
    assert status == 0 and whole["tests"] == first["tests"] + second["tests"]
    assert whole["frames"] == first["frames"] + second["frames"]
    status, part = run("part", "--merge=a")
    assert status == 1 and [test["passed"] for test in part["tests"]] == [True, False]


def test_changed_files_include_uncommitted_new_and_deleted_ones(tmp_path):
    def git(*arguments):
        identity = "-c", "user.name=test", "-c", "user.email=test@example.invalid"
        subprocess.run(
            ["git", *identity, *arguments], cwd=tmp_path, check=True, capture_output=True
        )

    (tmp_path / "rtl").mkdir()
    for name in "kept", "edited", "deleted":
        (tmp_path / "rtl" / name).write_text(name)
    git("init")
    git("add", ".")
    git("commit", "-m", "start")
    assert changes.changed_files("HEAD", tmp_path) == []
    with pytest.raises(InputError, match="SINCE=HEAD"):
        changes.changed_files("HEAD...", tmp_path)
    (tmp_path / "rtl/edited").write_text("other")
    (tmp_path / "rtl/deleted").unlink()
    (tmp_path / "rtl/new one").touch()
    assert {path.name for path in changes.changed_files("HEAD", tmp_path)} == {
        "edited",
        "deleted",
        "new one",
    }


@pytest.mark.parametrize(
    ("path", "affected"),
    [
        ("rtl/srlist/srlist.sv", True),
        ("rtl/common/polar_ram.sv", True),
        ("models/polar_model/crc.py", True),
        ("requirements.txt", True),
        ("vectors/new.jsonl", True),
        ("rtl/other/other.sv", False),
        ("models/polar_model/other/model.py", False),
        ("docs/ports.md", False),
        ("README.md", False),
    ],
)
def test_which_changes_affect_a_top(path, affected, monkeypatch):
    monkeypatch.setattr(fingerprint, "shipped_names", lambda: ["other", "srlist"])
    assert changes.is_affected(Dut("srlist"), [PurePath(path)]) == affected


def test_an_edited_copy_of_the_rtl_counts_as_a_change(tmp_path):
    rtl = faulty_rtl(tmp_path, "common/polar_ram.sv", "endmodule", "endmodule // Edited.")
    assert changes.is_affected(Dut("srlist", {}, rtl), [])


def test_with_no_change_nothing_runs_and_the_results_say_so(tmp_path, monkeypatch):
    monkeypatch.setattr(changes, "changed_files", lambda *_: [PurePath("docs/ports.md")])
    assert cli.main(["regress", "--since=HEAD", f"--out={tmp_path}"]) == 0
    assert results(tmp_path)["frames"] == 0 and "since HEAD" in results(tmp_path)["skipped"]
    assert "<skipped" in (tmp_path / "results.xml").read_text()


def test_the_workflow_passes_actionlint():
    tool = toolchain.find(toolchain.Requirement("actionlint", "1.7"))
    status, log = tool.run(*sorted(ROOT.glob(".github/workflows/*.yml")), cwd=ROOT)
    assert status == 0, log
