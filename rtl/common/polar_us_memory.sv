`include "polar_assert.svh"

// The decoded bits of each slot. In one cycle each slot copies its parent's bits, re-encodes the
// node's partial sums to leaf bits and appends those that carry information.
module polar_us_memory import polar_pkg::*; #(
  parameter int unsigned L    = 8,
  parameter int unsigned NMax = 1024
) (
  input  logic                         clk_i,
  input  logic                         rst_ni,
  input  logic                         start_i,  // Empties the memory.
  input  logic                         commit_i,
  input  bits_t                        info_i,   // Which leaves carry information.
  input  logic  [L-1:0][$clog2(L)-1:0] parent_i,
  input  bits_t [L-1:0]                sums_i,
  output bits_t [L-1:0]                leaves_o,  // With commit_i: the information bits in place,
  output bits_t [L-1:0]                fresh_o,   // the same bits packed from bit 0 up,
  output logic  [5:0]                  fresh_count_o,  // and their number.
  output logic  [10:0]                 count_o,
  output logic  [L-1:0][NMax-1:0]      bits_o     // Bit 0 was decoded first.
);
  localparam int unsigned Words = NMax / BeatLlrs;

  function automatic bits_t encode(bits_t x);
    x ^= (x >> 1) & 32'h55555555;
    x ^= (x >> 2) & 32'h33333333;
    x ^= (x >> 4) & 32'h0f0f0f0f;
    x ^= (x >> 8) & 32'h00ff00ff;
    return x ^ (x >> 16);
  endfunction

  assign fresh_count_o = 6'($countones(info_i));

  always_comb begin
    logic [4:0] place;
    place    = '0;
    leaves_o = '0;
    fresh_o  = '0;
    if (commit_i) begin
      for (int l = 0; l < L; l++) leaves_o[l] = encode(sums_i[l]) & info_i;
      for (int j = 0; j < BeatLlrs; j++) begin
        place = 5'($countones(info_i & ~(~bits_t'(0) << j)));
        for (int l = 0; l < L; l++) fresh_o[l] |= bits_t'(leaves_o[l][j]) << place;
      end
    end
  end

  function automatic logic [NMax-1:0] append(bits_t [Words-1:0] words, bits_t fresh);
    bits_t [1:0] spread = 64'(fresh) << count_o[4:0];
    for (int w = 0; w < Words; w++) begin
      if (7'(count_o[10:5]) == 7'(w)) words[w] |= spread[0];
      if (7'(count_o[10:5]) + 7'd1 == 7'(w)) words[w] = spread[1];
    end
    return words;
  endfunction

  for (genvar l = 0; l < L; l++) begin : g_slot
    always_ff @(posedge clk_i) begin
      if (start_i) bits_o[l] <= '0;
      else if (commit_i) bits_o[l] <= append(bits_o[parent_i[l]], fresh_o[l]);
    end
  end

  always_ff @(posedge clk_i) begin
    if (start_i) count_o <= '0;
    else if (commit_i) count_o <= count_o + 11'(fresh_count_o);
  end

  `POLAR_ASSERT(caller_no_overflow, commit_i, count_o + 11'(fresh_count_o) <= 11'(NMax))
endmodule
