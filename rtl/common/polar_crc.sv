// SPDX-License-Identifier: MIT

// Checks each slot's CRC while its bits are decoded, up to 32 a cycle, for codes with no input
// interleaver. Latency: 1 cycle from commit_i to clean_o.
//
// A message is valid when the sum of bit i times D**-i is 0 modulo the polynomial. Those weights do
// not depend on the message or its length, so all slots share one chain that makes them, and the
// bits may come in any order.
module polar_crc import polar_pkg::*; #(
  parameter int unsigned L        = 8,
  parameter int unsigned Contexts = 1
) (
  input  logic                             clk_i,
  input  logic  [Contexts-1:0]             start_i,
  input  logic  [Contexts-1:0]             commit_i,
  input  crc_e                             crc_i,
  input  logic  [L-1:0][index_bits(L)-1:0] parent_i,
  input  bits_t [L-1:0]                    fresh_i,   // New bits, packed from bit 0 up,
  input  logic  [5:0]                      count_i,   // and their number.
  input  residue_t                         weight_i,  // Of the first new bit,
  output residue_t                         weight_o,  // and of the bit after the last.
  output logic  [Contexts-1:0][L-1:0]      clean_o    // The sum is 0.
);
  residue_t taps;
  bits_t reciprocal;
  residue_t [L-1:0] syndrome_q[Contexts], syndrome_d;

  assign taps       = residue_t'(crc_polynomial(crc_i) >> 1);
  assign reciprocal = crc_reciprocal(crc_i);

  function automatic residue_t weighted(residue_t weights[BeatLlrs], bits_t bits);
    residue_t sum[BeatLlrs];
    for (int i = 0; i < BeatLlrs; i++) sum[i] = weights[i] & {24{bits[i]}};
    for (int width = BeatLlrs / 2; width > 0; width /= 2) begin
      for (int i = 0; i < width; i++) sum[i] ^= sum[i+width];
    end
    return sum[0];
  endfunction

  function automatic residue_t [L:0] advance();
    residue_t [L-1:0] own = commit_i[Contexts-1] ? syndrome_q[Contexts-1] : syndrome_q[0], next;
    residue_t weights[BeatLlrs];
    residue_t weight = weight_i, after = weight_i & {24{count_i == '0}};
    for (int i = 0; i < BeatLlrs; i++) begin
      weight[0]  = crc_look_ahead(weight_i, reciprocal, i);
      weights[i] = weight;
      weight     = crc_step(weight, taps);
      after |= weight & {24{count_i == 6'(i + 1)}};
    end
    for (int l = 0; l < L; l++) next[l] = own[parent_i[l]] ^ weighted(weights, fresh_i[l]);
    return {after, next};
  endfunction

  always_comb begin
    weight_o   = weight_i;
    syndrome_d = 'x;
    if (commit_i != '0) {weight_o, syndrome_d} = advance();
  end

  for (genvar c = 0; c < Contexts; c++) begin : g_context
    always_ff @(posedge clk_i) begin
      if (start_i[c]) syndrome_q[c] <= '0;
      else if (commit_i[c]) syndrome_q[c] <= syndrome_d;
    end

    for (genvar l = 0; l < L; l++) begin : g_slot
      assign clean_o[c][l] = syndrome_q[c][l] == '0;
    end
  end
endmodule
