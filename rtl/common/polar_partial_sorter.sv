// SPDX-License-Identifier: MIT

// Partial rank-order sorter (Ren et al., section IV-F): the Y smallest of X keys, in no order, with
// X(X/2-1)/2 + Y comparators. Combinational. Golden model: survivors().
//
// Output y is the y-th best of the first half, unless the (Y-1-y)-th best of the second half is
// strictly smaller. The two are known before that comparison, so a caller can fetch both meanwhile.
module polar_partial_sorter #(
  parameter  int unsigned X      = 16,  // A power of two, at least 2Y.
  parameter  int unsigned Y      = 8,
  parameter  int unsigned KeyW   = 8,
  localparam int unsigned IndexW = $clog2(X)
) (
  input  logic                          en_i,     // While low, the outputs mean nothing.
  input  logic [X-1:0][KeyW-1:0]        key_i,
  output logic [Y-1:0][KeyW-1:0]        key_o,
  output logic [Y-1:0][IndexW-1:0]      index_o,
  output logic [Y-1:0][1:0][IndexW-2:0] rivals_o  // The two that met there, each within its half.
);
  logic [1:0][Y-1:0][KeyW-1:0] key;
  logic [1:0][Y-1:0][IndexW-2:0] index;

  for (genvar h = 0; h < 2; h++) begin : g_half
    polar_rank_sorter #(.X(X / 2), .Y(Y), .KeyW(KeyW)) u_sorter (
      .en_i,
      .key_i  (key_i[h*X/2+:X/2]),
      .key_o  (key[h]),
      .index_o(index[h])
    );
  end

  for (genvar y = 0; y < Y; y++) begin : g_pair
    logic second;
    assign second      = key[1][Y-1-y] < key[0][y];
    assign key_o[y]    = second ? key[1][Y-1-y] : key[0][y];
    assign rivals_o[y] = {index[1][Y-1-y], index[0][y]};
    assign index_o[y]  = {second, rivals_o[y][second]};
  end
endmodule
