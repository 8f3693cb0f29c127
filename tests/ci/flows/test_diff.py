"""`polardv diff` finds each way of getting worse, and refuses what is no result folder."""

import copy
import json
import shutil
import subprocess

import pytest
from markdown_it import MarkdownIt

from helpers import ROOT, environment, faulty_rtl, passing, results
from polar_flow import cli
from polar_flow.coverage import code_coverage
from polar_flow.run import provenance
from polar_model.nr.config import NrConfig
from polar_tb.core.outcome import CheckCounts, Outcome
from polar_tb.dut import Dut

CODE = "ul A=512 G=1024"
SIM = {
    "format": 1,
    "top": "srlist",
    "passed": True,
    "seed": 1,
    "frames": 9,
    "cycles": {"min": 393, "max": 393},
    "failures": [],
    "rtl_hash": "abc",
    "tests": [
        {"name": "random", "passed": True, "cycles_by_code": {CODE: {"min": 393, "max": 393}}},
        {"name": "noise", "passed": True},
    ],
    "bins": {"srlist": {"status: OK": 9, "status: BAD_HEADER": 1}},
}
BLOCK = {"longest_path": 100, "transistors": 5000, "memory_bits": 64}
SYNTH = {"format": 1, "tops": {"srlist": {"problem": "", "blocks": [BLOCK]}}}
TIMING = {"format": 1, "top": "srlist", "library": "a", "passed": True, "path_fo4": 40.5}
SIGNOFF = {
    "format": 1,
    "items": [{"top": "srlist", "name": "Lint", "measured": "", "status": "pass"}],
}
FILES = {"results": SIM, "synth": SYNTH, "timing": TIMING | {"area_ge": 900}, "signoff": SIGNOFF}


