// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// A complete decoder for the polar codes of TS 38.212: from the link, A, G, the RNTI and the G LLRs
// of a demodulator to the A payload bits. docs/nr_core.md describes the packets and the blocks.
//
// Each frame is one configuration beat and one LLR packet, and gives one result packet, in order.
module nr_core import polar_pkg::*, nr_core_pkg::*; #(
  parameter int unsigned L      = 8,  // List size: 2, 4 or 8.
  parameter int unsigned TR1    = L > 4 ? 2 : 1,  // Most forks by kind of node: 1 to 7.
  parameter int unsigned TSpc   = $clog2(L),
  parameter int unsigned TType3 = $clog2(L),
  `POLAR_WIDTHS
) (
  input  logic         clk_i,
  input  logic         rst_ni,  // Synchronous, active low.
`ifdef POLAR_CLOCK_GATES
  input  logic         test_en_i = 1'b0,
`endif
`ifdef POLAR_TRACE
  output logic                      trace_valid_o,
  output logic [record_bits(L)-1:0] trace_o,
`endif
  input  logic         cfg_tvalid_i,
  output logic         cfg_tready_o,
  input  logic [191:0] cfg_tdata_i,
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
  if (!(L inside {2, 4, 8} && TR1 inside {[1 : 7]} && TSpc inside {[1 : 7]}
        && TType3 inside {[1 : 7]} && LlrBits inside {[4 : 8]} && PmBits inside {[LlrBits : 12]}))
  begin : g_illegal
    $error("nr_core: a parameter or a width is outside its legal values");
  end

  // From the ports to the circular buffer.

  request_t request;
  status_e verdict, status;
  sizes_t sizes;
  job_t pushed, job;
  logic start, receive, pauses, ends, whole, clear, full, one_job, prepare, push;
  logic [10:0] a;
  logic leaves_valid, leaves_last, llrs_valid, llrs_last;
  bits_t busy;

  nr_core_controller u_controller (
    .clk_i,
    .rst_ni,
    .cfg_tvalid_i,
    .cfg_tready_o,
    .cfg_tdata_i,
    .cfg_tlast_i,
    .request_o  (request),
    .start_o    (start),
    .verdict_o  (verdict),
    .receive_o  (receive),
    .pauses_i   (pauses),
    .ends_i     (ends),
    .whole_i    (whole),
    .status_i   (status),
    .clear_o    (clear),
    .full_i     (full),
    .prepare_o  (prepare),
    .a_o        (a),
    .sizes_i    (sizes),
    .built_i    (leaves_valid && leaves_last),
    .recovered_i(llrs_valid && llrs_last),
    .busy_i     (busy),
    .push_o     (push),
    .job_o      (pushed)
  );

  logic [Lanes-1:0] add, reached;
  place_t [Lanes-1:0] place;
  logic [Lanes-1:0][7:0] received;
  logic read;
  place_t first;
  sum_t [Lanes-1:0] sum;

  nr_core_receiver u_receiver (
    .clk_i,
    .rst_ni,
    .llr_tvalid_i,
    .llr_tready_o,
    .llr_tdata_i,
    .llr_tlast_i,
    .start_i  (start),
    .status_i (verdict),
    .request_i(request),
    .enable_i (receive),
    .pauses_o (pauses),
    .ends_o   (ends),
    .status_o (status),
    .whole_o  (whole),
    .add_o    (add),
    .place_o  (place),
    .llr_o    (received)
  );

  nr_core_circular_buffer u_circular_buffer (
    .clk_i,
    .rst_ni,
    .clear_i  (clear),
    .add_i    (add),
    .place_i  (place),
    .llr_i    (received),
    .read_i   (read),
    .first_i  (first),
    .sum_o    (sum),
    .reached_o(reached)
  );

  // A job's leaves and LLRs, side by side into a slot of the frame memory.

  logic sized, read_leaves;
  logic [4:0] block, beat, read_block;
  logic [2:0] read_row;
  leaves_t built, settled, leaves;
  beat_t recovered;
  row_t row;

  nr_core_sizes u_sizes (
    .clk_i,
    .rst_ni,
    .start_i(prepare),
    .link_i (request.link),
    .a_i    (a),
    .g_i    (request.g),
    .done_o (sized),
    .sizes_o(sizes)
  );

  nr_core_construction u_construction (
    .clk_i,
    .rst_ni,
    .start_i (sized),
    .sizes_i (sizes),
    .valid_o (leaves_valid),
    .block_o (block),
    .leaves_o(built),
    .last_o  (leaves_last)
  );

  nr_core_recovery #(`POLAR_SAME_WIDTHS) u_recovery (
    .clk_i,
    .rst_ni,
    .start_i  (sized),
    .sizes_i  (sizes),
    .uplink_i (request.link == LinkUl),
    .read_o   (read),
    .first_o  (first),
    .sum_i    (sum),
    .reached_i(reached),
    .valid_o  (llrs_valid),
    .beat_o   (beat),
    .llr_o    (recovered),
    .last_o   (llrs_last)
  );

  nr_core_frame_memory #(`POLAR_SAME_WIDTHS) u_frame_memory (
    .clk_i,
    .rst_ni,
    .write_slot_i  (pushed.slot),
    .log_n_i       (sizes.log_n),
    .write_leaves_i(leaves_valid),
    .block_i       (block),
    .leaves_i      (built),
    .settled_o     (settled),
    .busy_o        (busy),
    .write_llrs_i  (llrs_valid),
    .beat_i        (beat),
    .llr_i         (recovered),
    .read_slot_i   (job.slot),
    .read_leaves_i (read_leaves),
    .read_block_i  (read_block),
    .leaves_o      (leaves),
    .read_row_i    (read_row),
    .row_o         (row)
  );

  // The oldest job in the decoder, and its result on the way out.

  logic waiting, done, part_valid, part_ready, part_last, decoder_clk;
  result_t result, trimmed;
  part_t part_q;
  logic [NMax-1:0] payload;
  logic [63:0] part_data;

  polar_fifo #(.entry_t(job_t), .Depth(2)) u_jobs (
    .clk_i,
    .rst_ni,
    .clear_i      (1'b0),
    .push_i       (push),
    .entry_i      (pushed),
    .full_o       (full),
    .nearly_full_o(one_job),
    .pop_i        (done),
    .head_o       (job)
  );

  assign waiting = full || one_job;

