"""Fault injection, on the smallest design and with two of its tests."""

import json
import shutil
import subprocess
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

from helpers import ROOT, assert_refused, polardv
from polar_flow.flows.mutate import operators, score
from polar_flow.flows.mutate.analysis import draw
from polar_flow.flows.mutate.mutant import Mutant, switched
from polar_flow.flows.mutate.waivers import EquivalenceWaiver, read_assertion_mutants, read_waivers
from polar_flow.tools.build import Build
from polar_model.errors import InputError
from polar_tb.dut.configured import Dut
from polar_tb.dut.registry import load_spec, top_names

SMALL = "--top=unrolled", "--n=32", "--k=22", "--crc=crc6", "--l=2"
RUN = "mutate", *SMALL, "--faults=30", "--seeds=1", "--test=directed,bad_packets"


@cache
def design(name):
    top = load_spec(name)
    build = Build.of(Dut(name))
    return top, operators.texts_of(build), operators.all_mutants(build)


def test_kills_name_their_check_survivors_fail_the_run_and_it_resumes(tmp_path):
    first = polardv(*RUN, f"--out={tmp_path}")
    assert first.returncode == 1, first.stdout + first.stderr
    found = json.loads((tmp_path / "mutate.json").read_text())["tops"]["unrolled"]
    assert found["partial"] and ", partial: " in first.stdout
    kills = [fault["killed_by"] for fault in found["faults"] if fault["killed_by"]]
    assert 15 <= len(kills) < len(found["faults"]) == 30
    assert len({kill["check"] for kill in kills}) > 3
    assert all("expected" in kill["failure"] for kill in kills)
    fired = {one["name"]: one["fired_in"] for one in found["assertions"]}
    assert fired["impl_best_comes_first"] == "directed" and not fired["caller_no_overflow"]
    assert "caller_no_overflow in common/polar_fifo.sv did not fire" in first.stdout

    rtl = shutil.copytree(ROOT / "rtl", tmp_path / "rtl")
    survivor = next(f for f in found["faults"] if not f["killed_by"] and (rtl / f["file"]).exists())
    subprocess.run(["git", "apply", "-p0"], input=survivor["diff"], text=True, cwd=rtl, check=True)
    assert (rtl / survivor["file"]).read_text() != (ROOT / "rtl" / survivor["file"]).read_text()

    again = polardv(*RUN, f"--out={tmp_path}")
    assert (again.stdout, again.stderr) == (first.stdout, "")


@pytest.mark.parametrize("name", top_names())
def test_a_draw_reaches_every_module_and_every_assertion_has_its_fault(name):
    top, sources, faults = design(name)
    drawn, files = draw(faults, 400, 1), {fault.file for fault in faults}
    assert {fault.file for fault in drawn} == files and drawn != draw(faults, 400, 2)
    assert not any("_trace" in file for file in files)
    assert len(Counter(fault.kind for fault in faults)) == 11
    for aim in read_assertion_mutants(top.plans / "faults.yaml", sources, files):
        assert aim.mutant or aim.vacuous, aim


def test_no_mutant_turns_a_dont_care_into_the_value_that_it_stands_for():
    _, sources, faults = design("srlist")
    file = "common/polar_cost.sv"
    enable = sources[file].index("if (en_i)") + len("if (")
    wrong = {fault.wrong for fault in faults if (fault.file, fault.start) == (file, enable)}
    assert "1'b0" in wrong and "1'b1" not in wrong


def test_a_plain_assertion_needs_a_fault_too():
    text = """`POLAR_ASSERT(by_macro, 1, x)
        holds: assert property (x); /* gone: assert (y); */ stays_a : assert (y);  // assert
        always_comb assert (z) else $error("assert failed");"""
    aims = read_assertion_mutants(None, {"f.sv": text}, {"f.sv"})
    assert [aim.name for aim in aims] == ["by_macro", "holds", "stays", "unlabelled"]


