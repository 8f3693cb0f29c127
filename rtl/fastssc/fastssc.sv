// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// Fast-SSC decoder with merged operations (fig. 9), for any code of 32 to 1024 bits. docs/ports.md
// describes the packets and docs/fastssc.md the architecture.
//
// Each frame is one configuration packet and one LLR packet, and gives one result packet, in order.
module fastssc import polar_pkg::*, fastssc_pkg::*; #(
  parameter int unsigned Pe = 64, // Processing elements: 16, 32, 64, 128 or 256.
  `POLAR_WIDTHS
) (
  input  logic         clk_i,
  input  logic         rst_ni,  // Synchronous, active low.
`ifdef POLAR_CLOCK_GATES
  input  logic         test_en_i = 1'b0,
`endif
`ifdef POLAR_TRACE
  output logic                       trace_valid_o,
  output logic [record_bits(Pe)-1:0] trace_o,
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
  if (!(Pe inside {16, 32, 64, 128, 256} && LlrBits inside {[5 : 8]})) begin : g_illegal
    $error("fastssc: a parameter or a width is outside its legal values");
  end

  // The next frame, on its way in.

  logic configured, loaded, taken, running, channel_used;
  header_t next_header;
  status_e config_status, llr_status;
  logic [10:0] next_length;
  logic [9:0] next_counter;
  logic [4:0] next_block;
  row_index_t next_row;
  instr_t next_instr, instr;
  bits_t info;
  llr_t [1:0][Pe-1:0] channel;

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

  fastssc_config_port u_config_port (
    .clk_i,
    .rst_ni,
    .cfg_tvalid_i(cfg_valid),
    .cfg_tready_o(cfg_ready),
    .cfg_tdata_i (cfg_data),
    .cfg_tlast_i (cfg_last),
    .configured_o(configured),
    .header_o    (next_header),
    .status_o    (config_status),
    .length_o    (next_length),
    .taken_i     (taken),
    .read_i      (taken || running),
    .counter_i   (next_counter),
    .instr_o     (next_instr),
    .block_i     (next_block),
    .info_o      (info)
  );

  fastssc_channel_memory #(.Pe(Pe), `POLAR_SAME_WIDTHS) u_channel_memory (
    .clk_i,
    .rst_ni,
    .llr_tvalid_i(llr_valid),
    .llr_tready_o(llr_ready),
    .llr_tdata_i (llr_data),
    .llr_tlast_i (llr_last),
    .configured_i(configured),
    .log_n_i     (next_header.log_n),
    .in_use_i    (channel_used),
    .loaded_o    (loaded),
    .status_o    (llr_status),
    .taken_i     (taken),
    .read_row_i  (next_row),
    .llr_o       (channel)
  );

  // The frame in the decoder.

  header_t header;
  status_e status;
  stage_t next_stage;
  work_t work;
  place_t place;
  logic select, decides;
  logic [5:0] decided, blocks;
  logic [9:0] position;
  logic [3:0] checks;
  row_index_t row;
  logic [Pe-1:0] sums;

  fastssc_controller #(.Pe(Pe)) u_controller (
    .clk_i,
    .rst_ni,
    .loaded_i      (loaded),
    .next_header_i (next_header),
    .next_status_i (config_status != StatusOk ? config_status : llr_status),
    .next_length_i (next_length),
    .taken_o       (taken),
    .header_o      (header),
    .status_o      (status),
    .running_o     (running),
    .channel_used_o(channel_used),
    .next_counter_o(next_counter),
    .next_stage_o  (next_stage),
    .next_row_o    (next_row),
    .next_instr_i  (next_instr),
    .instr_o       (instr),
    .work_o        (work),
    .place_o       (place),
    .decided_o     (decided),
    .blocks_i      (blocks),
    .result_busy_i (res_tvalid_o),
    .select_o      (select)
  );

`ifdef POLAR_TRACE
  llr_t [Pe-1:0] first;
  llr_t [Pe/2-1:0] second;
  llr_t [SmallLeaves-1:0] small_llr;
  logic [1:0][NMax-1:0] stored;
  logic [NMax-1:0] leaves;

  fastssc_trace #(.Pe(Pe), `POLAR_SAME_WIDTHS) u_trace (
    .clk_i,
    .rst_ni,
    .header_i(header),
    .op_i    (instr.op),
    .work_i  (work),
    .place_i (place),
    .first_i (first),
    .second_i(second),
    .small_i (small_llr),
    .stored_i(stored),
    .leaves_i(leaves),
    .valid_o (trace_valid_o),
    .record_o(trace_o)
  );
`endif

  logic unused_fields;
  assign unused_fields = ^{place, instr};

  logic core_clk;

`ifdef POLAR_CLOCK_GATES
  polar_clock_gate u_clock_gate (
    .clk_i,
    .en_i (!rst_ni || taken || running),
    .test_en_i,
    .clk_o(core_clk)
  );
`else
  assign core_clk = clk_i;
`endif

  fastssc_datapath #(.Pe(Pe), `POLAR_SAME_WIDTHS) u_datapath (
    .clk_i       (core_clk),
    .rst_ni,
`ifdef POLAR_TRACE
    .first_o     (first),
    .second_o    (second),
    .small_o     (small_llr),
    .stored_o    (stored),
`endif
    .work_i      (work),
    .next_stage_i(next_stage),
    .next_row_i  (next_row),
    .at_root_i   (work.stage == header.log_n),
    .channel_i   (channel),
    .free_i      (instr.free),
    .forced_i    (instr.parity & checks),
    .decides_o   (decides),
    .position_o  (position),
    .row_o       (row),
    .sums_o      (sums)
  );

  // Its result, on the way out.

  result_t result;
  logic [NMax-1:0] payload;

  fastssc_message #(.Pe(Pe), `POLAR_SAME_WIDTHS) u_message (
    .clk_i       (core_clk),
    .rst_ni,
`ifdef POLAR_TRACE
    .leaves_o    (leaves),
`endif
    .start_i     (taken),
    .running_i   (running),
    .add_i       (decides),
    .position_i  (position),
    .row_i       (row),
    .sums_i      (sums),
    .decided_i   (decided),
    .blocks_o    (blocks),
    .next_block_o(next_block),
    .info_i      (info),
    .checks_o    (checks),
    .select_i    (select),
    .header_i    (header),
    .status_i    (status),
    .result_o    (result),
    .payload_o   (payload)
  );

  polar_result_port #(.NMax(NMax)) u_result_port (
    .clk_i,
    .rst_ni,
    .load_i   (select),
    .header_i (result),
    .payload_i(payload),
    .res_tvalid_o,
    .res_tready_i,
    .res_tdata_o,
    .res_tlast_o
  );

  `POLAR_COVER(impl_loads_while_decoding, llr_valid && work.feeds)
endmodule
