// SPDX-License-Identifier: MIT

// The on-the-fly CRC (section III-C). Each path inherits its parent's syndrome, and adds the share
// of one node. Taps[b] marks the node's partial sums that feed bit b, so any polynomial, and any
// order of the message's bits, is only another table.
module unrolled_crc import polar_pkg::*; #(
  parameter int unsigned                Before = 2,  // Paths that entered the node,
  parameter int unsigned                Paths  = 2,  // and that left it.
  parameter int unsigned                Size   = 4,
  parameter int unsigned                Width  = 6,
  parameter logic [Width-1:0][Size-1:0] Taps   = '1
) (
  input  logic [Before-1:0][Width-1:0]             syndrome_i,
  input  logic [Paths-1:0][index_bits(Before)-1:0] origin_i,
  input  logic [Paths-1:0][Size-1:0]               sums_i,
  output logic [Paths-1:0][Width-1:0]              syndrome_o
);
  always_comb begin
    for (int p = 0; p < Paths; p++) begin
      syndrome_o[p] = syndrome_i[origin_i[p]&index_bits(Before)'(Before-1)];
      for (int b = 0; b < Width; b++) syndrome_o[p][b] ^= ^(sums_i[p] & Taps[b]);
    end
  end
endmodule