def written(folder, files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        (folder / f"{name}.json").write_text(json.dumps(data))
    return folder


def changed(path, value):
    """Return the files with one value replaced, or with None removed."""
    *parents, last = (int(key) if key.isdecimal() else key for key in path.split("/"))
    place = files = copy.deepcopy(FILES)
    for key in parents:
        place = place[key]
    place.pop(last) if value is None else place.__setitem__(last, value)
    return files


@pytest.fixture
def diff(tmp_path, capsys):
    def run(old, new, *options):
        sides = zip(("old", "new"), (old, new), strict=True)
        folders = [written(tmp_path / n, one) if isinstance(one, dict) else one for n, one in sides]
        status = cli.main(["diff", *map(str, folders), *options])
        printed = capsys.readouterr()
        if status == 2:
            assert not printed.out
            return status, printed.err
        return status, json.loads(printed.out) if "--json" in options else printed.out

    return run


def test_equal_folders_pass(diff):
    status, text = diff(FILES, FILES)
    assert status == 0 and text.endswith("PASS: nothing got worse\n")
    assert "Tests: 5 in both; no change" in text and "Cycles: 1 codes in both; no change" in text


@pytest.mark.parametrize(
    ("path", "value", "worse"),
    [
        ("results/tests/1/passed", False, "tests newly failing: 1"),
        ("results/passed", False, "tests newly failing: 1"),
        ("results/tests/1", None, "tests vanished: 1"),
        (f"results/tests/0/cycles_by_code/{CODE}/max", 394, "codes slower: 1"),
        ("results/bins/srlist/status: BAD_HEADER", None, "coverage points lost: 1"),
        ("synth/tops/srlist/problem", "a latch", "tests newly failing: 1"),
        ("synth/tops/srlist/blocks/0/longest_path", 101, "longest path of srlist"),
        ("synth/tops/srlist/blocks/0/transistors", 5001, "transistors of srlist"),
        ("synth/tops/srlist/blocks/0/memory_bits", 65, "memory bits of srlist"),
        ("timing/path_fo4", 40.6, "path in FO4 of srlist"),
        ("timing/area_ge", 901, "area in gate equivalents of srlist"),
        ("timing/passed", False, "tests newly failing: 1"),
        ("signoff/items/0/status", "FAIL", "tests newly failing: 1"),
        ("signoff/items/0/status", "not run", "tests vanished: 1"),
    ],
)
def test_each_way_of_getting_worse_fails_and_its_reverse_passes(diff, path, value, worse):
    status, found = diff(FILES, changed(path, value), "--json")
    assert (status, found["passed"], found["worse"]) == (1, False, [worse])
    assert f"WORSE: {worse}" in diff(FILES, changed(path, value))[1]
    assert diff(changed(path, value), FILES)[0] == 0


def test_tests_are_sorted_by_what_became_of_them(diff):
    def run(**tests):
        failures = [{"test": "srlist-L2-b-1", "field": "llr", "expected": 1, "got": 2}]
        listed = [{"name": name, "passed": passed} for name, passed in tests.items()]
        return {"results": SIM | {"tests": listed, "failures": failures, "passed": False}}

    old, new = (
        run(a=False, b=True, c=False, d=False),
        run(a=True, b=False, c=False, e=True, f=False),
    )
    found = diff(old, new, "--json")[1]["tests"]
    assert found.pop("compared") == 3
    assert found["newly_failing"][0]["failure"] == "llr: expected 1, got 2"
    names = {change: "".join(one["name"] for one in some) for change, some in found.items()}
    assert [*names.values()] == ["bf", "d", "a", "e", "c"]


def test_the_tolerance_and_another_library(diff):
    larger = changed("timing/area_ge", 918)
    assert [diff(FILES, larger, f"--tolerance={n}")[0] for n in (1.9, 2.1)] == [1, 0]
    larger["timing"]["library"] = "b"
    status, text = diff(FILES, larger)
    assert status == 0 and "another top or library" in text


def test_a_top_that_since_left_out_has_not_vanished(diff):
    def run(*tops, **more):
        tests = [{"name": f"{top}-random-1", "passed": True} for top in tops]
        return {"results": SIM | {"top": ",".join(tops), "shard": "1/1", "tests": tests} | more}

    assert diff(run("srlist", "tascl"), run("tascl"))[0] == 1
    assert diff(run("srlist", "tascl"), run("tascl", since="main"))[0] == 0
    assert diff(run("srlist"), run(skipped="no top's sources changed"))[0] == 0


def test_a_sweep(diff):
    def run(passed, failed, cycles=9):
        link = {"passed": passed, "failed": failed, "max_cycles": cycles}
        return {"results": SIM | {"tests": [], "links": {"dl": link}}}

    assert diff(run(9, 0), run(8, 0), "--json")[1]["worse"] == ["classes of dl that pass"]
    assert "sweep of dl  1 classes failed" in diff(run(9, 0), run(8, 1))[1]
    assert diff(run(9, 0), run(9, 0, 10), "--json")[1]["worse"] == ["most cycles of dl"]


def test_a_sign_off_item_that_does_not_apply_has_not_failed(diff):
    files = changed("signoff/items/0/status", "n/a")
    assert "Tests: 4 in both; no change" in diff(files, files)[1]
    assert diff(FILES, files, "--json")[1]["worse"] == ["tests vanished: 1"]


def with_code_coverage(folder, *points, current=True):
    keys = (
        f"\1f\2a.sv\1l\2{line}\1n\2{column}\1t\2{kind}\1page\2v/a\1o\2{name}\1h\2top' {hits}\n"
        for kind, name, line, column, hits in points
    )
    (folder / "coverage/srlist").mkdir(parents=True)
    text = code_coverage.HEADER + "".join(f"C '{key}" for key in keys)
    (folder / "coverage/srlist/coverage.dat").write_text(text)
    return written(folder, {"results": SIM | {"code_coverage": current}})


def test_code_coverage_follows_lines_that_moved(diff, tmp_path):
    before = [("branch", "if", 5, 3, 1), ("branch", "if", 9, 7, 0), ("branch", "if", 12, 5, 4)]
    after = [("branch", "if", 5, 9, 0), ("branch", "if", 9, 3, 1), ("branch", "if", 13, 7, 2)]
    after += [("branch", "if", 16, 5, 0), ("toggle", "a:0->1", 4, 1, 0)]
    old = with_code_coverage(tmp_path / "a", *before, ("toggle", "a:0->1", 2, 5, 1))
    status, found = diff(old, new := with_code_coverage(tmp_path / "b", *after), "--json")
    lost = ["toggle a:0->1 at a.sv:4", "branch if at a.sv:16"]
    assert status == 1 and found["coverage"]["lost"] == [f"srlist: {one} in top" for one in lost]
    assert found["coverage"]["new_holes"] == ["srlist: branch if at a.sv:5 in top"]
    assert found["coverage"]["gained"] == ["srlist: branch if at a.sv:13 in top"]
    assert diff(old, with_code_coverage(tmp_path / "stale", *after, current=False))[0] == 0
    (data := new / "coverage/srlist/coverage.dat").write_bytes(data.read_bytes()[:-9])
    assert "coverage.dat is damaged" in diff(old, new)[1]


def test_a_hole_that_new_code_has_pushed_down_is_no_change(diff, tmp_path):
    def lines(*hits):
        return (("line", "block", line, 3, count) for line, count in enumerate(hits, 1))

    old = with_code_coverage(tmp_path / "a", *lines(1, 0, 1))
    new = with_code_coverage(tmp_path / "b", *lines(1, 1, 0, 1))
    assert "Coverage: no change" in diff(old, new)[1]


def test_a_folder_of_the_first_release(diff, tmp_path):
    """It has bins only in its jobs' folders, and cycles only over all frames."""
    stored = json.loads((ROOT / "tests/released/stored/results.json").read_text())
    failing = written(tmp_path / "failing", {"results": stored})

    def release(name, most, **bins):
        tests, cycles = [{"name": "directed", "passed": True}], {"min": 5, "max": most}
        data = stored | {"passed": True, "failures": [], "tests": tests, "cycles": cycles}
        (job := tmp_path / name / "jobs/unrolled-N32-L1-directed-1").mkdir(parents=True)
        Outcome(True, CheckCounts(1), bins=bins).save(job / "outcome.json")
        return written(tmp_path / name, {"results": data})

    good, slow = release("good", 5, one=1, two=1), release("slow", 6, one=1)
    assert "newly failing  directed  llr: expected -14, got 7" in diff(good, failing)[1]
    assert diff(failing, good)[0] == 0
    assert diff(good, slow, "--json")[1]["worse"] == ["codes slower: 1", "coverage points lost: 1"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (json.dumps(SIM)[:99], "results.json is damaged or cut short"),
        ("\udcff", "results.json is damaged or cut short"),
        ("[" * 100_000, "results.json is damaged or cut short"),
        ("[]", "not written by polardv"),
        ('{"tests": 3}', "not written by polardv"),
        ('{"format": 2}', "has format 2"),
        ('{"format": 1}', "top is missing"),
        (json.dumps(SIM | {"tests": [{"name": "a", "passed": "no"}]}), "tests.0.passed"),
        (json.dumps(SIM | {"top": "tascl"}), "no top in common: srlist against tascl"),
        (json.dumps(SIM | {"shard": "1/1"}), "compare two runs of one command"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_bad_file_is_refused(diff, tmp_path, content, words):
    (bad := tmp_path / "bad").mkdir()
    (bad / "results.json").write_bytes(content.encode(errors="surrogateescape"))
    status, said = diff({"results": SIM}, bad)
    assert status == 2 and words in said


def test_a_bad_folder_is_refused(diff, tmp_path):
    for new, words in [
        (tmp_path / "missing", "missing does not exist"),
        (tmp_path / "old/results.json", "is a file; give its folder"),
        (tmp_path, "holds no results.json"),
        ({"synth": SYNTH}, "has none; did its run end?"),
        ({"results": SIM}, "has a signoff.json"),
    ]:
        status, said = diff(FILES, new)
        assert status == 2 and words in said
    assert cli.main(["diff", str(tmp_path / "old")]) == 2


def test_users_text_stays_text(diff):
    name = "`<b>x</b>` | *a* [b](c) \\| @all\n# &amp; \x1b[2J"
    new = changed("results/tests/1", {"name": name, "passed": False})
    new["results"] |= {"commit": "<i>`", "check": "<i>"}
    old = changed("results/check", "nodes")
    page = MarkdownIt().enable("table").parse(diff(old, new, "--markdown")[1])
    parts = [part for token in page for part in token.children or ()]
    assert ascii(name)[1:-1].replace("\\\\", "\\") in [part.content for part in parts]
    assert {part.type for part in parts} == {"text", "code_inline", "strong_open", "strong_close"}
    assert "\x1b" not in diff(old, new)[1]


def test_make_takes_the_folders_in_either_order(tmp_path):
    old, new = (
        written(tmp_path / "a b", FILES),
        written(tmp_path / "c", changed("timing/area_ge", 1)),
    )
    for variables in [f"OLD={old}", f"NEW={new}"], [f"NEW={new}", f"OLD={old}"]:
        words = ["make", "-s", "-o", "setup", "diff", "JSON=1", *variables]
        done = subprocess.run(words, cwd=ROOT, env=environment(), capture_output=True, text=True)
        assert done.returncode == 0 and json.loads(done.stdout)["old"]["folder"] == str(old)


def test_the_figures_of_a_run_with_stalls_are_those_of_frames_alone(tmp_path, diff):
    passing("sim", "--top=srlist", "--list=2", "--test=stalls", f"--out={tmp_path}")
    report, model = results(tmp_path), Dut("srlist", {"L": "2"}).model
    [test] = report["tests"]
    assert (test["frames"], test["nodes"]) == (report["frames"], report["nodes"])
    assert len(test["cycles_by_code"]) > 10 and report["bins"]["srlist"] and report["rtl_hash"]
    for code, span in test["cycles_by_code"].items():
        link, a, g = code.split()
        nr = NrConfig(link, int(a[2:]), int(g[2:]))
        assert (
            span["min"]
            == span["max"]
            == model.predict(model.configure(nr.code), bytes(nr.n)).cycles
        )
    assert diff(tmp_path, tmp_path)[0] == 0


def test_the_hash_follows_the_rtl_and_not_its_place(tmp_path):
    edited = faulty_rtl(tmp_path, "common/polar_ram.sv", "endmodule", "endmodule // Edited.")
    same = shutil.copytree(ROOT / "rtl", tmp_path / "copy")
    ours, copied, other = (provenance.of([Dut("srlist", {}, rtl)]) for rtl in (None, same, edited))
    assert ours["rtl_hash"] == copied["rtl_hash"] != other["rtl_hash"] and not copied["commit"]
    head = subprocess.run(["git", "rev-parse", "HEAD"], cwd=ROOT, capture_output=True, text=True)
    assert ours["commit"] == (head.stdout.strip() or None)
