`include "formal.svh"

// One commit of polar_crc equals its bits taken one at a time: each adds its weight to the sum, and
// the next bit's weight is that one divided by D, modulo the polynomial.
module crc_proof import polar_pkg::*; #(
  parameter int Crc = 1
) (
  input logic        clk_i, reset_i, start_i, commit_i,
  input logic [1:0]  parent_i,
  input bits_t [1:0] fresh_i,
  input logic [5:0]  count_i,
  input residue_t    any_weight_i
);
  `FORMAL_RESET

  localparam int Polynomials[6] = '{1, 'h61, 'h19b, 'he21, 'h11021, 'h1b2b117};
  localparam int Polynomial = Polynomials[Crc];

  residue_t weight, after, weights[33], terms[32];
  residue_t [1:0] sums;
  logic [1:0] clean;
  logic started_q, committed_q, idled_q;

  assign weight = any_weight_i & residue_t'((1 << ($clog2(Polynomial) - 1)) - 1);

  polar_crc #(.L(2)) dut (
    .clk_i, .start_i, .commit_i, .crc_i(crc_e'(Crc)), .parent_i, .fresh_i, .count_i,
    .weight_i(weight), .weight_o(after), .clean_o(clean)
  );

  always_comb begin
    weights[0] = weight;
    for (int i = 0; i < 32; i++) begin
      weights[i+1] = residue_t'((32'(weights[i]) ^ Polynomial & {32{weights[i][0]}}) >> 1);
    end
    // The terms are added pairwise, as in the RTL: a SAT solver cannot reorder a long XOR.
    for (int l = 0; l < 2; l++) begin
      for (int i = 0; i < 32; i++) terms[i] = weights[i] & {24{fresh_i[l][i]}};
      for (int width = 16; width > 0; width /= 2) begin
        for (int i = 0; i < width; i++) terms[i] ^= terms[i+width];
      end
      sums[l] = dut.syndrome_q[0][parent_i[l]] ^ terms[0];
    end
  end

  residue_t [1:0] sums_q, before_q;

  always_ff @(posedge clk_i) begin
    {started_q, committed_q, sums_q} <= {rst_ni && start_i, rst_ni && commit_i && !start_i, sums};
    {idled_q, before_q} <= {rst_ni && !start_i && !commit_i, dut.syndrome_q[0]};
  end

  `ASSUME(node_has_32_bits_at_most, count_i <= 32)

  `CLAIM(advances_the_weight, commit_i, after == weights[count_i])
  `CLAIM(adds_each_bit, committed_q, dut.syndrome_q[0] == sums_q)
  `CLAIM(holds_between_commits, idled_q, dut.syndrome_q[0] == before_q)
  `CLAIM(is_clean_at_0, committed_q, clean == {sums_q[1] == '0, sums_q[0] == '0})
  `CLAIM(starts_clean, started_q, clean == '1)
  `COVER(committed_q && clean == 2'b01)
endmodule
