"""`polardv timing`: its units, what it counts, and each way in which it fails."""

import json
import re
import shutil
from dataclasses import replace

import pytest

from helpers import ROOT, assert_refused, faulty_rtl, passing, polardv
from polar_flow import cli
from polar_flow.flows import timing
from polar_flow.tools import Build, yosys
from polar_flow.tools.cells import mapping, opensta
from polar_flow.tools.cells.library import CellLibrary
from polar_flow.tools.cells.netlist import CLOCK_GATE, MOST_FANOUT
from polar_model.errors import InputError
from polar_tb.dut import BuildConfig, Dut, configured
from polar_tb.dut.registry import load_spec, shipped_names
from polar_tb.dut.spec import Budget

SMALL = {"N": "32", "L": "1"}
OPTIONS = "--top=unrolled", "--n=32", "--list=1"
RAM = BuildConfig("polar_ram", {"Depth": 4, "Width": 80})
SDC = """
create_clock -name clk -period 10 [get_ports clk_i]
set_input_delay 0 -clock clk [get_ports {write* read_addr* read_i rst_ni}]
set_output_delay 0 -clock clk [all_outputs]
"""


@pytest.fixture(scope="module")
def library():
    return CellLibrary.read(None)


def measure(library, sdc=SDC):
    return timing.measure(Build(load_spec("srlist"), RAM), library, sdc)


def test_the_units_are_those_of_the_library(library):
    assert (library.nand2.name, library.nand2.area) == ("NAND2X1", 24)
    assert library.kinds["OAI21X1"].area == library.kinds["NAND3X1"].area == 32
    assert library.fo4_ns() == pytest.approx(0.1, abs=0.005)


def test_a_memory_is_flip_flops_behind_a_clock_gate_for_each_word(library):
    netlist = mapping.netlist(Build(load_spec("srlist"), RAM), library)
    held = [cell.register for cell in netlist.cells if cell.register]
    assert (len(held), held.count(CLOCK_GATE)) == (4 * 80 + 80 + 5, 5)  # With the read port.
    assert 4 * len(held) < measure(library)["area_ge"] < 7 * len(held)


def test_nets_between_blocks_are_driven_and_buffered(library):
    netlist = mapping.netlist(Build.of(Dut("unrolled", SMALL)), library)
    driven = [cell.pins[pin] for cell in netlist.cells for pin in cell.kind.outputs]
    driven += (net for nets in netlist.inputs.values() for net in nets)
    read = [cell.pins[pin] for cell in netlist.cells for pin in cell.kind.inputs]
    ideal = {-1, -2, *netlist.inputs["clk_i"]}
    assert len(driven) == len({*driven}) and {*read} - ideal <= {*driven}
    assert max(map(read.count, {*read[::20]} - ideal)) == MOST_FANOUT


@pytest.mark.parametrize("port", ["input", "output"])
def test_paths_from_and_to_ports_count(library, port):
    late = measure(library, SDC.replace(f"{port}_delay 0", f"{port}_delay 5"))
    assert 5 < late["path_ns"] <= 5 + measure(library)["path_ns"]
    assert ("_i[" in late["paths"][0]["from"]) == (port == "input")


@pytest.mark.parametrize(
    ("sdc", "words"),
    [
        (SDC + "set_false_path -to [all_outputs]", "set_false_path is refused"),
        (SDC + "set_multicycle_path 2 -to [all_outputs]", "set_multicycle_path is refused"),
        (SDC.replace(" read_addr*", ""), "missing set_input_delay"),
        (SDC.replace("set_output", "# "), "missing set_output_delay"),
        (SDC.replace("[get_ports clk_i]", ""), "unclocked"),
        ("", "one clock"),
    ],
)
def test_constraints_that_leave_a_path_out_are_refused(library, sdc, words):
    with pytest.raises(InputError, match=words):
        measure(library, sdc)


def test_a_port_with_only_a_least_delay_is_timed_too(library):
    assert measure(library, SDC.replace("_delay 0", "_delay -min 0")) == measure(library)


PRODUCT = """
module product(input en, input [7:0] a, b, output [15:0] y); assign y = en ? a * b : 0; endmodule
(* blackbox *) module box(input [15:0] a, output [15:0] y); endmodule
module probe(input clk_i, rst_ni, write, read_i,
  input [7:0] read_addr, write_b, output logic [15:0] y);
  logic [15:0] p;
  product u (.en(1'b1), .a(read_addr), .b(write_b), .y(p));
  {}
endmodule
"""


def measure_probe(library, folder, statement):
    rtl = shutil.copytree(ROOT / "rtl", folder / "rtl")
    (rtl / "srlist/probe.sv").write_text(PRODUCT.format(statement))
    return timing.measure(Build(load_spec("srlist"), BuildConfig("probe", {}), rtl), library, SDC)


