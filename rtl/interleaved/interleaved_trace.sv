// SPDX-License-Identifier: MIT

// What one context's lane of the trace port adds to a node's record (docs/ports.md): the attempt,
// the other context's node, and what this context did in each of the node's cycles.
module interleaved_trace import srlist_pkg::*, interleaved_pkg::*; #(
  parameter int unsigned Context = 0
) (
  input  logic        clk_i,
  input  logic [2:0]  attempt_i,
  input  logic [1:0]  wants_scu_i,
  input  logic [1:0]  scu_i,
  input  logic [1:0]  wants_npu_i,
  input  logic [1:0]  run_i,
  input  logic [1:0]  stop_i,
  input  logic [1:0]  commit_i,
  input  need_t [1:0] need_i,
  input  node_t [1:0] node_i,
  output logic [TracedCycles+2:0][7:0] fields_o
);
  localparam int unsigned Other = 1 - Context;

  need_t need;
  activity_e activity;
  logic early, partnered;
  logic [$clog2(TracedCycles)-1:0] cycle_q;
  logic [TracedCycles-1:0][7:0] history_q;
  logic [7:0] partner_q;

  assign need      = need_i[Context];
  assign early     = run_i[Other];
  assign partnered = wants_scu_i[Other] || wants_npu_i[Other] || commit_i[Other];

  always_comb begin
    if (wants_scu_i[Context]) activity = scu_i[Context] ? InScu : WaitsForScu;
    else if (commit_i[Context]) activity = Commits;
    else if (!wants_npu_i[Context]) activity = DoesNothing;
    else if (!run_i[Context]) activity = need_i[Other].sort ? WaitsForRsu : WaitsForBnu;
    else if (need.load) activity = early ? LoadsBnuEarly : LoadsBnu;
    else if (need.extend) activity = early ? InRsuEarly : InRsu;
    else if (need.wagner) activity = InWagner;
    else activity = stop_i[Context] && !need.finishes ? InCutFork : InFork;
  end

  always_ff @(posedge clk_i) begin
    cycle_q <= activity inside {DoesNothing, Commits} ? '0 : cycle_q + 1'b1;
    if (cycle_q == '0) history_q <= '0;
    history_q[cycle_q] <= 8'(activity);
    if (activity inside {LoadsBnu, LoadsBnuEarly}) begin
      partner_q <= partnered ? {4'd0, node_i[Other].depth != '0, node_i[Other].kind} : '1;
    end
  end

  assign fields_o = {history_q, partner_q, 8'(Context), 8'(attempt_i)};

  logic unused_inputs;
  assign unused_inputs = ^{scu_i, stop_i, need, need_i, node_i};
endmodule
