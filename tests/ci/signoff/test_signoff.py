"""The verdict and the report, on a made-up store of results in which everything passed."""

import io
import json
import shutil
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote, urlparse

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import sync_playwright

from helpers import ROOT, faulty_rtl, jsonl, records
from polar_flow import cli, signoff
from polar_flow.coverage import code_coverage
from polar_flow.coverage.testplan import Entry, Plan, Waiver
from polar_flow.flows import formal, gate_sim, regress, sweep, synth, timing, xcheck
from polar_flow.flows.fer.levels import Crossing
from polar_flow.flows.mutate import named
from polar_flow.flows.mutate.analysis import MutationAnalysis
from polar_flow.flows.sweep.store import LinkStanding
from polar_flow.run import fingerprint
from polar_flow.run.dask_pool.connection import Connection
from polar_flow.signoff import (
    ag_heatmap,
    check_results,
    checklist,
    checks,
    evidence,
    known_answers,
    rates,
    thresholds,
)
from polar_flow.tools import equivalence, yosys
from polar_flow.util import out_folder
from polar_model.decoding.error_rate import Point
from polar_model.errors import InputError
from polar_model.nr.classes import class_map
from polar_model.nr.config import NrConfig
from polar_tb.core import paths
from polar_tb.core.outcome import CheckCounts, Failure, Outcome
from polar_tb.dut import configured
from polar_tb.dut.configured import Dut
from polar_tb.dut.registry import load_spec
from polar_tb.dut.spec import LossLimit
from polar_tb.harness.cpp.class_check import ChunkResult

MARKUP = "<img src=x onerror=\"document.title='ran'\"><script>document.title='ran'</script>"
TOP = load_spec("srlist")
TOP = TOP.changed(
    parameters=(*(replace(one, ends=()) for one in TOP.rtl.parameters),),
    parameter_sets=TOP.rtl.parameter_sets[:1],
    coverage_sets=TOP.rtl.parameter_sets[:1],
    loss_limit=None,
    area_comparisons=(),
    reference=lambda model: (1000, []),
)
CODE = NrConfig("ul", 32, 128)
FILE = "common/polar_ram.sv"
WAIVER = Waiver("line", f"Unreachable. {MARKUP}", FILE, "module polar_ram", owner=MARKUP)
ENTRY = Entry(
    "all", f"It works. {MARKUP}", (*TOP.tb.scenarios(), *TOP.tb.blocks, "soak"), ("status: *",)
)
SWEEP_INCOMPLETE = {"Configurations": "FAIL"} | dict.fromkeys(
    ("Lockstep", "Assertions", "Latency"), "not run"
)


def made_up_runs(jobs, out, pool):
    model = TOP.model(TOP.settings({}))
    bins = {f"{g.name}: {label}": 5 for g in TOP.tb.covergroups() for label in g.legal(model)}
    waived = (paths.RTL / FILE).read_text().partition("module polar_ram")[0].count("\n") + 1
    points = [("line", waived, 0), *(("line", 20, 1) for _ in range(30))]
    points += [(kind, 21, 1) for kind in ("branch", "fsm_arc", "user", "toggle", "expr")]
    lines = "".join(
        f"C '\1f\2{FILE}\1l\2{line}\1n\2{n}\1t\2{kind}\1page\2v_{kind}/m\1o\2p:{n}\1h\2m' {hits}\n"
        for n, (kind, line, hits) in enumerate(points)
    )
    for job in jobs:
        Path(job.folder).mkdir(parents=True)
        (Path(job.folder) / "coverage.dat").write_text(code_coverage.HEADER + lines)
        code_coverage.compact(Path(job.folder))
        outcome = Outcome(
            True, CheckCounts(frames=1, timed=1), bins=bins, key=fingerprint.job_key(job)
        )
        outcome.save(job.outcome_file)
        yield outcome


