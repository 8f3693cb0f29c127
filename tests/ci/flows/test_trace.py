"""`polardv trace` and the signal lists. test_injected_bugs.py follows a failure into both."""

import shlex

import pytest
from PIL import Image
from pyslang import driver

from polar_flow import cli
from polar_flow.tools.build import Build
from polar_tb.dut.configured import Dut
from polar_tb.dut.registry import load_spec, top_names


@pytest.mark.parametrize("name", top_names())
def test_each_tops_nodes_are_shown_beside_the_rtls(name, tmp_path, capsys):
    assert cli.main(["trace", f"--top={name}", "--frame=1", f"--out={tmp_path}"]) == 0
    _, head, *rows, expected, observed, verdict, _ = capsys.readouterr().out.splitlines()
    left, right, end = (head.index(word) for word in ("expected", "observed", "differs"))
    assert len(rows) > 3 and verdict.startswith("PASS")
    assert all(row[left:right].strip() == row[right:end].strip() for row in rows)
    assert any(row[left:].strip() for row in rows) and not any(row[end:] for row in rows)
    assert expected.removeprefix("expected") == observed.removeprefix("observed")
    assert Image.open(tmp_path / "trace.png").width > 1000


@pytest.mark.parametrize("name", top_names())
def test_every_signal_of_a_list_exists(name, tmp_path, monkeypatch):
    top = load_spec(name)
    (build := Build.of(Dut(name))).copy_sources(tmp_path)
    monkeypatch.chdir(tmp_path)
    slang = driver.Driver()
    slang.addStandardArgs()
    slang.parseCommandLine(
        shlex.join(["slang", "-DPOLAR_TRACE", "--top", name, *build.elaboration()])
    )
    assert slang.processOptions() and slang.parseAllSources()
    design = slang.createCompilation()
    signals = [signal for group in top.rtl.signals(top.settings({})).values() for signal in group]
    assert len(signals) > 5
    for signal in signals:
        scope, _, last = f"{name}.{signal}".rpartition(".")
        if not design.getRoot().lookupName(f"{scope}.{last}"):
            assert design.getRoot().lookupName(scope).type.canonicalType.find(last), signal
