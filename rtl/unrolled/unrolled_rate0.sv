// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// A node whose leaves are all frozen: each path pays for its negative LLRs (equation 7).
module unrolled_rate0 import polar_pkg::*; #(
  parameter int unsigned Paths = 2,
  parameter int unsigned Size  = 4,
  `POLAR_WIDTHS
) (
  input  logic                       en_i,  // While low, the outputs mean nothing.
  input  llr_t [Paths-1:0][Size-1:0] llr_i,
  input  pm_t  [Paths-1:0]           pm_i,
  output pm_t  [Paths-1:0]           pm_o
);
  `include "polar_arithmetic.svh"

  localparam int unsigned PaidW = $bits(mag_t) + $clog2(Size);  // It holds Size magnitudes.

  for (genvar p = 0; p < Paths; p++) begin : g_path
    logic [PaidW-1:0] paid;
    logic [$bits(cost_t)-1:PaidW] unused_zeros;

    polar_cost #(.Size(Size), `POLAR_SAME_WIDTHS) u_cost (
      .en_i,
      .llr_i (llr_i[p]),
      .bits_i(Size'(0)),
      .cost_o({unused_zeros, paid})
    );

    assign pm_o[p] = add_cost(pm_i[p], cost_t'(paid));
  end
endmodule