def in_this_process(connection, call, keep, priority):
    """Only here do the made-up results take the place of the real ones."""
    (future := Future()).set_result(keep(call()))
    return future


def answer(nr):
    words = {"payload": (ones := np.ones(nr.a, np.uint8)), "coded": nr.encode(ones, 0)}
    texts = {key: "".join(map(str, bits)) for key, bits in words.items()}
    return {"link": nr.link, "A": nr.a, "G": nr.g, "agree": ["a", "b"], **texts}


def made_up_sweep(planned, chunks, where):
    for chunk in chunks:
        planned.save(
            chunk, ChunkResult([100] * len(chunk.classes), CheckCounts(len(chunk.classes)))
        )


def made_up_faults(survivors=0, drawn=300, fired_in="noise", **excuse):
    fault = {"id": "", "file": FILE, "line": 1, "kind": "", "diff": MARKUP}
    fault |= {"equivalent": "", "proved": ""}
    kill = {"test": "noise", "seed": 1, "check": "llr"}
    faults = [fault | excuse | {"killed_by": None}] * survivors
    faults += [fault | {"killed_by": kill}] * (drawn - survivors)
    assertion = {"file": FILE, "name": "holds", "fired_in": fired_in, "diff": "-", "vacuous": ""}
    return {"seed": 1, "possible": drawn, "faults": faults, "assertions": [assertion]}


def made_up_loss(errors):
    floating = Crossing(1e-2, Point(1, 10_000, 100), 5)
    return [rates.Loss(CODE, floating, Point(1, 10_000, errors), 0.02)]


def made_up_alarms(errors):
    return [rates.Alarms(CODE, Point(1, 100_000, errors), (0.004, 0.004))]


PROOF = {"name": "p", "claim": MARKUP, "assumes": "", "kind": "unbounded", "sizes": ["X=1"]}
PROOF |= {"depth": 3}
PROOF |= {"passed": True, "cover_cycles": [1], "bug": {"property": "q", "cycle": 2}}
COUNTS = {"states": 22, "frames": 1, "cycles": 1, "cells": 1, "problems": []}
STATES = {"problems": [], "two_states": COUNTS, "four_states": COUNTS}
TIMING = {"problem": "", "library": MARKUP, "yosys": "", "opensta": "", "paths": [], "blocks": {}}
TIMING |= {"path_ns": 9, "path_fo4": 90, "area_ge": 9, "budget": {"path_fo4": 90, "area_ge": 9}}
MADE_UP = {
    (timing, "figures"): TIMING,
    (rates, "losses"): made_up_loss(120),
    (rates, "alarms"): made_up_alarms(440),
    (MutationAnalysis, "findings"): made_up_faults(survivors=3, equivalent=MARKUP),
    (xcheck, "result"): STATES,
    (MutationAnalysis, "run"): None,
    (formal, "prove"): None,
    (formal, "results"): [PROOF],
    (gate_sim, "result"): COUNTS,
    (equivalence, "check"): {"same": True, "ran": True, "text": "made up"},
    (named, "findings"): [{"name": "one", "applies": True, "killed_by": "soak"}],
}


def patch_in(patch, waivers=(WAIVER,), changes=()):
    for (module, name), value in (MADE_UP | dict(changes)).items():
        patch.setattr(module, name, lambda *_, value=value, **__: value)
    patch.setattr(Connection, "submit", in_this_process)
    patch.setattr(configured, "load_spec", lambda name: TOP)
    patch.setattr(evidence, "SEEDS", range(1, 3))
    patch.setattr(evidence, "read_plan", lambda top, **_: Plan(top, [ENTRY], list(waivers)))


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    out = tmp_path_factory.mktemp("store")
    faulty_rtl(out, FILE, "endmodule", f"endmodule // {MARKUP}")
    (out / "answers.jsonl").write_text(jsonl([answer(CODE)]))
    block = {"block": "srlist", "example": "srlist", "longest_path": 9} | dict.fromkeys(
        ("instances", "cells", "flip_flops", "memory_bits", "transistors"), 1
    )
    with pytest.MonkeyPatch.context() as patch:
        patch_in(patch)
        patch.setattr(regress, "simulate", made_up_runs)
        patch.setattr(sweep, "simulate", made_up_sweep)
        patch.setattr(yosys, "synthesise", lambda build: [block])
        patch.setattr(checks.lint, "lint", lambda dut: [])
        patch.setattr(checks, "diagnosis", lambda *_: {"placed": True, "report": "made up"})
        patch.setattr(checks, "without_trace", lambda *_: {"frames": 1, "problems": []})
        patch.setattr(yosys, "elaborate", lambda *_, **__: None)
        patch.setattr(yosys, "elaboration", lambda *_: None)
        assert judge(out, "--report-only=0") == {}
    return out


