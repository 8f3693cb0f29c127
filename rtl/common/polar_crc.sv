// Checks each slot's CRC while its bits are decoded, up to 32 a cycle, for codes with no input
// interleaver. Latency: 1 cycle from commit_i to holds_o.
//
// A message is valid when the sum of bit i times D**-i is 0 modulo the polynomial. Those weights do
// not depend on the message or its length, so all slots share one chain that makes them.
module polar_crc import polar_pkg::*; #(
  parameter int unsigned L = 8
) (
  input  logic                         clk_i,
  input  logic                         start_i,
  input  logic                         commit_i,
  input  crc_e                         crc_i,
  input  logic  [L-1:0][$clog2(L)-1:0] parent_i,
  input  bits_t [L-1:0]                fresh_i,  // New bits, packed from bit 0 up,
  input  logic  [5:0]                  count_i,  // and their number.
  output logic  [L-1:0]                holds_o
);
  typedef logic [23:0] residue_t;

  residue_t taps, weight_q, weight_d;
  residue_t [L-1:0] syndrome_q, syndrome_d;

  assign taps = residue_t'(crc_polynomial(crc_i) >> 1);

  always_comb begin
    residue_t weight;
    weight     = weight_q;
    weight_d   = weight_q;
    syndrome_d = syndrome_q;
    if (commit_i) begin
      for (int l = 0; l < L; l++) syndrome_d[l] = syndrome_q[parent_i[l]];
      for (int i = 0; i < BeatLlrs; i++) begin
        for (int l = 0; l < L; l++) syndrome_d[l] ^= weight & {24{fresh_i[l][i]}};
        weight = (weight >> 1) ^ (taps & {24{weight[0]}});
        if (count_i == 6'(i + 1)) weight_d = weight;
      end
    end
  end

  always_ff @(posedge clk_i) begin
    weight_q   <= start_i ? residue_t'(1) : weight_d;
    syndrome_q <= start_i ? '0 : syndrome_d;
  end

  for (genvar l = 0; l < L; l++) begin : g_slot
    assign holds_o[l] = crc_i == CrcNone || syndrome_q[l] == '0;
  end
endmodule
