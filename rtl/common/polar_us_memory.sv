`include "polar_assert.svh"

// The decoded bits of each slot. In one cycle each slot copies its parent's bits, re-encodes the
// node's partial sums to leaf bits and adds those that carry information.
module polar_us_memory import polar_pkg::*; #(
  parameter int unsigned L        = 8,
  parameter int unsigned NMax     = 1024,
  parameter int unsigned Contexts = 1
) (
  input  logic                             clk_i,
  input  logic                             rst_ni,
  input  logic  [Contexts-1:0]             start_i,   // Empties the memory.
  input  logic  [Contexts-1:0]             commit_i,
  input  bits_t                            info_i,    // Which leaves carry information,
  input  logic  [10:0]                     offset_i,  // and the first one's place in the message.
  input  logic  [L-1:0][index_bits(L)-1:0] parent_i,
  input  bits_t [L-1:0]                    sums_i,
  output bits_t [L-1:0]                    leaves_o,  // With commit_i: those leaves in place,
  output bits_t [L-1:0]                    fresh_o,   // the same bits packed from bit 0 up,
  output logic  [5:0]                      count_o,   // and their number.
  output logic  [L-1:0][NMax-1:0]          bits_o[Contexts]
);
  localparam int unsigned Words = NMax / BeatLlrs;

  function automatic bits_t encode(bits_t x);
    x ^= (x >> 1) & 32'h55555555;
    x ^= (x >> 2) & 32'h33333333;
    x ^= (x >> 4) & 32'h0f0f0f0f;
    x ^= (x >> 8) & 32'h00ff00ff;
    return x ^ (x >> 16);
  endfunction

  assign count_o = 6'($countones(info_i));

  always_comb begin
    logic [4:0] place;
    place    = '0;
    leaves_o = '0;
    fresh_o  = '0;
    if (commit_i != '0) begin
      for (int l = 0; l < L; l++) leaves_o[l] = encode(sums_i[l]) & info_i;
      for (int j = 0; j < BeatLlrs; j++) begin
        place = 5'($countones(info_i & ~(~bits_t'(0) << j)));
        for (int l = 0; l < L; l++) fresh_o[l] |= bits_t'(leaves_o[l][j]) << place;
      end
    end
  end

  function automatic logic [NMax-1:0] add(bits_t [Words-1:0] words, bits_t fresh);
    bits_t [1:0] spread = 64'(fresh) << offset_i[4:0];
    for (int w = 0; w < Words; w++) begin
      if (7'(offset_i[10:5]) == 7'(w)) words[w] |= spread[0];
      if (7'(offset_i[10:5]) + 7'd1 == 7'(w)) words[w] |= spread[1];
    end
    return words;
  endfunction

  logic [L-1:0][NMax-1:0] own, added;
  assign own = commit_i[Contexts-1] ? bits_o[Contexts-1] : bits_o[0];

  always_comb begin
    added = 0;
    if (commit_i != '0) for (int l = 0; l < L; l++) added[l] = add(own[parent_i[l]], fresh_o[l]);
  end

  for (genvar c = 0; c < Contexts; c++) begin : g_context
    always_ff @(posedge clk_i) begin
      if (start_i[c]) bits_o[c] <= 0;
      else if (commit_i[c]) bits_o[c] <= added;
    end
  end

  `POLAR_ASSERT(caller_no_overflow, commit_i != '0, offset_i + 11'(count_o) <= 11'(NMax))
endmodule
