// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// The trace port (docs/ports.md): one record an instruction, in the cycle after its last.
module fastssc_trace import polar_pkg::*, fastssc_pkg::*; #(
  parameter int unsigned Pe = 64,
  `POLAR_WIDTHS
) (
  input  logic                       clk_i,
  input  logic                       rst_ni,
  input  header_t                    header_i,
  input  op_e                        op_i,
  input  work_t                      work_i,
  input  place_t                     place_i,
  input  llr_t [Pe-1:0]              first_i,
  input  llr_t [Pe/2-1:0]            second_i,
  input  llr_t [SmallLeaves-1:0] small_i,
  input  logic [1:0][NMax-1:0]       stored_i,
  input  logic [NMax-1:0]            leaves_i,
  output logic                       valid_o,
  output logic [record_bits(Pe)-1:0] record_o
);
  typedef logic [Pe-1:0][7:0] bytes_t;
  typedef struct packed {
    logic [NMax-1:0]        leaves;
    logic [NMax-1:0]        stored_partial_sums;
    logic [NMax/2-1:0]      partial_sums;
    logic [Pe/2-1:0][7:0]   second_llr;
    bytes_t [NMax/2/Pe-1:0] llr;
    logic [15:0]            op;
    logic [15:0]            size;
    logic [15:0]            position;
    logic [15:0]            frame;
  } record_t;

  // Two's complement. A negative zero would read -128.
  function automatic bytes_t widen(llr_t [Pe-1:0] llr, int count);
    bytes_t bytes = 0;
    for (int j = 0; j < Pe && j < count; j++) begin
      bytes[j] = (8'(llr[j].mag) ^ -8'(llr[j].neg)) + 8'(llr[j].neg) | 8'(llr[j].neg) << 7;
    end
    return bytes;
  endfunction

  bytes_t llr_q[NMax/2/Pe];
  logic [Pe/2-1:0][7:0] second_q;
  logic [2:0][15:0] node_q;
  row_index_t last_row_q;
  int count, first_count, second_count;

  assign count        = 1 << work_i.stage > 2 * Pe ? Pe : 1 << work_i.stage >> 1;
  assign first_count  = work_i.first == StepNone ? 0 : count;
  assign second_count = work_i.second == StepNone ? 0 : count / 2;

  always_ff @(posedge clk_i) begin
    valid_o <= rst_ni && work_i.ends;
    if (work_i.feeds) begin
      node_q     <= {16'(op_i), 16'd1 << work_i.stage, 16'(work_i.position)};
      last_row_q <= work_i.row;
      second_q   <= $bits(second_q)'(widen((Pe * LlrBits)'(second_i), second_count));
      llr_q[index_bits(NMax/2/Pe)'(work_i.row)] <= work_i.decide >= DecideMl
          ? widen((Pe * LlrBits)'(small_i), SmallLeaves) : widen(first_i, first_count);
    end
  end

  function automatic logic [NMax-1:0] stage_mask(int stage);
    return ~(~NMax'(0) << (1 << stage));
  endfunction

  function automatic record_t gather();
    record_t record = 0;
    int stage = int'(place_i.stage);
    logic side = 1'(place_i.position >> stage);
    logic [LastStage:0] waiting = place_i.position & ~place_i.skipped;
    {record.op, record.size, record.position, record.frame} = {node_q, header_i.frame};
    for (int r = 0; r < NMax / 2 / Pe && r <= int'(last_row_q); r++) record.llr[r] = llr_q[r];
    record.second_llr = second_q;
    if (place_i.done && place_i.stage != header_i.log_n) begin
      record.partial_sums = (NMax / 2)'(stored_i[side] >> (1 << stage) & stage_mask(stage));
    end
    for (int s = 2; s <= LastStage; s++) begin
      if (waiting[s]) record.stored_partial_sums |= stored_i[0] & stage_mask(s) << (1 << s);
    end
    record.leaves = leaves_i;
    return record;
  endfunction

  always_latch if (valid_o) record_o = gather();

  logic unused_fields;
  assign unused_fields = ^{header_i, work_i};
endmodule
