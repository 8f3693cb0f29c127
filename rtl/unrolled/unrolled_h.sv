// SPDX-License-Identifier: MIT

// The partial sums of a node from those of its children (equation 5), and the slot in which each
// path entered it.
module unrolled_h import polar_pkg::*; #(
  parameter int unsigned Before = 2,  // Paths that entered the left child,
  parameter int unsigned Middle = 2,  // that entered the right child,
  parameter int unsigned Paths  = 2,  // and that left it.
  parameter int unsigned Half   = 4
) (
  input  logic [Middle-1:0][Half-1:0]               left_i,
  input  logic [Middle-1:0][index_bits(Before)-1:0] left_origin_i,
  input  logic [Paths-1:0][Half-1:0]                right_i,
  input  logic [Paths-1:0][index_bits(Middle)-1:0]  right_origin_i,
  output logic [Paths-1:0][1:0][Half-1:0]           sums_o,
  output logic [Paths-1:0][index_bits(Before)-1:0]  origin_o
);
  for (genvar p = 0; p < Paths; p++) begin : g_path
    logic [index_bits(Middle)-1:0] slot;
    assign slot        = right_origin_i[p] & index_bits(Middle)'(Middle - 1);
    assign sums_o[p]   = {right_i[p], right_i[p] ^ left_i[slot]};
    assign origin_o[p] = left_origin_i[slot];
  end
endmodule
