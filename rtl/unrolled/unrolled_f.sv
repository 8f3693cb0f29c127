// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// The LLRs of a left child (equation 1). Golden model: f().
module unrolled_f import polar_pkg::*; #(
  parameter int unsigned Paths = 2,
  parameter int unsigned Half  = 4,
  `POLAR_WIDTHS
) (
  input  llr_t [Paths-1:0][1:0][Half-1:0] llr_i,
  output llr_t [Paths-1:0][Half-1:0]      llr_o
);
  `include "polar_arithmetic.svh"

  always_comb begin
    for (int p = 0; p < Paths; p++) begin
      for (int j = 0; j < Half; j++) llr_o[p][j] = llr_f(llr_i[p][0][j], llr_i[p][1][j]);
    end
  end
endmodule