`ifdef POLAR_CLOCK_GATES
  polar_clock_gate u_clock_gate (
    .clk_i,
    .en_i (!rst_ni || waiting),
    .test_en_i,
    .clk_o(decoder_clk)
  );
`else
  assign decoder_clk = clk_i;
`endif

`ifdef POLAR_TRACE
  logic takes, node_valid;
  logic [srlist_pkg::trace_bits(L, NMax)-1:0] node_record;

  nr_core_trace #(.L(L), `POLAR_SAME_WIDTHS) u_trace (
    .clk_i,
    .rst_ni,
    .write_slot_i  (pushed.slot),
    .write_leaves_i(leaves_valid),
    .block_i       (block),
    .leaves_i      (settled),
    .write_llrs_i  (llrs_valid),
    .beat_i        (beat),
    .llr_i         (recovered),
    .takes_i       (takes),
    .job_i         (job),
    .node_valid_i  (node_valid),
    .node_i        (node_record),
    .valid_o       (trace_valid_o),
    .record_o      (trace_o)
  );
`else
  logic unused_observed;
  assign unused_observed = ^settled;
`endif

  nr_core_decoder #(
    .L(L), .TR1(TR1), .TSpc(TSpc), .TType3(TType3), `POLAR_SAME_WIDTHS
  ) u_decoder (
    .clk_i        (decoder_clk),
    .rst_ni,
`ifdef POLAR_TRACE
    .trace_takes_o(takes),
    .trace_valid_o(node_valid),
    .trace_o      (node_record),
`endif
    .waiting_i    (waiting),
    .job_i        (job),
    .read_leaves_o(read_leaves),
    .read_block_o (read_block),
    .leaves_i     (leaves),
    .read_row_o   (read_row),
    .row_i        (row),
    .result_busy_i(part_valid),
    .done_o       (done),
    .result_o     (result),
    .payload_o    (payload)
  );

  always_comb begin  // Without the downlink's padding.
    trimmed = result;
    if (!job.part.segment) trimmed.length = job.part.a;
  end

  always_ff @(posedge clk_i) if (done) part_q <= job.part;

  polar_result_port #(.NMax(NMax)) u_job_result (
    .clk_i,
    .rst_ni,
    .load_i      (done),
    .header_i    (trimmed),
    .payload_i   (payload),
    .res_tvalid_o(part_valid),
    .res_tready_i(part_ready),
    .res_tdata_o (part_data),
    .res_tlast_o (part_last)
  );

  nr_core_joiner u_joiner (
    .clk_i,
    .rst_ni,
    .valid_i(part_valid),
    .ready_o(part_ready),
    .data_i (part_data),
    .last_i (part_last),
    .part_i (part_q),
    .res_tvalid_o,
    .res_tready_i,
    .res_tdata_o,
    .res_tlast_o
  );
endmodule
