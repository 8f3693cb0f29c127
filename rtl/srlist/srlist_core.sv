// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// The SR-List decoder without its ports (fig. 6): the controller, the SCU, the NPU and the memories
// of every path. It reads instructions and channel LLRs, and forms one result a frame.
module srlist_core import polar_pkg::*, srlist_pkg::*; #(
  parameter int unsigned L           = 8,
  parameter int unsigned SMax        = 4,
  parameter int unsigned NMax        = 1024,
  parameter int unsigned TR1         = 2,
  parameter int unsigned TSpc        = 3,
  parameter int unsigned TType3      = 3,
  parameter bit          Fast        = 1'b0,  // Fork budgets, and commits beside the next pass.
  parameter bit          ChecksAhead = 1'b0,  // The downlink's CRC takes a cycle of its own.
  parameter int unsigned Rntis       = 1,     // The header's, and up to three others.
  `POLAR_WIDTHS
) (
  input  logic            clk_i,
  input  logic            rst_ni,
`ifdef POLAR_TRACE
  output logic                           trace_valid_o,
  output logic [trace_bits(L, NMax)-1:0] trace_o,
`endif
  input  logic            loaded_i,  // The next frame has arrived; the next three describe it.
  input  header_t         next_header_i,
  input  status_e         next_status_i,
  input  logic [9:0]      next_last_position_i,
  output logic            start_o,   // It is taken,
  output logic            reject_o,  // or it is refused.
  output logic            idle_o,
  output logic            fetch_o,   // Takes the next instruction.
  input  instr_t          next_instr_i,
  output logic [2:0]      read_row_o,
  input  row_t            channel_row_i,
  output logic            release_o,  // The channel memory is read for the last time.
  input  logic            result_busy_i,
  output logic            select_o,   // The next two are valid.
  output result_t         result_o,
  output logic [NMax-1:0] payload_o,
  input  logic [2:0][15:0] other_rntis_i = '0  // They hold until select_o.
);
  header_t header;
  status_e status;
  pass_t pass;
  need_t need;
  logic scu, store, load, npu, npu_done, commit, check;
  instr_t instr_q;
  node_t done_q;  // The node that commits.

  assign npu_done = npu && need.finishes;

  always_ff @(posedge clk_i) begin
    if (fetch_o) instr_q <= next_instr_i;
    if (npu_done) done_q <= instr_q.node;
  end

  srlist_controller #(.Overlaps(Fast), .ChecksAhead(ChecksAhead)) u_controller (
    .clk_i,
    .rst_ni,
    .loaded_i,
    .next_header_i,
    .next_status_i,
    .next_last_position_i,
    .start_o,
    .reject_o,
    .header_o  (header),
    .status_o  (status),
    .idle_o,
    .fetch_o,
    .instr_i   (instr_q),
    .scu_o     (scu),
    .pass_o    (pass),
    .store_o   (store),
    .load_o    (load),
    .read_row_o,
    .release_o,
    .npu_o     (npu),
    .npu_done_i(npu_done),
    .commit_o  (commit),
    .check_o   (check),
    .result_busy_i,
    .select_o
  );

  logic [1:0] level;
  logic [L-1:0][$clog2(L)-1:0] parent, bank;
  logic [L-1:0][NMax-1:0] stored;
  logic [$bits(row_t)-1:0] rows[L+1];  // That of each bank, then the channel's.
  beat_t [L-1:0] scu_llr, node_llr;

  assign level   = 2'((pass.stage - 4'd1) >> 1);
  assign rows[L] = channel_row_i;

  srlist_pointer_memory #(.L(L), .Bypass(Fast)) u_pointer_memory (
    .clk_i,
    .write_i (store),
    .commit_i(commit),
    .parent_i(parent),
    .level_i (level),
    .below_i (level - 2'd1),
    .bank_o  (bank)
  );

  for (genvar l = 0; l < L; l++) begin : g_lane
    row_t row;
    llr_t [BeatLlrs/2-1:0] unused_high;

    srlist_llr_memory #(.NMax(NMax), `POLAR_SAME_WIDTHS) u_llr_memory (
      .clk_i,
      .write_i      (store),
      .write_stage_i(pass.stage - 4'd2),
      .write_beat_i (pass.beat),
      .llr_i        (scu_llr[l]),
      .read_row_i   (read_row_o[0]),
      .read_level_i (level),
      .row_o        (rows[l])
    );

    polar_one_hot_mux #(.Inputs(L + 1), .Width($bits(row_t))) u_crossbar (
      .en_i    (scu),
      .select_i(pass.stage == header.log_n ? {1'b1, L'(0)} : (L + 1)'(1) << bank[l]),
      .data_i  (rows),
      .data_o  (row)
    );

    srlist_scu #(.NMax(NMax), `POLAR_SAME_WIDTHS) u_scu (
      .en_i     (scu),
      .pass_i   (pass),
      .row_i    (row),
      .context_i(1'b0),
      .stored_i (stored[l]),
      .llr_o    (scu_llr[l]),
      .high_o   (unused_high)
    );
  end

  logic path_write;
  path_t [L-1:0] path, npu_path;
  pm_t floor;
  logic [2:0] forks;
  cyclic_t [L-1:0] cyclic;
  bits_t [L-1:0] sums;
  bits_t info_q;
  cursor_t cursor_q, cursor_d;

  srlist_npu #(
    .L(L), .SMax(SMax), .TR1(TR1), .TSpc(TSpc), .TType3(TType3), .Budgets(Fast), `POLAR_SAME_WIDTHS
  ) u_npu (
    .clk_i,
    .rst_ni,
    .node_i      (instr_q.node),
    .load_i      (load),
    .llr_i       (scu_llr),
    .llr_o       (node_llr),
    .need_o      (need),
    .run_i       (npu),
    .stop_i      (1'b0),
    .drop_i      (1'b0),
    .cyclic_i    (cyclic),
    .path_i      (path),
    .path_write_o(path_write),
    .path_o      (npu_path),
    .forks_o     (forks),
    .commit_i    (commit),
    .parent_o    (parent),
    .sums_o      (sums)
  );

  polar_pm_memory #(.L(L), `POLAR_SAME_WIDTHS) u_pm_memory (
    .clk_i,
    .rst_ni,
    .start_i    (start_o),
    .write_i    (path_write),
    .path_i     (npu_path),
    .normalise_i(commit),
    .path_o     (path),
    .floor_o    (floor)
  );

  polar_psu #(.L(L), .NMax(NMax), .Bypass(Fast)) u_psu (
    .clk_i,
    .rst_ni,
    .start_i   (start_o),
    .commit_i  (commit),
    .log_n_i   (header.log_n),
    .position_i(done_q.position),
    .stage_i   (done_q.stage),
    .parent_i  (parent),
    .sums_i    (sums),
    .stored_o  (stored)
  );

  polar_message #(
    .L(L), .NMax(NMax), .ChecksAhead(ChecksAhead), .Rntis(Rntis), `POLAR_SAME_WIDTHS
  ) u_message (
    .clk_i,
    .rst_ni,
    .start_i     (start_o),
    .commit_i    (commit),
    .crc_i       (header.crc),
    .stage_i     (done_q.stage),
    .info_i      (info_q),
    .parent_i    (parent),
    .sums_i      (sums),
    .cursor_i    (cursor_q),
    .cursor_o    (cursor_d),
    .cyclic_o    (cyclic),
    .check_i     (check),
    .select_i    (select_o),
    .header_i    (header),
    .status_i    (status),
    .path_i      (path),
    .result_o,
    .payload_o,
    .other_rntis_i
  );

  always_ff @(posedge clk_i) begin
    if (load) info_q <= info_mask(instr_q.node);
    if (start_o) cursor_q <= Origin;
    else if (commit) cursor_q <= cursor_d;
  end

`ifdef POLAR_TRACE
  srlist_trace #(.L(L), .NMax(NMax), `POLAR_SAME_WIDTHS) u_trace (
    .clk_i,
    .rst_ni,
    .load_i  (load),
    .commit_i(commit),
    .frame_i (header.frame),
    .node_i  (done_q),
    .llr_i   (node_llr),
    .forks_i (forks),
    .floor_i (floor),
    .path_i  (path),
    .parent_i(parent),
    .sums_i  (sums),
    .stored_i(stored),
    .valid_o (trace_valid_o),
    .record_o(trace_o)
  );
`else
  logic unused_observed;
  assign unused_observed = ^{node_llr, forks, floor, done_q};
`endif

  logic unused_needs;  // With one context the NPU is always free.
  assign unused_needs = ^need;

  `POLAR_ASSERT(impl_decodes_k_bits, select_o && status == StatusOk, cursor_q.offset == header.k)
endmodule
