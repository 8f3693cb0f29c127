// SPDX-License-Identifier: MIT

// The cyclic register that makes the uplink's parity-check bits (TS 38.212 clause 5.3.1.2), one for
// each slot. Latency: 1 cycle from commit_i to cyclic_o.
module polar_parity_bits import polar_pkg::*; #(
  parameter int unsigned L = 8
) (
  input  logic                             clk_i,
  input  logic                             start_i,
  input  logic                             commit_i,
  input  logic  [2:0]                      stage_i,
  input  logic  [L-1:0][index_bits(L)-1:0] parent_i,
  input  bits_t [L-1:0]                    leaves_i,  // The node's information bits, in place.
  output cyclic_t [L-1:0]                  cyclic_o
);
  localparam bits_t EveryFifth = 32'h42108421;

  function automatic cyclic_t advance(cyclic_t cyclic, bits_t leaves);
    for (int i = 0; i < 5; i++) cyclic[i] ^= ^(leaves & (EveryFifth << i));
    return cyclic_t'({cyclic, cyclic} >> (4'd1 << stage_i[1:0]) % 4'd5);  // Turns by the size.
  endfunction

  logic unused_stage;  // 2**4 is 1 modulo 5.
  assign unused_stage = stage_i[2];

  for (genvar l = 0; l < L; l++) begin : g_slot
    always_ff @(posedge clk_i) begin
      if (start_i) cyclic_o[l] <= '0;
      else if (commit_i) cyclic_o[l] <= advance(cyclic_o[parent_i[l]], leaves_i[l]);
    end
  end
endmodule
