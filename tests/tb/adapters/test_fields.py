"""Each field of the adapters, on a core that needs it. A stock model checks every result."""

import shutil
from pathlib import Path

import pytest

from helpers import ROOT, polardv, results

DECLARATION = """
from polar_model.decoding.stock import sc_model
from polar_model.nr.codes import Codes, plain_code
from polar_tb.adapters import AxiStream, StartDone
from polar_tb.dut.external import Ports, declare

TOP = declare("{}", sources=["*.sv"], model=sc_model(6, 8), {})
"""
CORES = {
    "odd_serial": """ports=Ports("clk", "rst_n"), codes=Codes(lengths=32), adapter=StartDone(
        start="go", starts="before", ready="!busy", llr="soft_in", llr_width=7, llrs_per_beat=2,
        llr_valid="in_valid", llr_ready="in_ready", llr_format="sign-magnitude", positive=1,
        llr_first="high", bit_reversed=True, frozen="info_mask", frozen_as="info-mask",
        frozen_first="high", bits="out_bit", bits_valid="out_valid", output="leaves")""",
    "odd_arrays": """ports=Ports("clk", "rst_n"), codes=plain_code(16, 8, 0x17F), adapter=StartDone(
        start="start", starts="held", done="done", llr="llr", llr_width=6, llr_first="high",
        bits="bits", bits_first="high", output="codeword", unpacked=("llr", "bits"),
        llr_signed=True)""",
    "odd_sized": """ports=Ports("clk", "rst_n", tied={"k": "6'(frame_k)"}),
        codes=[plain_code(32, 16), plain_code(32, 27, 0x117, "crc11")], adapter=StartDone(
        start="start", starts="after", done="done", llr="llr", llr_width=6, llrs_per_beat=1,
        llr_valid="llr_valid", bits="bits", bits_width=32)""",
    "odd_axis": """ports=Ports("ACLK", "ARESETN", tied={"S_AXIS_TKEEP": "'1"}),
        codes=Codes(lengths=32), adapter=AxiStream(
        llr="S_AXIS_{SIGNAL}", llr_width=8, llrs_per_beat=4, frozen="FROZEN",
        bits="M_AXIS_{SIGNAL}", without=("S_AXIS_TLAST", "M_AXIS_TLAST"))""",
}
LONG = [pytest.param(name, marks=pytest.mark.long) for name in [*CORES][1:]]


@pytest.mark.parametrize("core", ["odd_serial", *LONG])
def test_a_core_passes_behind_the_fields_that_describe_it(tmp_path, core):
    shutil.copy(ROOT / "examples/small_list/small_list.sv", tmp_path)
    shutil.copy(Path(__file__).with_name("odd_cores.sv"), tmp_path)
    (tmp_path / "declaration.py").write_text(DECLARATION.format(core, CORES[core]))
    tests = "stalls" if core == "odd_serial" else "stalls,back_to_back,reset"
    done = polardv("sim", f"--top={tmp_path}", f"--test={tests}", f"--out={tmp_path / 'out'}")
    assert done.returncode == 0, done.stdout + done.stderr
    assert results(tmp_path / "out")["frames"] > 30
