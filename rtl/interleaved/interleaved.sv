// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// Frame-interleaved list decoder with graph ensembles, for every 5G NR polar code. docs/ports.md
// describes the packets and docs/interleaved.md the architecture.
//
// Each frame is one configuration packet and one LLR packet, and gives one result packet.
module interleaved import polar_pkg::*, interleaved_pkg::*; #(
  parameter int unsigned L          = 8,              // List size: 4 or 8.
  parameter int unsigned TR1        = L > 4 ? 2 : 1,  // Most forks by kind of node: 1 to 7.
  parameter int unsigned TSpc       = $clog2(L),
  parameter int unsigned TType3     = $clog2(L),
  parameter int unsigned LeastR1    = 1,              // The forks that S2 never cuts: 1 to 7.
  parameter int unsigned LeastSpc   = 1,
  parameter int unsigned LeastType3 = 2,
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
  if (!(L inside {4, 8} && TR1 inside {[1 : 7]} && TSpc inside {[1 : 7]} && TType3 inside {[1 : 7]}
        && LeastR1 inside {[1 : 7]} && LeastSpc inside {[1 : 7]} && LeastType3 inside {[1 : 7]}
        && LlrBits inside {[4 : 8]} && PmBits inside {[LlrBits : 12]}))
  begin : g_illegal
    $error("interleaved: a parameter or a width is outside its legal values");
  end

  logic room, block_write, llr_write, arrives, read, deliver;
  logic [1:0] fill, idle, take, finished, check, judge, drop;
  logic [2:0] read_beat;
  logic [4:0] block_index, llr_index;
  block_t block;
  beat_t llr;
  row_t channel_row;
  frame_t frame;
  job_t next_job, read_job;
  job_t [1:0] job;
  bits_t busy;
  result_t result;
  logic [NMax-1:0] payload;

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

  interleaved_intake #(`POLAR_SAME_WIDTHS) u_intake (
    .clk_i,
    .rst_ni,
    .cfg_tvalid_i (cfg_valid),
    .cfg_tready_o (cfg_ready),
    .cfg_tdata_i  (cfg_data),
    .cfg_tlast_i  (cfg_last),
    .llr_tvalid_i (llr_valid),
    .llr_tready_o (llr_ready),
    .llr_tdata_i  (llr_data),
    .llr_tlast_i  (llr_last),
    .room_i       (room),
    .block_write_o(block_write),
    .block_index_o(block_index),
    .block_o      (block),
    .llr_write_o  (llr_write),
    .llr_index_o  (llr_index),
    .llr_o        (llr),
    .arrives_o    (arrives),
    .frame_o      (frame)
  );

  interleaved_frames u_frames (
    .clk_i,
    .rst_ni,
    .room_o       (room),
    .fill_o       (fill),
    .arrives_i    (arrives),
    .frame_i      (frame),
    .idle_i       (idle),
    .take_o       (take),
    .job_o        (next_job),
    .busy_o       (busy),
    .job_i        (job),
    .finished_i   (finished),
    .result_busy_i(res_tvalid_o),
    .check_o      (check),
    .judge_o      (judge),
    .crc_ok_i     (result.crc_ok),
    .deliver_o    (deliver),
    .drop_o       (drop)
  );

  interleaved_channel_memory #(`POLAR_SAME_WIDTHS) u_channel_memory (
    .clk_i,
    .rst_ni,
    .write_i       (llr_write),
    .write_buffer_i(fill),
    .write_block_i (llr_index),
    .llr_i         (llr),
    .read_i        (read),
    .job_i         (read_job),
    .beat_i        (read_beat),
    .row_o         (channel_row)
  );

  logic core_clk;

`ifdef POLAR_CLOCK_GATES
  logic dropped_q;  // A context that is dropped may still send a trace record.
  always_ff @(posedge clk_i) dropped_q <= drop != '0;

  polar_clock_gate u_clock_gate (
    .clk_i,
    .en_i (!rst_ni || block_write || take != '0 || idle != '1 || dropped_q),
    .test_en_i,
    .clk_o(core_clk)
  );
`else
  assign core_clk = clk_i;
`endif

  interleaved_core #(
    .L(L), .TR1(TR1), .TSpc(TSpc), .TType3(TType3), .LeastR1(LeastR1), .LeastSpc(LeastSpc),
    .LeastType3(LeastType3), `POLAR_SAME_WIDTHS
  ) u_core (
    .clk_i          (core_clk),
    .rst_ni,
`ifdef POLAR_TRACE
    .trace_valid_o,
    .trace_o,
`endif
    .block_write_i  (block_write),
    .block_address_i({fill, block_index}),
    .block_i        (block),
    .read_o         (read),
    .read_job_o     (read_job),
    .read_beat_o    (read_beat),
    .channel_row_i  (channel_row),
    .idle_o         (idle),
    .take_i         (take),
    .job_i          (next_job),
    .busy_i         (busy),
    .job_o          (job),
    .finished_o     (finished),
    .check_i        (check),
    .judge_i        (judge),
    .drop_i         (drop),
    .result_o       (result),
    .payload_o      (payload)
  );

  polar_result_port #(.NMax(NMax)) u_result_port (
    .clk_i,
    .rst_ni,
    .load_i   (deliver),
    .header_i (result),
    .payload_i(payload),
    .res_tvalid_o,
    .res_tready_i,
    .res_tdata_o,
    .res_tlast_o
  );
endmodule