@pytest.fixture
def out(store, tmp_path, monkeypatch):
    patch_in(monkeypatch)
    return shutil.copytree(store, tmp_path / "out")


def judge(out, *options):
    """Return the status of each item that does not pass."""
    places = f"--out={out}", f"--rtl={out / 'rtl'}", f"--reference={out / 'answers.jsonl'}"
    status = cli.main(["signoff", "--top=srlist", "--report-only", *places, *options])
    verdict = json.loads((out / "signoff.json").read_text())
    problems = {item["name"]: item["status"] for item in verdict["items"] if not item["passed"]}
    assert (status, verdict["passed"]) == ((1, False) if problems else (0, True))
    assert ("FAIL: not signed off" in (out / "index.html").read_text()) == bool(problems)
    return problems


def default_chunks(out):
    return sorted(max(out.glob("classes/*"), key=lambda path: len([*path.iterdir()])).iterdir())


def test_a_store_that_was_moved_still_passes(out):
    assert judge(out) == {}
    seconds = json.loads((out / "signoff.json").read_text())["tops"]["srlist"]["seconds"]
    assert 0 < seconds["quick checks"]["chain"] < seconds["all steps"]["chain"]
    assert seconds["all steps"]["chain"] < seconds["all steps"]["cpu"]


def test_a_sample_of_the_mutants_is_enough_only_with_no_model_and_from_300():
    def passes(drawn, possible, check):
        findings = made_up_faults(drawn=drawn) | {"possible": possible, "check": check}
        return check_results.mutants(findings)[0]

    assert passes(200, 200, "nodes") and not passes(999, 1000, "nodes")
    assert passes(200, 200, "behaviour") and passes(300, 1000, "behaviour")
    assert not passes(299, 1000, "behaviour")


@pytest.mark.parametrize(
    ("change", "status"),
    [({"path_fo4": 91}, "FAIL"), ({"area_ge": 10}, "FAIL"), ({"budget": None}, "not run")],
)
def test_timing_passes_only_within_a_budget(out, monkeypatch, change, status):
    monkeypatch.setattr(timing, "figures", lambda *_, **__: TIMING | change)
    assert judge(out) == {"Timing and area": status}


def answers_with(folder, agree):
    cases = records((ROOT / "vectors/downlink.jsonl").read_text())
    (folder / "answers.jsonl").write_text(jsonl(case | {"agree": agree} for case in cases))
    return known_answers.check(folder / "answers.jsonl")


@pytest.mark.parametrize("agree", [None, [], ["a"], ["a", "a"], ["a", "b"]])
def test_a_known_answer_is_confirmed_only_by_two_encoders(tmp_path, agree):
    found = answers_with(tmp_path, agree)
    assert bool(found["confirmed"]) == (agree == ["a", "b"])


@pytest.mark.parametrize("sizes", [[64] * 200, range(40, 240)], ids=["repeated", "one link"])
def test_known_answers_have_to_be_distinct_and_spread(out, sizes, monkeypatch):
    monkeypatch.setattr(known_answers, "files", lambda reference: [reference])
    (out / "answers.jsonl").write_text(jsonl(answer(NrConfig("ul", 20, g)) for g in sizes))
    assert judge(out, "--report-only=0") == {"Golden model: known answers": "FAIL"}


