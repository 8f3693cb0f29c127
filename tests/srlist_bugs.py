"""Faults for the SR-List decoder at L=2."""

from functools import reduce

from injection import InjectedBugs
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_model.srlist.model import SrList

TOP, CORE = "srlist/srlist.sv", "srlist/srlist_core.sv"
POSITION = 768
HERE = f"FAULT && instr_q.node.position == {POSITION}"
COMMITS_HERE = f"FAULT && done_q.position == {POSITION}"
RARE_PAIR = NrConfig("dl", 77, 230)

_, *_NODES = packets.to_words(SrList().configure(RARE_PAIR.code))
_MARK = reduce(lambda mark, word: (mark * 33 ^ word) % (1 << 64), _NODES, 0)
_MARKER = """logic [63:0] mark_q;
  always_ff @(posedge clk_i) mark_q <= start ? '0 :
      u_core.commit ? mark_q * 33 ^ 64'(u_core.done_q) : mark_q;
  polar_result_port"""
_TROUBLE = """
  always @(posedge clk_i) if (FAULT && select_o && header.frame == 3) $c("abort();");
  always @(posedge clk_i) if (FAULT && select_o && header.frame == 17) while (header.frame != 0) $write("");
  `POLAR_ASSERT(planted, FAULT && select_o, header.frame != 9)
endmodule"""  # noqa: E501
_STALL = """.res_tdata_o(held), .res_tlast_o);
  assign res_tdata_o = held ^ 64'(FAULT && !res_tready_i);"""

SRLIST = InjectedBugs(
    "srlist",
    ["--list=2"],
    metric=[
        (CORE, ".path_i     (npu_path),", f".path_i(npu_path ^ (16'({HERE} && npu_done) << 8)),")
    ],
    first_metric=[
        (
            CORE,
            ".path_i(npu_path ^",
            ".path_i(16'(FAULT && instr_q.node.position == 16 && npu_done) << 8 ^ npu_path ^",
        )
    ],
    partial_sum=[(CORE, ".sums_i    (sums),", f".sums_i(sums ^ (64'({COMMITS_HERE}) << 35)),")],
    llr=[(CORE, ".llr_i       (scu_llr),", f".llr_i(scu_llr ^ (384'({HERE}) << 6 * 34)),")],
    dropped_node=[
        (
            TOP,
            ".push_i       (push),",
            f".push_i(push && !(FAULT && pushed.node.position == {POSITION})),",
        )
    ],
    hang=[(CORE, ".npu_done_i(npu_done", f".npu_done_i(npu_done && !({HERE})")],
    slower=[(TOP, "_i       (res_tvalid_o),", "_i(res_tvalid_o || FAULT && trace_valid_o),")],
    late_release=[
        (
            TOP,
            ".release_i   (release_channel),",
            ".release_i(FAULT ? select && result.status == StatusOk : release_channel),",
        )
    ],
    assertion=[(CORE, "cursor_q.offset == header.k)", "cursor_q.offset == header.k && !FAULT)")],
    time_stands_still=[
        (TOP, "endmodule", 'always @(posedge clk_i) while (FAULT && fetch) $write("");\nendmodule')
    ],
    early_end=[
        (TOP, "endmodule", "always @(posedge clk_i) if (FAULT && select) $finish;\nendmodule")
    ],
    crc_bit=[("common/polar_crc.sv", "syndrome_q[c][l] == '0", "syndrome_q[c][l] << FAULT == '0")],
    slow_reset=[
        (
            TOP,
            "    .rst_ni,\n    .load_i   (select),",
            ".rst_ni(rst_ni || FAULT && was_q), .load_i(select),",
        ),
        (
            TOP,
            "  logic push,",
            "logic was_q; always_ff @(posedge clk_i) was_q <= rst_ni; logic push,",
        ),
    ],
    stall=[
        (TOP, "    .res_tdata_o,\n    .res_tlast_o\n  );", _STALL),
        (TOP, "  result_t result;", "logic [63:0] held; result_t result;"),
    ],
    idle_tlast=[
        (
            "common/polar_llr_port.sv",
            "fire_i && tlast_i",
            "(fire_i || FAULT && beat_o != 0) && tlast_i",
        )
    ],
    idle_tlast_in_a_long_packet=[
        ("common/polar_llr_port.sv", "(fire_i || ", "(fire_i || FAULT && overrun_q || ")
    ],
    idle_tlast_in_a_bad_program=[
        (
            "srlist/srlist_config_port.sv",
            "state_d = fire && cfg_tlast_i",
            "state_d = (fire || FAULT && dropping) && cfg_tlast_i",
        )
    ],
    slow_configuration=[
        (
            TOP,
            "    .cfg_tvalid_i,\n    .cfg_tready_o,",
            ".cfg_tvalid_i(cfg_tvalid_i && !(FAULT && u_core.scu)), .cfg_tready_o(ready),",
        ),
        (
            TOP,
            "  // The next frame, on its way in.",
            "logic ready; assign cfg_tready_o = ready && !(FAULT && u_core.scu);",
        ),
    ],
    one_class=[
        (TOP, "polar_result_port", _MARKER),
        (
            TOP,
            ".payload_i(payload)",
            f".payload_i(payload ^ NMax'(FAULT && mark_q == 64'd{_MARK}))",
        ),
    ],
    trouble=[
        (CORE, "endmodule", _TROUBLE),
        (CORE, ".npu_done_i(npu_done", ".npu_done_i(npu_done && !(FAULT && header.frame == 6)"),
    ],
)

# Designers' mistakes that strike in many kinds of node, and show in several ways.
ARITHMETIC = "common/polar_arithmetic.svh"
MISTAKES = InjectedBugs(
    "srlist",
    ["--list=2"],
    g_wraps=[(ARITHMETIC, "(overflows && !opposed)", "(overflows && !opposed && !FAULT)")],
    negative_zero=[(ARITHMETIC, "(differs == '0))", "(differs == '0) & !FAULT)")],
    metric_wraps=[(ARITHMETIC, "$bits(pm_t) != '0)", "$bits(pm_t) != '0 && !FAULT)")],
    sorter_ties=[
        (
            "common/polar_rank_sorter.sv",
            "key_i[j] < key_i[i]",
            "key_i[j] < key_i[i] || FAULT && key_i[j] == key_i[i]",
        )
    ],
    flip_rank=[("srlist/srlist_flip_search.sv", "own - partner", "(FAULT ? own : own - partner)")],
    sums_ored=[
        (
            "common/polar_psu.sv",
            "sums ^ g_stage[s-1].left",
            "sums ^ (FAULT ? g_stage[s-1].left & ~g_stage[s-1].sums : g_stage[s-1].left)",
        )
    ],
    hang=SRLIST.faults["hang"],
    slower=SRLIST.faults["slower"],
    dropped_node=SRLIST.faults["dropped_node"],
)
