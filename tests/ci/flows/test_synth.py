import json

import pytest

from helpers import faulty_rtl, polardv
from polar_flow.flows import synth
from polar_flow.tools import yosys
from polar_flow.tools.build import Build
from polar_tb.dut.configured import Dut
from polar_tb.dut.registry import load_spec, top_names
from polar_tb.dut.spec import BuildConfig

TOP = load_spec("srlist")
FIFO = BuildConfig("polar_fifo", {"Depth": 16, "InRam": 1})


def long_if_large(name):
    return pytest.param(
        name, marks=[pytest.mark.long] * (name in ("interleaved", "tascl", "nr_core"))
    )


@pytest.mark.parametrize("name", [*map(long_if_large, top_names())])
def test_a_whole_decoder_has_no_latch_loop_or_undriven_net(name, tmp_path):
    yosys.elaborate(Build.of(Dut(name)), tmp_path)
    assert "polar_register_file" in (tmp_path / "elaborated.json").read_text()


def test_a_memory_is_counted_in_bits_and_registers_in_flip_flops():
    [fifo] = yosys.synthesise(Build(TOP, FIFO))
    assert (fifo["memory_bits"], fifo["flip_flops"]) == (16, 11)
    assert synth.bits_by_block(Build(TOP, FIFO)) == {"polar_fifo": 28, "polar_fifo.g_ram.u_ram": 17}
    assert fifo["cells"] > fifo["flip_flops"] and 2 < fifo["longest_path"] < 20


@pytest.mark.parametrize("pair", TOP.signoff.area_comparisons[:2], ids=lambda pair: pair.name[:7])
def test_the_sorters_have_the_papers_comparators(pair):
    ours, other = (yosys.synthesise(Build(TOP, one))[0] for one in (pair.ours, pair.other))
    assert pair.published.startswith(f"{ours['comparators']} against {other['comparators']} ")
    assert ours["transistors"] < other["transistors"]


def test_only_equal_instances_are_mapped_as_one(tmp_path):
    assert [
        block["instances"]
        for block in yosys.synthesise(Build(TOP, TOP.signoff.area_comparisons[0].ours))
    ] == [
        1,
        2,
    ]
    rtl = faulty_rtl(
        tmp_path, "common/polar_partial_sorter.sv", ".KeyW(KeyW))", ".KeyW(KeyW), .Z(h + 1))"
    )
    sorter = rtl / "common/polar_rank_sorter.sv"
    text = (
        sorter.read_text()
        .replace("#(", "#(parameter int Z = 0,")
        .replace("IndexW'(i)", "IndexW'(i ^ Z)")
    )
    sorter.write_text(text)
    assert len(yosys.synthesise(Build(TOP, TOP.signoff.area_comparisons[0].ours, rtl))) == 3


def test_a_loop_through_two_modules_is_found(tmp_path):
    right = ".key_i  (key_i[h*X/2+:X/2]),"
    rtl = faulty_rtl(
        tmp_path, "common/polar_partial_sorter.sv", right, ".key_i(key_i[h*X/2+:X/2] ^ key_o),"
    )
    with pytest.raises(yosys.Rejected, match="loop"):
        yosys.synthesise(Build(TOP, TOP.signoff.area_comparisons[0].ours, rtl))


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        ("always_latch if (push_i) full_o = pop_i;", "latch"),
        ("always_comb if (push_i) full_o = pop_i;", "latch"),
        ("assign full_o = push_i ^ (full_o & pop_i);", "loop"),
        ("logic open; assign full_o = push_i ^ open;", "no driver"),
        ("", "no driver"),
    ],
)
def test_a_latch_a_loop_and_an_undriven_net_are_refused(tmp_path, wrong, words):
    right = "assign full_o        = (write_q ^ read_q) == (AddrW + 1)'(Depth);"
    build = Build(TOP, FIFO, faulty_rtl(tmp_path, "common/polar_fifo.sv", right, wrong))
    with pytest.raises(yosys.Rejected, match=words):
        yosys.synthesise(build)
    (scratch := tmp_path / "scratch").mkdir()
    with pytest.raises(yosys.Rejected, match=words):
        yosys.elaborate(build, scratch, check_only=True)


def test_the_command_fails_on_a_latch(tmp_path):
    rtl = faulty_rtl(tmp_path, "common/polar_cost.sv", "    cost_o = 'x;\n", "")
    done = polardv("synth", "--top=srlist", "--list=2", f"--rtl={rtl}", f"--out={tmp_path}")
    assert done.returncode == 1 and "latch" in done.stdout
    assert not json.loads((tmp_path / "synth.json").read_text())["passed"]
