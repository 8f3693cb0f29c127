// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// Two-staged adaptive list decoder (fig. 9), for every 5G NR polar code. docs/ports.md describes
// the packets and docs/tascl.md the architecture.
//
// Each frame is one configuration packet and one LLR packet, and gives one result packet, in order.
module tascl import polar_pkg::*, tascl_pkg::*; #(
  parameter int unsigned L      = 8,              // The strong decoder's list: 8 or 32.
  parameter int unsigned Ls     = 2,              // The fast decoder's: 1 or 2.
  parameter int unsigned Zeta   = 2,              // Frames that can wait for a second try: 1 to 8.
  parameter int unsigned TR1    = L > 8 ? 5 : 2,  // The strong decoder's most forks: 1 to 7.
  parameter int unsigned TSpc   = L > 8 ? 6 : 3,
  parameter int unsigned TType3 = L > 8 ? 6 : 3,
  `POLAR_WIDTHS
) (
  input  logic         clk_i,
  input  logic         rst_ni,  // Synchronous, active low.
`ifdef POLAR_CLOCK_GATES
  input  logic         test_en_i = 1'b0,
`endif
`ifdef POLAR_TRACE
  output logic [1:0]                trace_valid_o,
  output logic [2*lane_bits(L)-1:0] trace_o,
`endif
  input  logic         cfg_tvalid_i,
  output logic         cfg_tready_o,
  input  logic [63:0]  cfg_tdata_i,
  input  logic         cfg_tlast_i,
  input  logic         llr_tvalid_i,
  output logic         llr_tready_o,
  input  logic [255:0] llr_tdata_i,
  input  logic         llr_tlast_i,
  output logic         res_tvalid_o,
  input  logic         res_tready_i,
  output logic [63:0]  res_tdata_o,
  output logic         res_tlast_o
);
  if (!(L inside {8, 32} && Ls inside {1, 2} && Zeta inside {[1 : 8]}
        && TR1 inside {[1 : 7]} && TSpc inside {[1 : 7]} && TType3 inside {[1 : 7]}
        && LlrBits inside {[4 : 7]} && PmBits inside {[LlrBits + 1 : 12]}))
  begin : g_illegal
    $error("tascl: a parameter or a width is outside its legal values");
  end

  // Enough for a strong decoder that is four times slower than the fast one.
  localparam int unsigned OutputFrames = 4 * (Zeta + 1) + 1;

  logic loaded, start, idle, full, empty, copy, commit, verdict, fails, overflow, done, leaves;
  logic [2:0] read_row;
  logic [3:0] queued;
  logic [4:0] copy_index, fast_block, strong_block;
  header_t next_header;
  status_e next_status;
  timing_t next_timing;
  bits_t next_busy, busy_q;
  job_t fast_job, strong_job;
  llr_t [NMax-1:0] channel;
  beat_t copy_beat;
  row_t row;
  leaves_t fast_leaves, strong_leaves;
  outcome_t fast_outcome, strong_outcome, first_try, second_try, outcome;

  logic cfg_valid, cfg_ready, cfg_last, llr_valid, llr_ready, llr_last;
  logic [63:0] cfg_data;
  logic [255:0] llr_data;

  polar_inputs u_inputs (
    .clk_i,
    .rst_ni,
    .cfg_tvalid_i,
    .cfg_tready_o,
    .cfg_tdata_i,
    .cfg_tlast_i,
    .llr_tvalid_i,
    .llr_tready_o,
    .llr_tdata_i,
    .llr_tlast_i,
    .cfg_valid_o(cfg_valid),
    .cfg_ready_i(cfg_ready),
    .cfg_fills_i(1'b0),
    .cfg_data_o (cfg_data),
    .cfg_last_o (cfg_last),
    .llr_valid_o(llr_valid),
    .llr_ready_i(llr_ready),
    .llr_data_o (llr_data),
    .llr_last_o (llr_last)
  );

  tascl_intake #(`POLAR_SAME_WIDTHS) u_intake (
    .clk_i,
    .rst_ni,
    .cfg_tvalid_i(cfg_valid),
    .cfg_tready_o(cfg_ready),
    .cfg_tdata_i (cfg_data),
    .cfg_tlast_i (cfg_last),
    .llr_tvalid_i(llr_valid),
    .llr_tready_o(llr_ready),
    .llr_tdata_i (llr_data),
    .llr_tlast_i (llr_last),
    .loaded_o    (loaded),
    .header_o    (next_header),
    .status_o    (next_status),
    .timing_o    (next_timing),
    .busy_o      (next_busy),
    .start_i     (start),
    .log_n_i     (fast_job.header.log_n),
    .channel_o   (channel),
    .read_i      (!idle),
    .block_i     (fast_block),
    .leaves_o    (fast_leaves),
    .copy_o      (copy),
    .copy_index_o(copy_index),
    .copy_beat_o (copy_beat)
  );

  tascl_controller u_controller (
    .clk_i,
    .rst_ni,
    .loaded_i (loaded),
    .refused_i(next_status != StatusOk),
    .timing_i (next_timing),
    .idle_i   (idle),
    .full_i   (full),
    .empty_i  (empty),
    .start_o  (start)
  );

  always_ff @(posedge clk_i) if (start) busy_q <= next_busy;
  assign fast_job.busy = busy_q;

