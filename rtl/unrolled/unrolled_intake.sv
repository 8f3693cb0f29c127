// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// Both input ports. Each packet is one beat, and a header is taken while the LLRs of the frame
// before it are. Throughput: 1 frame a cycle. Latency: 1 cycle from starts_o to llr_o.
module unrolled_intake import polar_pkg::*, unrolled_pkg::*; #(
  parameter int unsigned N    = 32,
  parameter logic [31:0] Code = '0,  // Bits 63:32 of the one header that is legal.
  `POLAR_WIDTHS
) (
  input  logic              clk_i,
  input  logic              rst_ni,
  input  logic              cfg_tvalid_i,
  output logic              cfg_tready_o,
  input  logic [63:0]       cfg_tdata_i,
  input  logic              cfg_tlast_i,
  input  logic              llr_tvalid_i,
  output logic              llr_tready_o,
  input  logic [N-1:0][7:0] llr_tdata_i,
  input  logic              llr_tlast_i,
  input  logic              room_i,    // For one more result.
  output logic              starts_o,  // A frame's LLR packet ends,
  output tag_t              tag_o,     // and this is the frame.
  output llr_t [N-1:0]      llr_o
);
  `include "polar_arithmetic.svh"

  typedef enum logic [1:0] {
    IntakeEmpty,
    IntakeDropping,  // The rest of a configuration that is too long.
    IntakeHeld
  } state_e;

  state_e state_q;
  tag_t tag_q;
  logic configures, loads, overrun_q;

  assign llr_tready_o = state_q == IntakeHeld && room_i;
  assign loads        = llr_tvalid_i && llr_tready_o;
  assign starts_o     = loads && llr_tlast_i;
  assign cfg_tready_o = state_q != IntakeHeld || starts_o;
  assign configures   = cfg_tvalid_i && cfg_tready_o;

  always_comb begin
    tag_o = tag_q;
    if (overrun_q && tag_q.status == StatusOk) tag_o.status = StatusLlrLong;
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) state_q <= IntakeEmpty;
    else if (configures) state_q <= cfg_tlast_i ? IntakeHeld : IntakeDropping;
    else if (starts_o) state_q <= IntakeEmpty;
    overrun_q <= rst_ni && (loads ? !llr_tlast_i : overrun_q);
  end

  always_ff @(posedge clk_i) begin
    if (configures && state_q != IntakeDropping) begin
      {tag_q.rnti, tag_q.frame} <= cfg_tdata_i[31:0];
      if (cfg_tdata_i[63:32] != Code) tag_q.status <= StatusBadHeader;
      else tag_q.status <= cfg_tlast_i ? StatusOk : StatusTooLong;
    end
  end

  function automatic llr_t [N-1:0] clipped();
    for (int j = 0; j < N; j++) clipped[j] = llr_clip(llr_tdata_i[j]);
  endfunction

  always_ff @(posedge clk_i) if (starts_o) llr_o <= clipped();

  logic unused_constants;  // Of the shared package.
  assign unused_constants = ^Origin;

  `POLAR_COVER(impl_waits_for_room, llr_tvalid_i && state_q == IntakeHeld && !room_i)
  `POLAR_COVER_AT_RESET(impl_reset_in_an_overrun, overrun_q)
  `POLAR_COVER(fsm_IntakeHeld_to_IntakeHeld, starts_o && configures && cfg_tlast_i)
  `POLAR_COVER_RESET(state_q, IntakeEmpty)
  `POLAR_COVER_RESET(state_q, IntakeDropping)
  `POLAR_COVER_RESET(state_q, IntakeHeld)
  `POLAR_COVER_ARC(state_q, IntakeEmpty, IntakeDropping)
  `POLAR_COVER_ARC(state_q, IntakeEmpty, IntakeHeld)
  `POLAR_COVER_ARC(state_q, IntakeDropping, IntakeHeld)
  `POLAR_COVER_ARC(state_q, IntakeHeld, IntakeEmpty)
  `POLAR_COVER_ARC(state_q, IntakeHeld, IntakeDropping)
endmodule
