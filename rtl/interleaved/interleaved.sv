// SPDX-License-Identifier: MIT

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
  parameter int unsigned LeastType3 = 2
) (
  input  logic         clk_i,
  input  logic         rst_ni,  // Synchronous, active low.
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
        && LlrW inside {[4 : 8]} && PmW inside {[LlrW : 12]}))
  begin : g_illegal
    $error("interleaved: a parameter or a width is outside its legal values");
  end

  logic room, block_write, llr_write, arrives, read, deliver;
  logic [1:0] fill, idle, offer, take, finished, judge, drop;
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

  interleaved_intake u_intake (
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
    .offer_o      (offer),
    .take_o       (take),
    .job_o        (next_job),
    .busy_o       (busy),
    .job_i        (job),
    .finished_i   (finished),
    .result_busy_i(res_tvalid_o),
    .judge_o      (judge),
    .crc_ok_i     (result.crc_ok),
    .deliver_o    (deliver),
    .drop_o       (drop)
  );

  interleaved_channel_memory u_channel_memory (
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

  interleaved_core #(
    .L(L), .TR1(TR1), .TSpc(TSpc), .TType3(TType3),
    .LeastR1(LeastR1), .LeastSpc(LeastSpc), .LeastType3(LeastType3)
  ) u_core (
    .clk_i,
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
    .offer_i        (offer),
    .take_i         (take),
    .job_i          (next_job),
    .busy_i         (busy),
    .job_o          (job),
    .finished_o     (finished),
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
