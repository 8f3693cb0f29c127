"""A user's test and a block test read the internal signals that they ask for."""

import shutil

import pytest

from helpers import ROOT, assert_refused, passing, polardv, results

PROBES = '["u_decoder.leaf_q", "u_decoder.u_tree.g_stage[1].llr"]'
USERS_TEST = f"""
from polar_tb.uvm import BaseTest, BaseVseq, FrameItem

class LeavesVseq(BaseVseq):
    async def body(self):
        await self.send(FrameItem(link="ul", a=20, g=32))
        leaves, llrs = set(), set()
        for _ in range(60):
            await self.wait(1)
            leaves.add(str(self.probe("u_decoder.leaf_q").value))
            llrs.add(str(self.probe("u_decoder.u_tree.g_stage[1].llr").value))
        assert leaves >= {{f"{{leaf:010b}}" for leaf in range(32)}} and len(llrs) > 4

class LeavesTest(BaseTest):
    vseq = LeavesVseq
    probes = {PROBES}
"""
BLOCK = """
module pair (input logic clk_i, rst_ni, input logic [3:0] step_i, output logic odd_o);
  counter u_counter (.*);
endmodule
module counter (input logic clk_i, rst_ni, input logic [3:0] step_i, output logic odd_o);
  logic [7:0] sum_q;
  always_ff @(posedge clk_i) sum_q <= rst_ni ? sum_q + 8'(step_i) : '0;
  assign odd_o = sum_q[0];
endmodule
"""
BLOCK_TEST = """
import pyuvm
from polar_tb.blocks.base import BlockTest, BlockVseq

class SumVseq(BlockVseq):
    async def body(self):
        await self.power_up("step_i")
        for step in range(1, 10):
            await self.tick(step_i=step)
            self.expect("sum_q", [step * (step + 1) // 2], self.read("u_counter.sum_q"), "sum")
            self.count()

@pyuvm.test()
class SumTest(BlockTest):
    vseq = SumVseq
"""
DECLARED_BLOCK = """
from polar_tb.dut import Block, BuildConfig
pair = Block(lambda _: BuildConfig("pair", {}), "sum_test", probes=%r)
TOP = TOP.changed(blocks={"sum": pair})
"""


def users_test(folder, text, *options):
    (folder / "leaves.py").write_text(text)
    options += f"--top={ROOT / 'examples/plain_sc'}", "--test=LeavesTest"
    return polardv("sim", *options, "--extend=leaves.py", "--out=out", cwd=folder)


def block_test(folder, probes):
    home = shutil.copytree(ROOT / "examples/plain_sc", folder / "mine")
    (home / "pair.sv").write_text(BLOCK)
    (home / "sum_test.py").write_text(BLOCK_TEST)
    with (home / "declaration.py").open("a") as declaration:
        declaration.write(DECLARED_BLOCK % (probes,))
    return "sim", f"--top={home}", "--test=sum", f"--out={folder / 'out'}"


@pytest.mark.parametrize("simulator", ["verilator", pytest.param("icarus", marks=pytest.mark.long)])
def test_a_users_test_reads_signals_down_to_a_generate_block(tmp_path, simulator):
    done = users_test(tmp_path, USERS_TEST, f"--sim={simulator}")
    assert done.returncode == 0, done.stdout + done.stderr
    assert results(tmp_path / "out")["frames"] == 1


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        (PROBES, PROBES.replace("u_tree", "u_free"), "the design has no u_decoder.u_free.g_stage"),
        ('probe("u_decoder.leaf_q', 'probe("u_decoder.state_q', "leaves.py, line 10: u_decoder.st"),
        (PROBES, '"u_decoder/leaf_q"', "'u_decoder/leaf_q' of LeavesTest is not the path"),
    ],
)
def test_a_mistake_is_named(tmp_path, right, wrong, words):
    assert_refused(users_test(tmp_path, USERS_TEST.replace(right, wrong)), words)


@pytest.mark.parametrize("simulator", [pytest.param("verilator", marks=pytest.mark.long), "icarus"])
def test_a_block_test_reads_a_register_that_no_port_shows(tmp_path, simulator):
    passing(*block_test(tmp_path, ["u_counter.sum_q"]), f"--sim={simulator}")
    assert results(tmp_path / "out")["block_vectors"] == 9
