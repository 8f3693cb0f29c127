"""The mistakes that are kept by name, and the runs that the regression has for them."""

import json

import pytest

from helpers import polardv
from polar_flow.flows import regress
from polar_flow.flows.mutate import named
from polar_flow.run import Scheduler
from polar_tb.dut.configured import Dut
from polar_tb.dut.registry import load_spec, shipped_names


@pytest.mark.parametrize("top", shipped_names())
def test_each_has_its_place_in_the_rtl_and_its_run_in_the_regression(top, tmp_path):
    dut = Dut(top)
    runs = {job.name for job in regress.plan(dut, range(1, 2), tmp_path, False)}
    assert named.listed(dut)
    for mutant in named.listed(dut):
        assert mutant.inject(dut, tmp_path / "rtl"), mutant.name
        assert not mutant.run or f"{top}-{mutant.run}-1" in runs, mutant.name


@pytest.mark.parametrize(
    ("top", "name", "words"),
    [
        ("unrolled", "elaboration_error", "Depth is too small"),
        ("fastssc", "clear_only_with_trace", "chip-directed"),
        pytest.param("fastssc", "x_as_dont_care", "directed", marks=pytest.mark.long),
        pytest.param("fastssc", "reset_loses_to_handshake", "reset", marks=pytest.mark.long),
        pytest.param("unrolled", "counters_wrap", "soak", marks=pytest.mark.long),
    ],
)
def test_a_mutant_is_killed(top, name, words, tmp_path):
    done = polardv("mutate", f"--top={top}", f"--only={name}", f"--out={tmp_path}")
    assert done.returncode == 0 and "1 of 1 killed" in done.stdout, done.stdout + done.stderr
    [found] = json.loads((tmp_path / "mutate.json").read_text())["tops"][top]["named"]
    assert words in found["killed_by"] + found["failure"]


def test_a_survivor_and_a_lost_place_are_named(tmp_path, monkeypatch):
    file = "srlist/srlist.sv"
    harmless = named.NamedMutant("harmless", "None.", ((file, "endmodule", "endmodule"),))
    lost = named.NamedMutant("lost", "None.", ((file, "no such text", ""),))
    monkeypatch.setattr(named, "listed", lambda _: [harmless, lost])
    whole = regress.plan
    monkeypatch.setattr(
        regress,
        "plan",
        lambda *args, **more: [
            job for job in whole(*args, **more) if job.name == "srlist-L2-wrong_rnti-1"
        ],
    )
    assert named.findings(Dut("srlist"), tmp_path) is None
    with Scheduler() as pool:
        found = named.findings(Dut("srlist"), tmp_path, (), pool)
    assert named.summary(found) == "0 of 1 killed; harmless survives; the place of lost is gone"


@pytest.mark.parametrize("top", shipped_names())
def test_the_regression_has_the_chips_build_the_soak_and_both_ends(top, tmp_path):
    spec = load_spec(top)
    jobs = regress.plan(Dut(top), range(5, 8), tmp_path, coverage=True)
    assert [job.test for job in jobs if job.chip and not job.dut.chosen] == [*spec.tb.scenarios()]
    assert [job.seed for job in jobs if job.is_soak] == [5]
    assert not spec.unreached_ends()


def test_an_end_that_no_set_reaches_is_named():
    spec = load_spec("fastssc").changed(parameter_sets=({"PE": "16", "LLR_W": "8"},))
    assert spec.unreached_ends() == ["PE=256", "LLR_W=5"]
