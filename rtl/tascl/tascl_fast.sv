// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "tascl_widths.svh"

// The fast decoder D_s (fig. 11). Golden model: fast.py.
//
// A frame takes one cycle for each high node of the tree, the cycles of its sub-codes, and one for
// the verdict (eq. 18). A refused frame has only the verdict.
module tascl_fast import polar_pkg::*, tascl_pkg::*; #(
  parameter int unsigned Ls = 2,
  parameter int unsigned L  = 8,  // The slots of a trace record.
  `TASCL_WIDTHS
) (
  input  logic            clk_i,
  input  logic            rst_ni,
`ifdef POLAR_TRACE
  input  logic [7:0]              trace_queued_i,
  input  logic [15:0]             trace_served_i,
  output logic                    trace_valid_o,
  output logic [lane_bits(L)-1:0] trace_o,
`endif
  output logic            idle_o,
  input  logic            start_i,
  input  header_t         header_i,
  input  status_e         status_i,
  output header_t         header_o,
  input  llr_t [NMax-1:0] channel_i,  // Read in the cycle after start_i.
  output logic [4:0]      block_o,    // Each begins with a descent,
  input  leaves_t         leaves_i,   // so its leaves may follow a cycle later.
  output logic            commit_o,   // One of its sub-codes is done.
  output logic            verdict_o,
  output outcome_t        outcome_o
);
  typedef enum logic [1:0] {
    FastIdle,
    FastDescend,
    FastSubCode,
    FastVerdict
  } state_e;

  state_e state_q, state_d;
  status_e status_q;
  logic [3:0] stage_q;
  logic [5:0] sub_code_q, next;
  logic decodes, last;

  assign idle_o       = state_q == FastIdle;
  assign decodes      = state_q == FastSubCode;
  assign verdict_o    = state_q == FastVerdict;
  assign next         = sub_code_q + 6'd1;
  assign last         = next == 6'(11'd1 << header_o.log_n >> 4);
  assign block_o      = sub_code_q[5:1];

  always_comb begin
    state_d = state_q;
    case (state_q)
      FastIdle:    if (start_i) state_d = status_i == StatusOk ? FastDescend : FastVerdict;
      FastDescend: state_d = stage_q == 4 ? FastSubCode : FastDescend;
      FastSubCode: if (commit_o && !next[0]) state_d = last ? FastVerdict : FastDescend;
      FastVerdict: state_d = FastIdle;
    endcase
  end

  logic reset;
  assign reset = !rst_ni;

  always_ff @(posedge clk_i) begin
    if (reset) state_q <= FastIdle;
    else state_q <= state_d;
  end

  // A right child is there by look-ahead, so a descent begins with its children.
  always_ff @(posedge clk_i) begin
    if (start_i) begin
      {header_o, status_q} <= {header_i, status_i};
      {stage_q, sub_code_q} <= {header_i.log_n - 4'd1, 6'd0};
    end else if (commit_o) begin
      {stage_q, sub_code_q} <= {4'd3 + 4'($countones(sub_code_q & ~next)), next};
    end else if (state_q == FastDescend) begin
      stage_q <= stage_q - 4'd1;
    end
  end

  sub_bits_t high, low;
  logic [Ls-1:0][SubLeaves-1:0][LlrBits:0] llr;
  logic [Ls-1:0][NMax-1:0] stored;
  logic [Ls-1:0] origin;
  cyclic_t [Ls-1:0] cyclic;
  bits_t [Ls-1:0] sums;
  path_t [Ls-1:0] path;
  pm_t floor;
  logic expands;
  special_t node;
  candidate_t [Candidates-1:0] candidates;
  cursor_t cursor_q, cursor_d;

  assign high = leaves_i.high[{sub_code_q[0], 4'd0}+:SubLeaves];
  assign low  = leaves_i.low[{sub_code_q[0], 4'd0}+:SubLeaves];

  tascl_tree #(.Ls(Ls), `POLAR_SAME_WIDTHS) u_tree (
    .clk_i,
    .channel_i,
    .log_n_i   (header_o.log_n),
    .sub_code_i(sub_code_q),
    .descend_i (state_q == FastDescend),
    .stage_i   (stage_q),
    .read_i    (decodes),
    .commit_i  (commit_o),
    .origin_i  (origin),
    .stored_i  (stored),
    .llr_o     (llr)
  );

  tascl_sub_code #(.Ls(Ls), `TASCL_FAST_WIDTHS) u_sub_code (
    .clk_i,
    .rst_ni,
    .start_i,
    .run_i       (decodes),
    .high_i      (high),
    .low_i       (low),
    .llr_i       (llr),
    .cyclic_i    (cyclic),
    .done_o      (commit_o),
    .origin_o    (origin),
    .sums_o      (sums),
    .floor_o     (floor),
    .path_o      (path),
    .expands_o   (expands),
    .node_o      (node),
    .candidates_o(candidates)
  );

  polar_psu #(.L(Ls), .NMax(NMax)) u_psu (
    .clk_i,
    .rst_ni,
    .start_i,
    .commit_i  (commit_o),
    .log_n_i   (header_o.log_n),
    .position_i({sub_code_q, 4'd0}),
    .stage_i   (3'd4),
    .parent_i  (origin),
    .sums_i    (sums),
    .stored_o  (stored)
  );

  polar_message #(.L(Ls), .NMax(NMax), `POLAR_SAME_WIDTHS) u_message (
    .clk_i,
    .rst_ni,
    .start_i,
    .commit_i (commit_o),
    .crc_i    (header_o.crc),
    .stage_i  (3'd4),
    .info_i   ({16'd0, ~high & low}),
    .parent_i (origin),
    .sums_i   (sums),
    .cursor_i (cursor_q),
    .cursor_o (cursor_d),
    .cyclic_o (cyclic),
    .select_i (verdict_o),
    .header_i (header_o),
    .status_i (status_q),
    .path_i   (path),
    .result_o (outcome_o.header),
    .payload_o(outcome_o.payload)
  );

  always_ff @(posedge clk_i) begin
    if (start_i) cursor_q <= Origin;
    else if (commit_o) cursor_q <= cursor_d;
  end

`ifdef POLAR_TRACE
  tascl_trace #(.Ls(Ls), .L(L), `TASCL_FAST_WIDTHS) u_trace (
    .clk_i,
    .rst_ni,
    .expands_i   (expands),
    .commit_i    (commit_o),
    .verdict_i   (verdict_o),
    .frame_i     (header_o.frame),
    .sub_code_i  (sub_code_q),
    .node_i      (node),
    .llr_i       (llr),
    .candidates_i(candidates),
    .floor_i     (floor),
    .path_i      (path),
    .origin_i    (origin),
    .sums_i      (sums),
    .stored_i    (stored),
    .queued_i    (trace_queued_i),
    .served_i    (trace_served_i),
    .valid_o     (trace_valid_o),
    .record_o    (trace_o)
  );
`else
  logic unused_observed;
  assign unused_observed = ^{expands, node, candidates, floor, L};
`endif

  `POLAR_ASSERT(caller_starts_when_idle, start_i, idle_o)
  `POLAR_ASSERT(impl_fast_decodes_k_bits, verdict_o && status_q == StatusOk,
                cursor_q.offset == header_o.k)
  `POLAR_COVER_RESET(state_q, FastIdle)
  `POLAR_COVER_RESET(state_q, FastDescend)
  `POLAR_COVER_RESET(state_q, FastSubCode)
  `POLAR_COVER_RESET(state_q, FastVerdict)
  `POLAR_COVER_ARC(state_q, FastIdle, FastDescend)
  `POLAR_COVER_ARC(state_q, FastIdle, FastVerdict)
  `POLAR_COVER_ARC(state_q, FastSubCode, FastDescend)
  `POLAR_COVER_ARC(state_q, FastSubCode, FastVerdict)
endmodule
