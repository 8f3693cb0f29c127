// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// The LLRs of a right child (equation 2). Each path takes the parent's LLRs from the slot in which
// it entered the left child. Golden model: g().
module unrolled_g import polar_pkg::*; #(
  parameter int unsigned Before = 2,  // Paths that entered the left child,
  parameter int unsigned Paths  = 2,  // and that left it.
  parameter int unsigned Half   = 4,
  `POLAR_WIDTHS
) (
  input  llr_t [Before-1:0][1:0][Half-1:0]         llr_i,
  input  logic [Paths-1:0][index_bits(Before)-1:0] origin_i,
  input  logic [Paths-1:0][Half-1:0]               left_i,
  output llr_t [Paths-1:0][Half-1:0]               llr_o
);
  `include "polar_arithmetic.svh"

  for (genvar p = 0; p < Paths; p++) begin : g_path
    llr_t [1:0][Half-1:0] own;
    assign own = llr_i[origin_i[p]&index_bits(Before)'(Before-1)];

    always_comb begin
      for (int j = 0; j < Half; j++) llr_o[p][j] = llr_g(own[0][j], own[1][j], left_i[p][j]);
    end
  end
endmodule
