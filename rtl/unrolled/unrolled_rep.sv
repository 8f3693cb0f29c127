// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// A repetition node. Candidate 2p of path p is all zeros, and candidate 2p + 1 all ones.
module unrolled_rep import polar_pkg::*; #(
  parameter int unsigned Paths = 2,
  parameter int unsigned Size  = 4,
  `POLAR_WIDTHS
) (
  input  logic                       en_i,  // While low, the outputs mean nothing.
  input  llr_t [Paths-1:0][Size-1:0] llr_i,
  input  pm_t  [Paths-1:0]           pm_i,
  output pm_t  [2*Paths-1:0]         pm_o
);
  `include "polar_arithmetic.svh"

  localparam int unsigned PaidW = $bits(mag_t) + $clog2(Size);  // It holds Size magnitudes.

  for (genvar c = 0; c < 2 * Paths; c++) begin : g_candidate
    logic [PaidW-1:0] paid;
    logic [$bits(cost_t)-1:PaidW] unused_zeros;

    polar_cost #(.Size(Size), `POLAR_SAME_WIDTHS) u_cost (
      .en_i,
      .llr_i (llr_i[c/2]),
      .bits_i({Size{1'(c)}}),
      .cost_o({unused_zeros, paid})
    );

    always_comb begin
      cost_t cost;
      cost    = cost_t'(paid);
      pm_o[c] = add_cost(pm_i[c/2], cost);
    end
  end
endmodule
