// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// One parity-check bit of the 5G uplink. The CRC kernels have gathered it in bit `Tap` of each
// path's syndrome. A path takes that value, and pays if its LLR disagrees.
module unrolled_parity import polar_pkg::*; #(
  parameter int unsigned Paths = 2,
  parameter int unsigned Width = 9,
  parameter int unsigned Tap   = 6,
  `POLAR_WIDTHS
) (
  input  llr_t [Paths-1:0]            llr_i,
  input  pm_t  [Paths-1:0]            pm_i,
  input  logic [Paths-1:0][Width-1:0] syndrome_i,
  output pm_t  [Paths-1:0]            pm_o,
  output logic [Paths-1:0]            sums_o
);
  `include "polar_arithmetic.svh"

  for (genvar p = 0; p < Paths; p++) begin : g_path
    assign sums_o[p] = syndrome_i[p][Tap];
    assign pm_o[p] = add_cost(pm_i[p], cost_t'(choose(llr_i[p].neg ^ sums_o[p], '0, llr_i[p].mag)));
  end

  logic unused_taps;
  assign unused_taps = ^syndrome_i;
endmodule
