"""slang keeps the SystemVerilog free of what only Verilator takes."""

import pytest

from helpers import ROOT, faulty_rtl, passing, polardv
from polar_flow.tools import Build, slang
from polar_tb.dut import Dut, Job
from polar_tb.dut.registry import EXTERNAL_VARIABLE, shipped_names

EARLY_USE = "  assign unused_early = 1'b0;\n  logic unused_early;\nendmodule"


def errors(build, folder):
    build.copy_sources(folder)
    arguments = "--top", build.config.module, "-DPOLAR_TRACE", *build.elaboration()
    return slang.errors(arguments, folder)


@pytest.mark.long
def test_lint_fails_on_what_only_verilator_takes(tmp_path):
    rtl = faulty_rtl(tmp_path, "fastssc/fastssc.sv", "endmodule", EARLY_USE)
    done = polardv("lint", "--top=fastssc", f"--rtl={rtl}")
    assert done.returncode == 1 and "fastssc.sv:" in done.stdout and "%Warn" not in done.stdout


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("wire a = b; logic b;", "used before its declaration"),
        ("logic a; initial a = 0; always_ff @(posedge clk) a <= 1;", "any other process"),
        ('initial $c("f();");', "unknown system name"),
    ],
)
def test_it_rejects_what_the_standard_forbids(tmp_path, body, words):
    (tmp_path / "top.sv").write_text(f"module top (input clk);\n{body}\nendmodule\n")
    assert words in slang.errors(["top.sv"], tmp_path)


def test_it_takes_the_build_of_each_block_test(tmp_path):
    tests = [(Dut(name), test) for name in shipped_names() for test in Dut(name).spec.tb.blocks]
    builds = [Build.for_job(Job(dut, test, 1, "")) for dut, test in tests]
    assert len(builds) > 4 and not any(errors(build, tmp_path) for build in builds)


def test_it_takes_the_examples_with_their_wrappers(tmp_path, monkeypatch):
    declarations = sorted(ROOT.glob("examples/*/declaration.py"))
    for declaration in declarations:
        monkeypatch.setenv(EXTERNAL_VARIABLE, str(declaration))
        assert not errors(Build.of(Dut(declaration.parent.name)), tmp_path)
    modem = Dut("srlist", {"L": "2"}, extension=ROOT / "examples/passive/modem_test.py")
    assert declarations and not errors(Build.for_job(Job(modem, "ModemTest", 1, "")), tmp_path)


def test_it_takes_the_exported_testbench(tmp_path):
    passing("export", "--top=srlist", "--l=2", "--frames=1", f"--out={tmp_path}")
    assert not slang.errors(["--top", "export_tb", "-DPOLAR_TRACE", "-F", "files.f"], tmp_path)
