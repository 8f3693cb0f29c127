// SPDX-License-Identifier: MIT

// Re-encodes each slot's partial sums of a node to leaf bits, and packs those that carry
// information. Combinational.
//
// A leaf moves down by the number of gaps below it, one binary digit of that number a step. The
// digits that it has still to go are the same at its present place as at its first.
module polar_leaf_packer import polar_pkg::*; #(
  parameter int unsigned L = 8
) (
  input  logic          en_i,      // While low, only count_o is valid.
  input  bits_t         info_i,    // Which leaves carry information.
  input  bits_t [L-1:0] sums_i,
  output bits_t [L-1:0] leaves_o,  // Those leaves in place,
  output bits_t [L-1:0] fresh_o,   // the same bits packed from bit 0 up,
  output logic  [5:0]   count_o    // and their number.
);
  function automatic bits_t encode(bits_t x);
    x ^= (x >> 1) & 32'h55555555;
    x ^= (x >> 2) & 32'h33333333;
    x ^= (x >> 4) & 32'h0f0f0f0f;
    x ^= (x >> 8) & 32'h00ff00ff;
    return x ^ (x >> 16);
  endfunction

  // Bit j of entry d is digit d of the gaps below leaf j. All 32 counts are summed side by side,
  // over twice as many leaves in each round.
  function automatic bits_t [4:0] count_gaps();
    bits_t [4:0] digits = '0;
    digits[0] = ~info_i << 1;
    for (int round = 0; round < 5; round++) begin
      bits_t carry = '0;
      for (int d = 0; d < 5 && d <= round + 1; d++) begin
        bits_t own = digits[d], below = own << (1 << round);
        digits[d] = own ^ below ^ carry;
        carry     = own & below | (own ^ below) & carry;
      end
    end
    return digits;
  endfunction

  assign count_o = 6'($countones(info_i));

  always_comb begin
    bits_t [4:0] moves;
    {moves, leaves_o, fresh_o} = 'x;
    if (en_i) begin
      moves = count_gaps();
      for (int l = 0; l < L; l++) begin
        leaves_o[l] = encode(sums_i[l]) & info_i;
        fresh_o[l]  = leaves_o[l];
        for (int d = 0; d < 5; d++) begin
          fresh_o[l] = fresh_o[l] & ~moves[d] | (fresh_o[l] & moves[d]) >> (1 << d);
        end
      end
    end
  end
endmodule
