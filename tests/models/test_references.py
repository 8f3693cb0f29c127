"""Each golden model equals a reference that was written without sight of it."""

import shutil
import subprocess
import sys

import numpy as np
import pytest

from helpers import ROOT, edit, environment, faulty_rtl, passing
from polar_model.reference import comparison, srlist
from polar_tb.dut import Dut
from polar_tb.dut.registry import shipped_names

CHECK = (
    "from polar_tb.dut import Dut; d = Dut('srlist'); print(d.spec.signoff.reference(d.model)[1])"
)


@pytest.mark.parametrize("frames", [90, pytest.param(1000, marks=pytest.mark.long)])
@pytest.mark.parametrize("name", shipped_names())
def test_the_model_equals_its_reference(name, frames):
    count, wrong = Dut(name).spec.signoff.reference(Dut(name).model, frames=frames)
    assert count >= frames and wrong == []


@pytest.mark.parametrize(
    ("name", "chosen"),
    [
        ("srlist", {"T": "2,3,2"}),
        ("interleaved", {"LEAST": "1,2,2"}),
        ("tascl", {"T": "1,3,3"}),
        ("fastssc", {"LLR_W": "7"}),
        ("unrolled", {"LLR_W": "7"}),
        ("nr_core", {"PM_W": "8"}),
    ],
)
def test_a_model_with_another_limit_or_width_differs(name, chosen):
    assert Dut(name).spec.signoff.reference(Dut(name, chosen).model, frames=30)[1]


@pytest.mark.parametrize("name", shipped_names())
def test_some_frames_of_each_top_are_saturated_and_some_have_many_ties(name):
    model, frames = Dut(name).model, []

    def watched(cases):
        frames.extend(np.abs(case.llrs) for case in cases)
        return [comparison.Answer([], {}, np.zeros(0))] * len(cases)

    comparison.compare(model, watched, frames=40)
    assert any(np.mean(one == max(map(np.max, frames))) > 0.1 for one in frames)
    assert any(np.mean(one <= 1) > 0.4 and one.any() for one in frames)


def test_the_metrics_of_a_list_tie_and_saturate():
    model, records = Dut("srlist").model, []

    def watched(cases):
        records.extend((answers := srlist.decode(cases))[0].records)
        return answers

    comparison.compare(model, watched, frames=40)
    full = [one for one in records if np.all(one["alive"])]
    assert any(len({*one["path_metric"]}) < model.list_size for one in full)
    assert any(max(one["path_metric"]) + one["floor_metric"] == 127 for one in full)
    assert any(np.min(one["llr"]) == -31 for one in full)


def test_a_reference_cannot_leave_a_field_out():
    def without_parents(cases):
        [answer] = srlist.decode(cases)
        return [answer._replace(records=[{**one, "parent": None} for one in answer.records])]

    _, [wrong] = comparison.compare(Dut("srlist").model, without_parents, frames=1)
    assert "node 0: parent: the reference gives nothing" in wrong


@pytest.mark.long
def test_a_tie_rule_that_is_wrong_in_the_model_and_the_rtl_alike_is_caught(tmp_path):
    rtl = faulty_rtl(tmp_path, "common/polar_best_path.sv", "[k] < path_i[l]", "[k] <= path_i[l]")
    models = shutil.copytree(ROOT / "models", tmp_path / "models")
    choice = "min(passing or range(len(costs)),", "min((passing or range(len(costs)))[::-1],"
    edit(models / "polar_model/decoding/decoder.py", *choice)
    options = (
        "--top=srlist",
        "--test=extremes,noise,random",
        f"--rtl={rtl}",
        f"--out={tmp_path}/out",
    )
    passing("sim", *options, PYTHONPATH=str(models))
    variables = environment(PYTHONPATH=str(models))
    done = subprocess.run(
        [sys.executable, "-c", CHECK], env=variables, capture_output=True, text=True
    )
    assert "result: path: the model has" in done.stdout, done.stderr
