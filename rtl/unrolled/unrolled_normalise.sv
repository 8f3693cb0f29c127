// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// Subtracts the best metric of a sorted list from the others; its own is then 0. It works beside
// the next node's f and g, so it adds nothing to the latency.
module unrolled_normalise import polar_pkg::*; #(
  parameter int unsigned Paths = 2,
  `POLAR_WIDTHS
) (
  input  pm_t [Paths-1:0] pm_i,
  output pm_t [Paths-1:1] pm_o
);
  for (genvar p = 1; p < Paths; p++) begin : g_path
    assign pm_o[p] = pm_i[p] - pm_i[0];
  end
endmodule
