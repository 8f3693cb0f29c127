"""The real RTL passes every test. Other parameter sets are left to `make regress`."""

from dataclasses import replace

import pytest

from helpers import passing, results
from polar_flow.tools import toolchain
from polar_flow.tools.build import Build
from polar_tb.core import paths
from polar_tb.dut.registry import load_spec, top_names

RUNS = [*((name, {}) for name in top_names()), ("srlist", {"L": "2"})]


@pytest.mark.parametrize(("name", "chosen"), RUNS, ids=str)
def test_every_test_passes(name, chosen, tmp_path):
    top, options = load_spec(name), [f"--{key}={value}" for key, value in chosen.items()]
    printed = passing("sim", f"--top={name}", *(options or ["--test=all"]), f"--out={tmp_path}")
    report = results(tmp_path)
    assert report["passed"] and report["failures"] == []
    assert len(report["tests"]) == len(top.tb.scenarios()) + len(top.tb.blocks) * (not chosen)
    assert 500 < report["frames"] < report["nodes"] < report["partial_sums"]
    assert report["path_metrics"] > report["nodes"] or top.settings(chosen)["L"] == 1
    assert f"{report['partial_sums']:,} partial sums" in printed
    assert (tmp_path / "results.xml").read_text().count("<testcase") == len(report["tests"])


@pytest.mark.parametrize(
    ("name", "parameter"),
    [*((name, "TR1") for name in ("srlist", "interleaved", "tascl", "nr_core")), ("fastssc", "Pe")],
)
def test_the_rtl_itself_refuses_an_illegal_parameter(name, parameter):
    top = load_spec(name)
    build = Build(top, replace(top.rtl.build_config(top.settings({})), parameters={parameter: 8}))
    flags = "--lint-only", "--unroll-count", "1", "--top-module", name
    status, log = toolchain.find(toolchain.VERILATOR).run(
        *flags, *build.elaboration(), cwd=paths.RTL
    )
    assert status and "outside its legal values" in log


@pytest.mark.parametrize("name", top_names())
def test_the_place_of_the_fault_that_sign_off_plants_is_there(name):
    planted = load_spec(name).signoff.injected_bug
    assert (paths.RTL / planted.file).read_text().count(planted.right) == 1
