// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// One high stage of the fast decoder, fully parallel and with g look-ahead (section IV-C): one
// cycle gives the left child's LLRs, and the right child's for both values of each partial sum.
// Latency: 1 cycle from compute_i; child_o is combinational.
module tascl_stage import polar_pkg::*, tascl_pkg::*; #(
  parameter int unsigned Size  = 16,  // Of a child.
  parameter int unsigned Ls    = 2,
  parameter int unsigned Banks = Ls,  // 1 if it is computed only before the first fork.
  `POLAR_WIDTHS
) (
  input  logic                          clk_i,
  input  logic                          compute_i,
  input  llr_t  [Banks-1:0][2*Size-1:0] parent_i,
  input  logic                          commit_i,
  input  logic  [Ls-1:0]                origin_i,  // The slot that each path continues.
  input  logic                          read_i,    // While low, the output means nothing.
  input  logic                          right_i,
  input  logic  [Ls-1:0][Size-1:0]      sums_i,
  output llr_t  [Ls-1:0][Size-1:0]      child_o
);
  `include "polar_arithmetic.svh"

  typedef llr_t [Size-1:0] child_t;

  // A bank is written and read whole. Element by element, synthesis would see a port for each.
  function automatic child_t left_child(child_t [1:0] halves);
    for (int j = 0; j < Size; j++) left_child[j] = llr_f(halves[0][j], halves[1][j]);
  endfunction

  function automatic child_t right_child(child_t [1:0] halves, logic sum);
    for (int j = 0; j < Size; j++) right_child[j] = llr_g(halves[0][j], halves[1][j], sum);
  endfunction

  function automatic child_t looked_up(child_t plus, child_t minus, logic [Size-1:0] sums);
    for (int j = 0; j < Size; j++) looked_up[j] = sums[j] ? minus[j] : plus[j];
  endfunction

  child_t f_q[Banks], plus_q[Banks], minus_q[Banks];
  logic [1:0] bank_q;  // Paths are copied by copying this pointer.

  for (genvar b = 0; b < Banks; b++) begin : g_bank
    always_ff @(posedge clk_i) begin
      if (compute_i) begin
        f_q[b]     <= left_child(parent_i[b]);
        plus_q[b]  <= right_child(parent_i[b], 1'b0);
        minus_q[b] <= right_child(parent_i[b], 1'b1);
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (compute_i) bank_q <= {Banks > 1, 1'b0};
    else if (commit_i) bank_q <= {bank_q[origin_i[Ls-1]], bank_q[origin_i[0]]};
  end

  for (genvar l = 0; l < Ls; l++) begin : g_slot
    logic bank;
    assign bank = bank_q[l] && Banks > 1;

    always_comb begin
      child_o[l] = 'x;
      if (read_i) begin
        child_o[l] = right_i ? looked_up(plus_q[bank], minus_q[bank], sums_i[l]) : f_q[bank];
      end
    end
  end
endmodule
