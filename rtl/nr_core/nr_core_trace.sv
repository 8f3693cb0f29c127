// SPDX-License-Identifier: MIT
`include "srlist_record.svh"
`include "polar_widths.svh"

// The trace port (docs/ports.md). A job has a record of its leaves' roles, one of its recovered
// LLRs, and then those of its nodes. The first two show what was written into the frame memory.
module nr_core_trace import polar_pkg::*, nr_core_pkg::*; #(
  parameter int unsigned L = 8,
  `POLAR_WIDTHS
) (
  input  logic                                       clk_i,
  input  logic                                       rst_ni,
  input  logic                                       write_slot_i,
  input  logic                                       write_leaves_i,
  input  logic [4:0]                                 block_i,
  input  leaves_t                                    leaves_i,
  input  logic                                       write_llrs_i,
  input  logic [4:0]                                 beat_i,
  input  beat_t                                      llr_i,
  input  logic                                       takes_i,  // The decoder takes job_i.
  input  job_t                                       job_i,
  input  logic                                       node_valid_i,
  input  logic [srlist_pkg::trace_bits(L, NMax)-1:0] node_i,
  output logic                                       valid_o,
  output logic [record_bits(L)-1:0]                  record_o
);
  localparam logic [7:0] KindRoles = 8'd16, KindRecovered = 8'd17;

  typedef logic [NMax-1:0][7:0] bytes_t;

  `POLAR_NODE_RECORD(node_record_t, L, NMax)

  leaves_t leaves_q[2][NMax/BeatLlrs];
  beat_t llrs_q[2][NMax/BeatLlrs];
  logic [7:0] job_q;
  logic shows_roles_q, shows_llrs_q;

  function automatic bytes_t roles();
    bytes_t bytes = '0;
    for (int j = 0; j < NMax && j >> job_i.header.log_n == 0; j++) begin
      bytes[j] = 8'({leaves_q[job_i.slot][j/32].high[j%32], leaves_q[job_i.slot][j/32].low[j%32]});
    end
    return bytes;
  endfunction

  // In two's complement. A negative zero is a fault, so it gets a value that no model predicts.
  function automatic bytes_t recovered();
    bytes_t bytes = '0;
    for (int j = 0; j < NMax && j >> job_i.header.log_n == 0; j++) begin
      llr_t llr = llrs_q[job_i.slot][j/32][j%32];
      bytes[j] = llr.neg ? -8'(llr.mag) | 8'h80 : 8'(llr.mag);
    end
    return bytes;
  endfunction

  always_ff @(posedge clk_i) begin
    {shows_llrs_q, shows_roles_q} <= rst_ni ? {shows_roles_q, takes_i} : '0;
    if (write_leaves_i) leaves_q[write_slot_i][block_i] <= leaves_i;
    if (write_llrs_i) llrs_q[write_slot_i][beat_i] <= llr_i;
    if (takes_i) job_q <= job_i.part.first ? '0 : job_q + 8'd1;
  end

  function automatic node_record_t stage();
    node_record_t record = 0;
    record.frame = job_i.header.frame;
    record.kind  = shows_roles_q ? KindRoles : KindRecovered;
    record.depth = 8'(job_i.header.log_n);
    return record;
  endfunction

  assign valid_o = node_valid_i || shows_roles_q || shows_llrs_q;

  always_latch begin
    if (shows_roles_q) record_o = {bytes_t'(0), roles(), job_q, stage()};
    else if (shows_llrs_q) record_o = {recovered(), bytes_t'(0), job_q, stage()};
    else if (node_valid_i) record_o = {bytes_t'(0), bytes_t'(0), job_q, node_i};
  end

  logic unused_job;
  assign unused_job = ^job_i;
endmodule
