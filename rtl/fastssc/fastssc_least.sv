// SPDX-License-Identifier: MIT

// A tree of comparators that finds the least of each `Fan` keys. A key ends in its index, which
// takes no part in the comparison: on a tie the first wins. Combinational.
module fastssc_least import polar_pkg::*; #(
  parameter  int unsigned Count  = 8,
  parameter  int unsigned Fan    = 8,  // A power of two that divides Count.
  parameter  int unsigned IndexW = 3,
  parameter  int unsigned ValueW = 5,
  localparam int unsigned KeyW   = ValueW + IndexW
) (
  input  logic                           en_i,  // While low, the output means nothing.
  input  logic [Count-1:0][KeyW-1:0]     key_i,
  output logic [Count/Fan-1:0][KeyW-1:0] key_o
);
  localparam int unsigned Last = 1 + $clog2(Fan) % 2;  // The fan that the rounds of four leave.
  localparam int unsigned Left = Count / Fan * Last;

  function automatic logic [Left-1:0][KeyW-1:0] search();
    logic [31:0] key[Count];
    for (int j = 0; j < Count; j++) key[j] = 32'(key_i[j]);
    for (int width = Count / 4; width >= Left; width /= 4) begin
      for (int j = 0; j < width; j++) begin
        key[j] = least_of_4(key[4*j], key[4*j+1], key[4*j+2], key[4*j+3], IndexW);
      end
    end
    for (int j = 0; j < Left; j++) search[j] = KeyW'(key[j]);
  endfunction

  logic [Left-1:0][KeyW-1:0] left;

  always_comb begin
    left = 'x;
    if (en_i) left = search();
  end

  if (Last == 1) begin : g_found
    assign key_o = left;
  end else begin : g_pairs
    for (genvar j = 0; j < Count / Fan; j++) begin : g_pair
      assign key_o[j] = KeyW'(least_of_2(32'(left[2*j]), 32'(left[2*j+1]), IndexW));
    end
  end
endmodule