def test_the_shipped_answers_are_enough_and_the_users_are_added(out):
    found = known_answers.check(*known_answers.files())
    assert (found["cases"], found["wrong"], found["lacking"]) == (556, [], [])
    assert found["confirmed"] > 300 and (found["sidelink"], found["assembled"]) == (50, 36)
    assert known_answers.check(*known_answers.files(out / "answers.jsonl"))["cases"] == 557


@pytest.mark.parametrize("key", ["coded_sha256", "scrambled_sha256"])
def test_a_digest_that_differs_names_its_case(tmp_path, key):
    case, *_ = records((paths.VECTORS / "known_answers/pbch.jsonl").read_text())
    (tmp_path / "mine.jsonl").write_text(jsonl([case | {key: case[key][::-1]}]))
    assert known_answers.check(tmp_path / "mine.jsonl")["wrong"] == ["bch A=32 G=864 of mine.jsonl"]


def test_a_model_that_differs_from_its_reference_fails(out):
    found = evidence.gather(Dut("srlist", {}, out / "rtl"), out, None)
    differs = unmet(replace(found, reference=(1000, ["frame 7"])), 4)
    assert differs["Golden model: reference"] == "999 of 1,000 frames equal; frame 7"


@pytest.mark.parametrize(("hits", "seeds"), [(9, 2), (1000, 1)])
def test_a_bin_has_to_be_hit_often_and_by_two_seeds(out, hits, seeds):
    found = evidence.gather(Dut("srlist", {}, out / "rtl"), out, None)
    (point := found.closure.points[-1]).hits, point.seeds = hits, seeds
    assert f"{point.name} was hit {hits} times" in unmet(found, 10)["Functional coverage"]


def test_one_modules_toggles_cannot_hide_in_the_sum(out):
    found = evidence.gather(Dut("srlist", {}, out / "rtl"), out, None)
    found.closure.points += [code_coverage.Point("toggle", "a", 1, FILE)] * 1000
    found.closure.points += [code_coverage.Point("toggle", "b", n, "small.sv") for n in range(9)]
    assert "small.sv has 88.88%" in unmet(found, 9)["Code coverage: toggle"]
    found.closure.points[-9].waived = True
    assert not unmet(found, 9)


def test_a_tops_own_loss_limit_stands_with_its_reason_until_the_user_sets_one(tmp_path):
    limits, own = thresholds.shipped(), TOP.changed(loss_limit=LossLimit(0.15, "Narrow LLRs."))
    assert limits.loss_of(TOP) == (0.1, "")
    assert limits.loss_of(own) == (0.15, "Narrow LLRs.")
    assert limits.loss_of(TOP.changed(loss_limit=LossLimit(0.3, "Too much.")))[0] == 0.2
    for db in 0.05, 0.1, 0.18:
        (tmp_path / "mine.yaml").write_text(f"format: 1\nthresholds: {{loss_db: {db}}}")
        mine = thresholds.read(tmp_path / "mine.yaml")
        assert mine.loss_of(own) == (db, "") and "own_loss_db" in mine.overrides
    with pytest.raises(InputError, match="needs a reason"):
        LossLimit(0.15, " ")


def test_parameter_sets_whose_coverage_is_not_measured_are_named(out, monkeypatch):
    found = evidence.gather(Dut("srlist", rtl_copy=out / "rtl"), out, None)
    found.closure.others.clear()
    [item] = (one for one in checklist.judge(found) if "other parameters" in one.name)
    assert item.status == "n/a" and "coverage_sets" in item.measured


