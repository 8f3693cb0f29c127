// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// The SR-List core behind its node generator. It takes the oldest job, one cycle after that is
// there or the last is done, and starts on it in the next.
module nr_core_decoder import polar_pkg::*, nr_core_pkg::*; #(
  parameter int unsigned L      = 8,
  parameter int unsigned TR1    = 2,
  parameter int unsigned TSpc   = 3,
  parameter int unsigned TType3 = 3,
  `POLAR_WIDTHS
) (
  input  logic            clk_i,
  input  logic            rst_ni,
`ifdef POLAR_TRACE
  output logic                                       trace_takes_o,
  output logic                                       trace_valid_o,
  output logic [srlist_pkg::trace_bits(L, NMax)-1:0] trace_o,
`endif
  input  logic            waiting_i,
  input  job_t            job_i,
  output logic            read_leaves_o,
  output logic [4:0]      read_block_o,
  input  leaves_t         leaves_i,
  output logic [2:0]      read_row_o,
  input  row_t            row_i,
  input  logic            result_busy_i,
  output logic            done_o,  // The next two are valid.
  output result_t         result_o,
  output logic [NMax-1:0] payload_o
);
  localparam int unsigned SMax = 4;

  logic busy_q, takes, taken_q, fetch;
  logic unused_opens, unused_start, unused_reject, unused_idle, unused_release, unused_part;
  logic [4:0] block;
  srlist_pkg::instr_t generated;

  // A later block is read in the cycle after a fetch, and no node takes less than three.
  assign takes         = waiting_i && !busy_q;
  assign read_leaves_o = waiting_i && job_i.status == StatusOk;
  assign read_block_o  = takes ? srlist_pkg::lowest(job_i.busy) : block;
  assign unused_part   = ^{job_i.part, job_i.slot};

  always_ff @(posedge clk_i) begin
    busy_q  <= rst_ni && waiting_i && !done_o;
    taken_q <= rst_ni && takes;
  end

  srlist_generator #(.SMax(SMax)) u_generator (
    .clk_i,
    .start_i(takes),
    .log_n_i(job_i.header.log_n),
    .busy_i (job_i.busy),
    .next_i (fetch),
    .block_o(block),
    .leaves_i,
    .instr_o(generated),
    .opens_o(unused_opens)
  );

  srlist_core #(
    .L(L), .SMax(SMax), .NMax(NMax), .TR1(TR1), .TSpc(TSpc), .TType3(TType3), .ChecksAhead(1'b1),
    .Rntis(Rntis), `POLAR_SAME_WIDTHS
  ) u_core (
    .clk_i,
    .rst_ni,
`ifdef POLAR_TRACE
    .trace_valid_o,
    .trace_o,
`endif
    .loaded_i            (taken_q),
    .next_header_i       (job_i.header),
    .next_status_i       (job_i.status),
    .next_last_position_i('0),
    .start_o             (unused_start),
    .reject_o            (unused_reject),
    .idle_o              (unused_idle),
    .fetch_o             (fetch),
    .next_instr_i        (generated),
    .read_row_o,
    .channel_row_i       (row_i),
    .release_o           (unused_release),
    .result_busy_i,
    .select_o            (done_o),
    .result_o,
    .payload_o,
    .other_rntis_i       (job_i.other_rntis)
  );

`ifdef POLAR_TRACE
  assign trace_takes_o = takes && read_leaves_o;
`endif

  `POLAR_ASSERT(caller_keeps_the_job, busy_q, waiting_i && $stable(job_i))
endmodule
