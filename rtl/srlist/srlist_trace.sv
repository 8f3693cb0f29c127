// SPDX-License-Identifier: MIT
`include "srlist_record.svh"
`include "polar_widths.svh"

// The trace port (docs/ports.md): one record a node, in the cycle after the node commits.
// It reads the registers that the datapath uses and drives nothing in the decoder. It exists only
// when POLAR_TRACE is defined. Fields are whole bytes, and those of a dead slot are 0.
module srlist_trace import polar_pkg::*, srlist_pkg::*; #(
  parameter  int unsigned L      = 8,
  parameter  int unsigned NMax   = 1024,
  localparam int unsigned TraceW = trace_bits(L, NMax),
  `POLAR_WIDTHS
) (
  input  logic                         clk_i,
  input  logic                         rst_ni,
  input  logic                         load_i,
  input  logic                         commit_i,
  input  logic  [15:0]                 frame_i,
  input  node_t                        node_i,
  input  beat_t [L-1:0]                llr_i,
  input  logic  [2:0]                  forks_i,
  input  pm_t                          floor_i,
  input  path_t [L-1:0]                path_i,
  input  logic  [L-1:0][$clog2(L)-1:0] parent_i,
  input  bits_t [L-1:0]                sums_i,
  input  logic  [L-1:0][NMax-1:0]      stored_i,
  output logic                         valid_o,
  output logic  [TraceW-1:0]           record_o   // Holds until the next record.
);
  typedef logic [BeatLlrs-1:0][7:0] bytes_t;

  `POLAR_NODE_RECORD(record_t, L, NMax)

  node_t node_q;
  pm_t floor_q;
  bits_t [L-1:0] sums_q;
  logic [L-1:0][$clog2(L)-1:0] parent_q;
  logic [L-1:0] entering_q, entered_q;
  beat_t [L-1:0] llr_q;  // The NPU may take the next node in the cycle of the commit.

  always_ff @(posedge clk_i) begin
    valid_o <= rst_ni && commit_i;
    if (load_i) for (int l = 0; l < L; l++) entering_q[l] <= !path_i[l].dead;
    if (commit_i) begin
      {node_q, floor_q, entered_q} <= {node_i, floor_i, entering_q};
      llr_q    <= llr_i;
      sums_q   <= sums_i;
      parent_q <= parent_i;
    end
  end

  // To two's complement. A negative zero is a fault, so it gets a value that no model predicts.
  function automatic bytes_t widen(beat_t llrs);
    bytes_t bytes = '0;
    for (int j = 0; j < BeatLlrs && j < 1 << node_q.stage; j++) begin
      llr_t llr = llrs[j];
      bytes[j] = llr.neg ? -8'(llr.mag) | 8'h80 : 8'(llr.mag);
    end
    return bytes;
  endfunction

  function automatic record_t gather();
    record_t record = 0;
    record.frame        = frame_i;
    record.position     = 16'(node_q.position);
    record.size         = 8'd1 << node_q.stage;
    record.kind         = 8'(node_q.kind);
    record.depth        = 8'(node_q.depth);
    record.reps         = 8'(node_q.reps);
    record.forks        = 8'(forks_i);
    record.floor_metric = 16'(floor_q);
    for (int l = 0; l < L; l++) begin
      if (entered_q[l]) begin
        record.entered[l] = 8'd1;
        record.llr[l]     = widen(llr_q[l]);
      end
      if (!path_i[l].dead) begin
        record.alive[l]               = 8'd1;
        record.path_metric[l]         = 16'(path_i[l].pm);
        record.parent[l]              = 8'(parent_q[l]);
        record.partial_sums[l]        = sums_q[l];
        record.stored_partial_sums[l] = stored_i[l];
      end
    end
    return record;
  endfunction

  // A latch, so that between records a simulator spends no time on these thousands of bits.
  always_latch if (valid_o) record_o = gather();

  logic unused_fields;  // They show in the LLRs and in the forks.
  assign unused_fields = ^{node_q.shortened, node_q.budget};
endmodule
