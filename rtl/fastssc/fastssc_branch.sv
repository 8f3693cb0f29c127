// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// The processing elements (fig. 11): Pe for an operation's first step down the tree, and Pe/2 that
// take their output for its second. Combinational. Golden model: f() and g().
module fastssc_branch import polar_pkg::*, fastssc_pkg::*; #(
  parameter int unsigned Pe = 64,
  `POLAR_WIDTHS
) (
  input  step_e              first_i,   // For StepNone the step's output means nothing.
  input  step_e              second_i,
  input  stage_t             stage_i,
  input  llr_t [1:0][Pe-1:0] llr_i,
  input  logic [Pe-1:0]      left_i,
  output llr_t [Pe-1:0]      first_o,   // Beyond a child's size, both are 0.
  output llr_t [Pe/2-1:0]    second_o
);
  `include "polar_arithmetic.svh"

  logic [10:0] half;
  llr_t [Pe/2-1:0] upper;  // The second half of first_o.

  assign half = 11'd1 << stage_i >> 1;

  always_comb begin
    first_o = 'x;
    if (first_i != StepNone) begin
      first_o = 0;
      for (int j = 0; j < Pe; j++) begin
        if (11'(j) < half) first_o[j] = llr_child(llr_i[0][j], llr_i[1][j], first_i[1], left_i[j]);
      end
    end
  end

  always_comb begin
    {upper, second_o} = 'x;
    if (second_i != StepNone) begin
      {upper, second_o} = 0;
      for (int s = 2; s < $clog2(Pe); s++) begin
        if (stage_i == stage_t'(s + 2)) upper = first_o[1<<s+:Pe/2];
      end
      for (int j = 0; j < Pe / 2; j++) begin
        if (11'(2 * j) < half) second_o[j] = llr_child(first_o[j], upper[j], second_i[1], 1'b0);
      end
    end
  end
endmodule