`ifdef POLAR_TRACE
  logic [15:0] trace_served;
  logic [lane_bits(L)-1:0] trace_fast, trace_strong;
  assign trace_o = {trace_strong, trace_fast};
`endif

  tascl_fast #(.Ls(Ls), .L(L), `POLAR_SAME_WIDTHS) u_fast (
    .clk_i,
    .rst_ni,
`ifdef POLAR_TRACE
    .trace_queued_i(8'(queued)),
    .trace_served_i(trace_served),
    .trace_valid_o (trace_valid_o[0]),
    .trace_o       (trace_fast),
`endif
    .idle_o        (idle),
    .start_i       (start),
    .header_i      (next_header),
    .status_i      (next_status),
    .header_o      (fast_job.header),
    .channel_i     (channel),
    .block_o       (fast_block),
    .leaves_i      (fast_leaves),
    .commit_o      (commit),
    .verdict_o     (verdict),
    .outcome_o     (fast_outcome)
  );

  assign fails = verdict && fast_outcome.header.status == StatusOk && !fast_outcome.header.crc_ok;

  tascl_llr_buffer #(.Zeta(Zeta), `POLAR_SAME_WIDTHS) u_llr_buffer (
    .clk_i,
    .rst_ni,
    .llr_write_i   (copy),
    .llr_index_i   (copy_index),
    .llr_i         (copy_beat),
    .leaves_write_i(commit),
    .leaves_index_i(fast_block),
    .leaves_i      (fast_leaves),
    .job_i         (fast_job),
    .fails_i       (fails),
    .overflow_o    (overflow),
    .queued_o      (queued),
    .job_o         (strong_job),
    .read_row_i    (read_row),
    .row_o         (row),
    .read_block_i  (strong_block),
    .leaves_o      (strong_leaves),
    .pop_i         (done)
  );

  logic strong_clk;

`ifdef POLAR_CLOCK_GATES
  polar_clock_gate u_clock_gate (
    .clk_i,
    .en_i (!rst_ni || queued != '0),
    .test_en_i,
    .clk_o(strong_clk)
  );
`else
  assign strong_clk = clk_i;
`endif

  tascl_strong #(.L(L), .TR1(TR1), .TSpc(TSpc), .TType3(TType3), `POLAR_SAME_WIDTHS) u_strong (
    .clk_i         (strong_clk),
    .rst_ni,
`ifdef POLAR_TRACE
    .trace_served_o(trace_served),
    .trace_valid_o (trace_valid_o[1]),
    .trace_o       (trace_strong),
`endif
    .waiting_i     (queued != '0),
    .job_i         (strong_job),
    .read_row_o    (read_row),
    .row_i         (row),
    .read_block_o  (strong_block),
    .leaves_i      (strong_leaves),
    .done_o        (done),
    .outcome_o     (strong_outcome)
  );

  always_comb begin
    first_try                 = fast_outcome;
    second_try                = strong_outcome;
    first_try.header.overflow = overflow;
    second_try.header.attempt = 3'd1;
  end

  tascl_output_buffer #(.Frames(OutputFrames)) u_output_buffer (
    .clk_i,
    .rst_ni,
    .full_o          (full),
    .empty_o         (empty),
    .start_i         (start),
    .latency_i       (next_timing.latency),
    .slot_o          (fast_job.slot),
    .fast_i          (verdict),
    .final_i         (!fails || overflow),
    .fast_outcome_i  (first_try),
    .strong_i        (done),
    .strong_slot_i   (strong_job.slot),
    .strong_outcome_i(second_try),
    .port_busy_i     (res_tvalid_o),
    .leaves_o        (leaves),
    .outcome_o       (outcome)
  );

  polar_result_port #(.NMax(NMax)) u_result_port (
    .clk_i,
    .rst_ni,
    .load_i   (leaves),
    .header_i (outcome.header),
    .payload_i(outcome.payload),
    .res_tvalid_o,
    .res_tready_i,
    .res_tdata_o,
    .res_tlast_o
  );
endmodule
