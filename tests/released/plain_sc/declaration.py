"""A decoder from outside polar-dv. Try `make sim TOP=examples/plain_sc`, and with `TRACE=0`."""

from plain_sc_model import PlainSc

from polar_tb.outside import Ports, declare
from polar_tb.tops import Options, Parameter, Planted

TOP = declare(
    "plain_sc",
    sources=["*.sv"],
    common=True,  # It takes its ports and its CRC from polar-dv's rtl/common.
    ports=Ports(
        clock="aclk",
        reset="aresetn",
        cfg="s_cfg_{signal}",
        llr="s_llr_{signal}",
        res="m_res_{signal}",
        trace_valid="trace_valid",
        trace="trace_data",
    ),
    parameters=[Parameter.among("TRACE", "check each leaf, or only the results", (0, 1), 1)],
    model=lambda settings: PlainSc(traced=bool(settings["TRACE"])),
    signals=["state_q", "leaf_q", "decided", "u_tree.g_stage[1].llr"],
    planted=Planted(
        "plain_sc/plain_sc.sv",
        ".bit_i  (decided),",
        ".bit_i(decided ^ (leaf_q == 767)),",
        Options("ul", 512, 1024, frames=1),
        position=768,
    ),
)