def test_every_piece_of_an_argument_names_a_fault_of_a_top_that_has_it():
    used = Counter()
    for top, sources, faults in map(design, top_names()):
        for whole in read_waivers(top.plans / "faults.yaml"):
            own = [fault for fault in faults if fault.file == whole.file]
            parts = [replace(whole, becomes=(piece,)) for piece in whole.becomes]
            for one in parts + [replace(whole, unread=(piece,)) for piece in whole.unread]:
                used[one] += any(one.covers(fault, sources) for fault in own)
    assert not [one for one, tops in used.items() if not tops]


def test_nested_faults_get_a_switch_each():
    faults = [
        Mutant("f", 4, 5, "2", ""),
        Mutant("f", 4, 9, "1 - b", ""),
        Mutant("f", 0, 10, "", ""),
    ]
    text = switched({"f": "a = 1 + b;"}, faults)["f"].replace('$cpure1("polar_faults', "S")
    assert text == 'begin if (!S[2]")) a = (S[1]") ? (1 - b) : ((S[0]") ? (2) : (1)) + b)); end'


def test_an_argument_covers_only_the_fault_that_it_names():
    sources, argument = (
        {"f": "x = a < b && c;"},
        EquivalenceWaiver("f", ("a <= b",), "Ties are equal."),
    )
    assert argument.covers(Mutant("f", 4, 9, "a <= b", ""), sources)
    assert not argument.covers(Mutant("f", 4, 14, "c", ""), sources)
    assert replace(argument, unread=("x =",)).covers(Mutant("f", 4, 14, "c", ""), sources)
    assert not replace(argument, beside="y =").covers(Mutant("f", 4, 9, "a <= b", ""), sources)
    assert not replace(argument, becomes=("x =",)).covers(Mutant("f", 4, 14, "c", ""), sources)


def findings(kinds, possible):
    """Killed by sim or another seed, survived, proved, waived, or killed in spite of a waiver."""
    kills = {"s": {"seed": 1}, "r": {"seed": 2}, "!": {"seed": 1, "test": "t"}}
    place = {"id": "", "kind": "", "file": "", "line": 0}
    excuses = {"e": {"equivalent": "x"}, "!": {"equivalent": "x"}, "p": {"proved": "its module"}}
    fault = place | {"equivalent": "", "proved": ""}
    faults = [fault | {"killed_by": kills.get(k)} | excuses.get(k, {}) for k in kinds]
    return {"faults": faults, "assertions": [], "possible": possible}


@pytest.mark.parametrize(
    ("kinds", "as_a_sample", "as_all"),
    [
        ("s" * 90 + "p" * 5 + "e" * 5, True, True),
        ("s" * 90 + "p" * 4 + "e" * 6, True, False),
        ("s" * 99 + "-", True, False),
        ("s" * 98 + "--", False, False),
        ("s" * 89 + "r" * 11, False, False),
        ("s" * 99 + "!", False, False),
        ("e", False, False),
        ("p", False, False),
    ],
)
def test_the_verdict(kinds, as_a_sample, as_all):
    assert score.passes(findings(kinds, 1000)) == as_a_sample
    assert score.passes(findings(kinds, len(kinds))) == as_all


def test_a_partial_run_of_equivalent_mutants_alone_passes():
    assert score.passes(findings("ep", 1000) | {"partial": True})
    assert not score.passes(findings("e-", 1000) | {"partial": True})


def test_each_count_is_shown():
    text = str(score.Score.of(findings("s" * 14 + "pppee-", 20)["faults"]))
    assert "14 killed and 3 proved equivalent (85.0%), 2 waived, 1 unexplained" in text


def test_bad_input_is_refused(tmp_path):
    assert_refused(polardv(*RUN, "--only=nothing", f"--out={tmp_path}"), "unknown ONLY")
    assert_refused(polardv("mutate", *SMALL, "--test=x", f"--out={tmp_path}"), "unknown TEST")
    entry = "{name: f.check, file: f.sv, after: 'y =', wrong: '0'}"
    (tmp_path / "faults.yaml").write_text(f"format: 1\nassertions: [{entry}]")
    with pytest.raises(InputError, match="0 times"):
        read_assertion_mutants(
            tmp_path / "faults.yaml", {"f.sv": "`POLAR_ASSERT(check, 1, x)"}, {"f.sv"}
        )
