// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// A node whose left child is a repetition node (fig. 12). The right child's LLRs are made for both
// of its decisions, so that what follows need not wait for it. Combinational.
module fastssc_rep_left import polar_pkg::*; #(
  parameter int unsigned Half = 4,
  `POLAR_WIDTHS
) (
  input  logic                 en_i,  // While low, the outputs mean nothing.
  input  llr_t [1:0][Half-1:0] llr_i,
  output logic                 bit_o,
  output llr_t [1:0][Half-1:0] right_o  // By the value of bit_o.
);
  `include "polar_arithmetic.svh"

  llr_t [Half-1:0] left;

  always_comb begin
    {left, right_o} = 'x;
    if (en_i) begin
      for (int j = 0; j < Half; j++) begin
        left[j] = llr_f(llr_i[0][j], llr_i[1][j]);
        for (int b = 0; b < 2; b++) right_o[b][j] = llr_g(llr_i[0][j], llr_i[1][j], 1'(b));
      end
    end
  end

  fastssc_rep #(.Size(Half), `POLAR_SAME_WIDTHS) u_rep (
    .llr_i(left),
    .bit_o
  );
endmodule
