// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// The strong decoder D_l: the SR-List core behind an instruction generator. It takes the oldest
// frame of the LLR buffer. Its period is 2 cycles more than the core's latency.
module tascl_strong import polar_pkg::*, tascl_pkg::*; #(
  parameter int unsigned L      = 8,
  parameter int unsigned TR1    = 2,
  parameter int unsigned TSpc   = 3,
  parameter int unsigned TType3 = 3,
  `POLAR_WIDTHS
) (
  input  logic       clk_i,
  input  logic       rst_ni,
`ifdef POLAR_TRACE
  output logic [15:0]             trace_served_o,  // Cycles that it has spent on its frame.
  output logic                    trace_valid_o,
  output logic [lane_bits(L)-1:0] trace_o,
`endif
  input  logic       waiting_i,
  input  job_t       job_i,
  output logic [2:0] read_row_o,
  input  row_t       row_i,
  output logic [4:0] read_block_o,
  input  leaves_t    leaves_i,
  output logic       done_o,
  output outcome_t   outcome_o
);
  // With two sequences a node, 32 paths need no sorter larger than 64 to 32.
  localparam int unsigned SMax = L > 8 ? 2 : 4;

  logic busy_q, takes, fetched_q, fetch;
  logic unused_opens, unused_start, unused_reject, unused_idle, unused_release;
  logic [4:0] block;
  srlist_pkg::instr_t generated;

  // A later block is read in the cycle after a fetch, and no node takes less than three.
  assign takes        = waiting_i && !busy_q;
  assign read_block_o = takes ? srlist_pkg::lowest(job_i.busy) : block;

  always_ff @(posedge clk_i) begin
    busy_q    <= rst_ni && waiting_i && !done_o;
    fetched_q <= rst_ni && takes;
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

`ifdef POLAR_TRACE
  localparam extra_t Extra = '{attempt: 8'd1, default: '0};
  logic [srlist_pkg::trace_bits(L, NMax)-1:0] trace_record;
  assign trace_o = {Extra, trace_record};
`endif

  srlist_core #(
    .L(L), .SMax(SMax), .NMax(NMax), .TR1(TR1), .TSpc(TSpc), .TType3(TType3), `POLAR_SAME_WIDTHS
  ) u_core (
    .clk_i,
    .rst_ni,
`ifdef POLAR_TRACE
    .trace_valid_o,
    .trace_o             (trace_record),
`endif
    .loaded_i            (fetched_q),
    .next_header_i       (job_i.header),
    .next_status_i       (StatusOk),
    .next_last_position_i('0),
    .start_o             (unused_start),
    .reject_o            (unused_reject),
    .idle_o              (unused_idle),
    .fetch_o             (fetch),
    .next_instr_i        (generated),
    .read_row_o,
    .channel_row_i       (row_i),
    .release_o           (unused_release),
    .result_busy_i       (1'b0),
    .select_o            (done_o),
    .result_o            (outcome_o.header),
    .payload_o           (outcome_o.payload)
  );

`ifdef POLAR_TRACE
  always_ff @(posedge clk_i) begin
    trace_served_o <= (trace_served_o + 16'd1) & {16{rst_ni && waiting_i && !done_o}};
  end
`endif

  logic unused_slot;
  assign unused_slot = ^job_i.slot;

  `POLAR_ASSERT(caller_keeps_the_frame, busy_q, waiting_i && $stable(job_i))
endmodule
