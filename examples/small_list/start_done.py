"""A core for one code, with no model. Try `make sim TOP=examples/small_list/start_done.py`."""

from polar_model.nr.codes import plain_code
from polar_tb.adapters import StartDone
from polar_tb.dut.external import Ports, declare
from polar_tb.dut.parameter import Parameter

TOP = declare(
    "small_pins",
    sources=["small_list.sv", "small_pins.sv"],
    ports=Ports(clock="clk", reset="rst", reset_level=1),
    parameters=[Parameter.among("LANES", "LLRs in a cycle", (1, 4, 32), 32)],
    parameter_sets=[{"LANES": "1"}],
    overrides=lambda settings: {"LlrsABeat": settings["LANES"]},
    adapter=lambda settings: StartDone(
        start="start",
        llr_valid="llr_valid",
        llr="llr",
        llr_width=6,
        llrs_per_beat=settings["LANES"],
        done="done",
        bits="payload",
        output="payload",
        crc_ok="crc_ok",
    ),
    codes=plain_code(32, frozen=0x0117177F, crc="crc6"),
    list_size=2,
)