def test_a_threshold_that_is_overridden_decides_and_shows(out, monkeypatch):
    patch_in(monkeypatch, changes={(rates, "losses"): made_up_loss(170)})
    assert judge(out) == {"Error rate": "FAIL"}
    (out / "mine.yaml").write_text("format: 1\nthresholds: {loss_db: 0.2, raw: 95}")
    assert judge(out, f"--thresholds={out / 'mine.yaml'}") == {}
    overrides = json.loads((out / "signoff.json").read_text())["overrides"]
    assert overrides == {"loss_db": {"shipped": 0.1, "used": 0.2}}
    assert "loss_db is 0.2 in place of 0.1" in (out / "index.html").read_text()


@pytest.mark.parametrize(
    ("text", "cause"),
    [("{toggle: 90}", "unknown key 'toggle'"), ("{raw: 101}", "raw: "), ("[raw]", "a mapping")],
)
def test_a_bad_threshold_is_refused_and_the_last_verdict_stays(out, capsys, text, cause):
    (out / "mine.yaml").write_text(f"format: 1\nthresholds: {text}")
    assert cli.main(["signoff", f"--out={out}", f"--thresholds={out / 'mine.yaml'}"]) == 2
    assert cause in capsys.readouterr().err and (out / "signoff.json").exists()


def test_a_top_with_bad_input_leaves_the_others_judged(out, monkeypatch):
    def gather(dut, *more):
        if dut.name == "tascl":
            raise InputError("no such file")
        return whole(dut, *more)

    whole, duts = evidence.gather, [Dut(name, {}, out / "rtl") for name in ("tascl", "srlist")]
    monkeypatch.setattr(evidence, "gather", gather)
    with out_folder.held, pytest.raises(InputError, match="tascl was not judged: no such file"):
        signoff.run(duts, out / "answers.jsonl", out, None)
    verdict = json.loads((out / "signoff.json").read_text())
    assert not verdict["passed"]
    assert [item["top"] for item in verdict["items"] if not item["passed"]] == ["tascl"]


@pytest.mark.parametrize("agree", ["ab", True, [1, 2], ["a", ""]])
def test_encoders_that_are_no_list_of_names_are_refused(tmp_path, agree):
    with pytest.raises(InputError, match="line 1: agree must be a list"):
        answers_with(tmp_path, agree)


def test_a_missing_shard_fails(out):
    for path in default_chunks(out)[2::4]:
        path.unlink()
    assert judge(out) == SWEEP_INCOMPLETE


@pytest.mark.parametrize(
    "damage", [lambda text: text[:-20], lambda text: text.replace("100", "101", 1)]
)
@pytest.mark.long
def test_one_truncated_or_altered_chunk_fails(out, damage):
    path = default_chunks(out)[700]
    path.write_text(damage(path.read_text()))
    assert judge(out) == SWEEP_INCOMPLETE


@pytest.mark.long
def test_a_chunk_copied_over_another_is_not_counted_twice(out):
    shutil.copy(*default_chunks(out)[700:702])
    assert judge(out) == SWEEP_INCOMPLETE


@pytest.mark.parametrize("name", ["outcome.json", "coverage.dat.gz"])
@pytest.mark.long
def test_a_truncated_run_fails(out, name):
    path = out / "regress/jobs/srlist-noise-1" / name
    path.write_bytes(path.read_bytes()[:-9])
    assert judge(out)["Regression"] == "not run"


def test_after_an_rtl_edit_every_result_is_stale(out):
    (out / "rtl" / FILE).write_text((out / "rtl" / FILE).read_text() + "\n")
    problems = judge(out)
    assert set(problems.values()) == {"not run"}
    assert {"Configurations", "Regression", "Code coverage: line", "Synthesis", "Lint"} <= set(
        problems
    )


@pytest.mark.parametrize("source", ["no such text", "for (genvar b"])
@pytest.mark.long
def test_a_stale_waiver_fails(out, monkeypatch, source):
    patch_in(monkeypatch, [WAIVER, replace(WAIVER, source=source)])
    assert judge(out) == {"Waivers": "FAIL"}


