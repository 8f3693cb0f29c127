// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// A Rate-1 node with one path that cannot split: hard decisions (section III-A).
module unrolled_hard import polar_pkg::*; #(
  parameter int unsigned Size = 4,
  `POLAR_WIDTHS
) (
  input  llr_t [Size-1:0] llr_i,
  output logic [Size-1:0] sums_o
);
  always_comb for (int j = 0; j < Size; j++) sums_o[j] = llr_i[j].neg;

  logic unused_magnitudes;
  assign unused_magnitudes = ^llr_i;
endmodule
