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
  function automatic logic [Count/Fan-1:0][KeyW-1:0] search();
    logic [31:0] key[Count];
    for (int j = 0; j < Count; j++) key[j] = 32'(key_i[j]);
    for (int width = Count / 4; width >= Count / Fan && width > 0; width /= 4) begin
      for (int j = 0; j < width; j++) begin
        key[j] = least_of_4(key[4*j], key[4*j+1], key[4*j+2], key[4*j+3], IndexW);
      end
    end
    for (int j = 0; j < Count / Fan; j++) begin
      search[j] = KeyW'($clog2(Fan) % 2 == 1 ? least_of_2(key[2*j], key[2*j+1], IndexW) : key[j]);
    end
  endfunction

  always_comb begin
    key_o = 'x;
    if (en_i) key_o = search();
  end
endmodule