def test_a_hole_without_its_waiver_fails(out, monkeypatch):
    patch_in(monkeypatch, [])
    assert judge(out) == {"Code coverage: line": "FAIL", "Code coverage: L=2": "FAIL"}


def test_a_check_that_was_not_run_fails(out, monkeypatch):
    patch_in(monkeypatch, changes=dict.fromkeys(MADE_UP) | {(formal, "results"): [PROOF, None]})
    problems = judge(out)
    assert len(problems) == 9 and set(problems.values()) == {"not run"}


def test_each_failed_check_fails_its_line(out, monkeypatch):
    failed = {
        (rates, "losses"): made_up_loss(170),
        (rates, "alarms"): made_up_alarms(470),
        (MutationAnalysis, "findings"): made_up_faults(survivors=1, fired_in=None),
        (xcheck, "result"): STATES | {"problems": ["an X"]},
        (formal, "results"): [PROOF | {"passed": False, "problem": "it fails"}, None],
        (gate_sim, "result"): COUNTS | {"problems": ["other bits"]},
        (named, "findings"): [{"name": "one", "applies": True, "killed_by": None}],
        (timing, "figures"): TIMING | {"path_fo4": 91},
    }
    patch_in(monkeypatch, changes=failed)
    problems = judge(out)
    assert len(problems) == 9 and set(problems.values()) == {"FAIL"}
    assert check_results.mutants(made_up_faults(survivors=3))[1].count(f"{FILE}:1 survives") == 3
    assert rates.judge_alarms(made_up_alarms(330))[0] is False


def test_a_named_mutant_whose_place_is_gone_fails():
    found = [{"name": "one", "applies": False, "killed_by": None}]
    assert check_results.named_mutants(found) == (False, "0 of 0 killed; the place of one is gone")


def unmet(found, *lines):
    items = checklist.judge(found)
    return {item.name: item.measured for item in items if item.line in lines and not item.passed}


def test_no_line_passes_for_want_of_anything_to_judge(out):
    found = evidence.gather(Dut("srlist", {}, out / "rtl"), out, None)
    assert not unmet(found, 2, 3, 9, 10, 15)
    assert set(unmet(replace(found, runs=[]), 2, 3).values()) == {"the declaration has no tests"}
    one_missing = [(found.runs[0][0], Outcome()), *found.runs[1:]]
    assert "1 runs have no" in unmet(replace(found, runs=one_missing), 10)["Functional coverage"]

    points = found.closure.points
    found.closure.points = [p for p in points if p.kind != "fsm" and "pauses" not in p.name]
    no_fsm, no_pauses = unmet(found, 9, 15).values()
    assert "has no fsm points" in no_fsm and "no covergroup `pauses`" in no_pauses


def test_an_outside_decoder_has_to_show_its_own_states(out):
    found = evidence.gather(Dut("srlist", {}, out / "rtl"), out, None)
    found = replace(found, top=TOP.changed(name="mine", external=object()))
    for file, lacking in (FILE, 2), ("mine/mine.sv", 0):
        found.closure.points.append(code_coverage.Point("fsm", "fsm_reset_in_Idle", 1, file))
        assert len(unmet(found, 9, 15)) == lacking


def test_a_wrong_known_answer_fails(out):
    first, *rest = records((out / "answers.jsonl").read_text())
    (out / "answers.jsonl").write_text(jsonl([first | {"coded": first["coded"][::-1]}, *rest]))
    assert judge(out, "--report-only=0") == {"Golden model: known answers": "FAIL"}


@pytest.mark.long
def test_the_build_without_the_trace_port_is_judged(tmp_path, monkeypatch):
    rtl = faulty_rtl(
        tmp_path,
        "srlist/srlist.sv",
        ".payload_i(payload)",
        "`ifdef POLAR_TRACE .payload_i(payload) `else .payload_i(~payload) `endif",
    )
    assert "result.payload" in checks.without_trace(Dut("srlist", {"L": "2"}, rtl))["problems"][0]