@pytest.mark.parametrize(
    "statement",
    [
        'always @(posedge clk_i) begin y <= p; $display("%d", p); end',
        "always_ff @(posedge clk_i or posedge write) if (write) y <= 0; else y <= p;",
    ],
)
def test_a_constant_hides_no_path(library, tmp_path, statement):
    assert measure_probe(library, tmp_path, statement)["path_fo4"] > 20


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("always_ff @(negedge clk_i) y <= p;", "falling edge"),
        ("box v (.a(p), .y);", "black box"),
        ("assign y = write ? p : 'z;", "TBUF"),
    ],
)
def test_a_design_that_cannot_be_measured_whole_is_refused(library, tmp_path, statement, words):
    with pytest.raises((InputError, yosys.Rejected), match=words):
        measure_probe(library, tmp_path, statement)


def test_a_longer_path_or_a_larger_area_fails_the_budget(tmp_path, monkeypatch, capsys):
    def run(*more):
        status = cli.main(["timing", *OPTIONS, f"--out={tmp_path}", *more])
        found = json.loads((tmp_path / "timing.json").read_text())
        assert found["passed"] == (not status)
        return found, capsys.readouterr().out

    free, printed = run()
    assert "MEASURED" in printed and free["frame"]["fo4"] == round(4 * free["path_fo4"])
    tight = Budget(free["path_fo4"], free["area_ge"], SMALL)
    for budget, words in [
        (tight, "PASS timing"),
        (replace(tight, path_fo4=tight.path_fo4 - 0.1), "FO4 is over the budget"),
        (replace(tight, area_ge=tight.area_ge - 1), "GE is over the budget"),
    ]:
        spec = load_spec("unrolled").changed(budgets=[budget])
        monkeypatch.setattr(configured, "load_spec", lambda name, spec=spec: spec)
        found, printed = run()
        assert words in printed and found["passed"] == (budget == tight)


@pytest.mark.long
def test_an_edit_maps_only_its_block_again(tmp_path, library, monkeypatch):
    before = mapping.netlist(Build.of(Dut("unrolled", SMALL)), library)
    edit = "left_i[p][j]);", f"left_i[p][j] ^ ^left_i[p]); // {tmp_path}"
    build = Build.of(Dut("unrolled", SMALL, faulty_rtl(tmp_path, "unrolled/unrolled_g.sv", *edit)))
    files, mapped = set(), mapping._mapped
    monkeypatch.setattr(mapping, "_mapped", lambda *a: files.add(f := mapped(*a)) or f)
    assert len(mapping.netlist(build, library).cells) > len(before.cells)
    edited, files = files, set()
    mapping.netlist(Build.of(Dut("unrolled", SMALL)), library)
    assert 0 < len(edited - files) <= 3 < len(files)


@pytest.mark.long
def test_a_library_of_ones_own(tmp_path, library):
    text = re.sub(r"area : (\d+)", lambda n: f"area : {int(n[1]) / 8}", library.path.read_text())
    (tmp_path / "my cells.lib").write_text(text)
    own, ours = measure(CellLibrary.read(tmp_path / "my cells.lib")), measure(library)
    assert own["library"] == "my cells"
    assert own["area_ge"] == pytest.approx(ours["area_ge"], rel=0.1)


@pytest.mark.parametrize(("text", "words"), [(None, "is not a file"), ("words", "cannot map onto")])
def test_a_file_that_is_no_library_is_refused(tmp_path, text, words):
    if text:
        (tmp_path / "cells.lib").write_text(text)
    assert_refused(polardv("timing", *OPTIONS, "--liberty=cells.lib", cwd=tmp_path), words)


def test_a_missing_tool_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("POLARDV_CACHE", str(tmp_path))
    monkeypatch.setattr(shutil, "which", lambda _: None)
    with pytest.raises(InputError, match="the package `opensta`"):
        opensta.find.__wrapped__()


@pytest.mark.parametrize("name", shipped_names())
def test_each_top_has_constraints_and_a_budget(name):
    dut = Dut(name)
    assert dut.spec.constraints(dut.rtl) == ROOT / "rtl" / name / f"{name}.sdc"
    assert dut.spec.constraints(dut.rtl).exists() and dut.spec.budget(dut.settings)


@pytest.mark.long
def test_a_decoder_of_ones_own_is_measured(tmp_path):
    top = ROOT / "examples/small_list/start_done.py"
    assert "MEASURED" in passing("timing", f"--top={top}", f"--out={tmp_path}")


def test_srlist_with_two_paths_keeps_its_budget(tmp_path):
    assert "PASS timing" in passing("timing", "--top=srlist", "--list=2", f"--out={tmp_path}")
