"""AXI4-Stream and a stock model. Try `make sim TOP=examples/small_list/axi_stream.py`."""

from polar_model.decoding.stock import list_model
from polar_model.nr.codes import Codes
from polar_tb.adapters import AxiStream
from polar_tb.dut.external import Ports, declare

TOP = declare(
    "small_axis",
    sources=["small_list.sv", "small_axis.sv"],
    ports=Ports(clock="aclk", reset="aresetn"),
    adapter=AxiStream(
        llr="s_llr_{signal}",
        llr_width=6,
        llrs_per_beat=4,
        frozen="s_frozen_{signal}",
        frozen_per_beat=8,
        bits="m_bits_{signal}",
        bits_per_beat=8,
    ),
    codes=Codes(lengths=(32, 64)),
    model=list_model(2, channel_bits=6, llr_bits=8, crc_aided=False),
)