def test_a_latch_in_another_parameter_set_is_found(tmp_path, monkeypatch):
    patch_in(monkeypatch)
    latch = (
        "if (L == 2) begin : g_latch\nalways_latch if (start) res_tlast_o = push; end\nendmodule"
    )
    rtl = faulty_rtl(
        tmp_path, "srlist/srlist.sv", [".res_tlast_o\n", "endmodule"], [".res_tlast_o()\n", latch]
    )
    dut = Dut("srlist", {}, rtl)
    assert synth.other_sets(dut, tmp_path) is None
    synth.problems(dut.changed(L=2), tmp_path, run=True)
    assert "latch" in synth.other_sets(dut, tmp_path)["problems"][0]


def test_one_missing_class_shows_on_the_map():
    cycles = np.full(len(class_map("ul")), 100)
    whole = ag_heatmap.draw(LinkStanding("ul", cycles, np.arange(0)))
    cycles[class_map("ul").pairs.argmin()] = 0
    assert ag_heatmap.draw(LinkStanding("ul", cycles, np.arange(0))).coverage != whole.coverage


@pytest.fixture
def browser():
    """A page of headless Chromium. An error in its console, or a request to a host, fails."""
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        page, errors = playwright.chromium.launch(executable_path=program).new_page(), []
        page.on("console", lambda message: errors.append(message.text))
        page.on("pageerror", errors.append)
        page.on("request", lambda one: one.url.startswith(("file", "data")) or errors.append(one))
        yield page
    assert not errors


def test_in_a_browser_every_link_leads_somewhere_and_markup_stays_text(out, browser):
    path = out / "regress/jobs/srlist-noise-1/outcome.json"
    replace(Outcome.load(path), failures=[Failure(MARKUP, 1, 2)]).save(path)
    assert judge(out)["Lockstep"] == "FAIL"
    texts = {}
    for file in out / "index.html", *out.glob("pages/*"):
        browser.goto(file.as_uri())
        assert browser.title() != "ran" and not browser.locator("img").count()
        for link in map(urlparse, browser.evaluate("[...document.links].map(a => a.href)")):
            assert Path(unquote(link.path)).is_file()
            assert not link.fragment or browser.locator(f"[id='{link.fragment}']").count()
        texts[file.stem] = browser.text_content("body")
    index, source = texts["index"], texts["srlist-common-polar_ram-sv"]
    assert index.count(MARKUP) >= 8 and MARKUP in source and "(waived)" in source
    opening = index[: index.index("Checklist")]
    for word in "FAIL: not signed off", "L=8", "L=2", "Verilator 5", "Yosys", "over 256 bits":
        assert word in opening
    assert json.loads((out / "signoff.json").read_text())["tops"]["srlist"]["rtl"] in opening
    assert "srlist-directed-1" in texts["srlist-functional"] and "srlist-instances" in texts

    browser.goto((out / "index.html").as_uri())
    shot = Image.open(io.BytesIO(browser.screenshot(full_page=True)))
    colours = {colour for _, colour in shot.convert("RGB").getcolors(1 << 24)}
    assert tuple(bytes.fromhex(ag_heatmap.STATES["covered"][1:])) in colours


def test_in_a_browser_a_click_on_a_heading_sorts_its_table(out, browser):
    judge(out)
    browser.goto((out / "index.html").as_uri())
    table = browser.locator("table.sortable").first
    for column, heading, key in (2, "#", int), (3, "Item", str.lower):
        for reverse in False, True:
            table.get_by_role("button", name=heading).click()
            cells = [*map(key, table.locator(f"td:nth-child({column})").all_text_contents())]
            firsts = cells if key is int else [cell[0] for cell in cells]
            assert len(cells) > 30 and firsts == sorted(firsts, reverse=reverse)
