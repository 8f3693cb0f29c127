// SPDX-License-Identifier: MIT

// A tree of comparators that finds the least of each `Fan` keys. A key ends in its index, which
// takes no part in the comparison: on a tie the first wins. Combinational.
module fastssc_least import polar_pkg::*; #(
  parameter  int unsigned Count  = 8,
  parameter  int unsigned Fan    = 8,  // A power of two that divides Count.
  parameter  int unsigned IndexW = 3,
  localparam int unsigned KeyW   = $bits(mag_t) + IndexW
) (
  input  logic                           en_i,  // While low, the output is 0.
  input  logic [Count-1:0][KeyW-1:0]     key_i,
  output logic [Count/Fan-1:0][KeyW-1:0] key_o
);
  function automatic logic [Count/Fan-1:0][KeyW-1:0] search();
    logic [KeyW-1:0] key[Count];
    for (int j = 0; j < Count; j++) key[j] = key_i[j];
    for (int width = Count / 2; width >= Count / Fan && width > 0; width /= 2) begin
      for (int j = 0; j < width; j++) begin
        logic second = key[2*j+1][KeyW-1:IndexW] < key[2*j][KeyW-1:IndexW];
        key[j] = key[2*j] ^ ((key[2*j] ^ key[2*j+1]) & -KeyW'(second));
      end
    end
    for (int j = 0; j < Count / Fan; j++) search[j] = key[j];
  endfunction

  always_comb begin
    key_o = '0;
    if (en_i) key_o = search();
  end
endmodule
