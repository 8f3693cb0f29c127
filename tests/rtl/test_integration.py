"""What an integrator asks of the RTL: widths as parameters, registered inputs, a clock gate."""

import re
import shlex

import pytest
from pyslang import ast, driver

from helpers import ROOT, faulty_rtl
from polar_flow.tools import Build, toolchain
from polar_tb.dut import Dut
from polar_tb.dut.registry import shipped_names

RTL = ROOT / "rtl"
FIXED = [name for name in shipped_names() if not Dut(name).spec.one_code]
GATE_BENCH = """
module bench;
  logic clk = 0, en = 0, test_en = 0, gated;
  polar_clock_gate dut (clk, en, test_en, gated);
  initial for (int step = 0; step < 16; step++) begin
    {test_en, en} = step[1:0];
    #1 clk = 1;
    #1 $write("%b", gated);
    {test_en, en} = step[3:2];
    #1 $write("%b", gated);
    clk = 0;
    #1 $write("%b ", gated);
  end
endmodule
"""


def elaborated(build, folder, *options):
    """Return the width of every variable, net and call, and each constant that is used."""
    build.copy_sources(folder)
    words = ["slang", "--top", build.config.module, "-DPOLAR_TRACE", *options]
    words += [f"-I{folder / name}" for name in build.folders]
    words += [f"-G{name}={value}" for name, value in build.config.parameters.items()]
    slang = driver.Driver()
    slang.addStandardArgs()
    slang.parseCommandLine(shlex.join([*words, *(str(folder / name) for name in build.modules)]))
    slang.processOptions()
    slang.parseAllSources()
    design, found = slang.createCompilation(), {}
    assert not [problem for problem in design.getAllDiagnostics() if problem.isError()]

    def note(node):
        if isinstance(node, ast.VariableSymbol | ast.NetSymbol):
            found[node.hierarchicalPath] = node.type.bitstreamWidth
        if isinstance(node, ast.NamedValueExpression) and isinstance(
            node.symbol, ast.ParameterSymbol
        ):
            found[node.symbol.hierarchicalPath] = str(node.symbol.value)
        if isinstance(node, ast.CallExpression) and not node.isSystemCall:
            start = node.sourceRange.start
            found[f"call at {start.offset}", node.subroutine.hierarchicalPath] = node.type.bitWidth

    design.getRoot().topInstances[0].visit(note)
    return found


def by_macros_and_parameters(dut, folder):
    """The second has macros that a module would take if it were not handed the parameters."""
    build = Build.of(dut)
    llr, metric = (build.defines.get(f"POLAR_{name}_W", 7) for name in ("LLR", "PM"))
    llr, metric = (llr, metric) if dut.spec.one_code else (5, 10)
    macros = f"-DPOLAR_LLR_W={llr}", f"-DPOLAR_PM_W={metric}"
    others = "-DPOLAR_LLR_W=8", "-DPOLAR_PM_W=12", f"-GLlrBits={llr}", f"-GPmBits={metric}"
    by_macros = elaborated(build, folder, *macros)
    del by_macros["polar_pkg::LlrW"], by_macros["polar_pkg::PmW"]  # The top's defaults read them.
    return by_macros, elaborated(build, folder, *others)


@pytest.mark.parametrize("name", shipped_names())
def test_the_width_parameters_give_the_same_design_as_the_macros(name, tmp_path):
    by_macros, by_parameters = by_macros_and_parameters(Dut(name), tmp_path)
    assert len(by_macros) > 500 and by_macros == by_parameters


def test_a_module_that_is_not_handed_the_widths_shows(tmp_path):
    edit = "polar_cost #(`POLAR_SAME_WIDTHS) u_ones", "polar_cost u_ones"
    rtl = faulty_rtl(tmp_path, "srlist/srlist_bnu.sv", *edit)
    by_macros, by_parameters = by_macros_and_parameters(Dut("srlist", {}, rtl), tmp_path / "copy")
    assert by_macros != by_parameters


def test_two_widths_share_one_compilation(tmp_path):
    (tmp_path / "both.sv").write_text(
        "module both; srlist #(.LlrBits(4), .PmBits(5)) a (); srlist #(.L(2)) b (); endmodule"
    )
    flags = "--lint-only", "-Wno-PINMISSING", "--top-module", "both", "-F", RTL / "srlist/srlist.f"
    status, log = toolchain.find(toolchain.VERILATOR).run(*flags, tmp_path / "both.sv")
    assert status == 0, log


def test_the_complete_core_only_registers_the_data_of_its_input_ports():
    texts = [path.read_text().partition("\n);\n")[2] for path in RTL.glob("nr_core/*.sv")]
    lines = [line for text in texts for line in text.splitlines()]
    reads = [line for line in lines if re.search(r"(?<!\.)\b(cfg|llr)_t(data|last)_i", line)]
    assert len(reads) == 3 and all(re.search(r"<= \{?\w+_i(, \w+_i\})?;$", one) for one in reads)


@pytest.mark.parametrize("name", sorted({*FIXED} - {"nr_core"}))
def test_only_the_input_registers_read_the_input_ports(name):
    body = (RTL / name / f"{name}.sv").read_text().partition("\n);\n")[2]
    registers = body.partition("polar_inputs u_inputs (")[2].partition(");")[0]
    read = re.compile(r"\b(?:cfg|llr)_t\w+_i\b(?! *\()")
    assert read.findall(body) == read.findall(registers) and len(read.findall(body)) == 6


@pytest.mark.parametrize("name", FIXED)
def test_each_ram_has_a_shape_that_macros_have(name, tmp_path):
    found = elaborated(Build.of(Dut(name)), tmp_path)
    rams = [path.removesuffix("read_data_o") for path in found if "read_data_o" in str(path)]
    rams = [path for path in rams if f"{path}read_i" in found]
    assert rams
    for ram in rams:
        width = found[f"{ram}read_data_o"]
        assert width <= 256 and found[f"{ram}words_q"] >= 32 * width, ram


def test_every_file_names_its_licence():
    files = [path for path in RTL.glob("*/*") if path.is_file()]
    assert files and all("SPDX-License-Identifier: MIT" in f.read_text()[:80] for f in files)


def test_the_clock_gate_gives_whole_pulses_for_either_enable(tmp_path):
    (tmp_path / "bench.sv").write_text(GATE_BENCH)
    tool = toolchain.find(toolchain.ICARUS)
    status, log = tool.run("-g2012", "bench.sv", RTL / "common/polar_clock_gate.sv", cwd=tmp_path)
    assert status == 0, log
    _, pulses = toolchain.run([tool.path.with_name("vvp"), "a.out"], tool.environment, tmp_path)
    assert pulses.split() == ["000", "110", "110", "110"] * 4
