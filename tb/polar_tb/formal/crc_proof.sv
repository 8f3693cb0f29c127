`include "formal.svh"

// One commit of polar_crc equals its bits taken one at a time: each adds its weight to the sum, and
// the next bit's weight is that one divided by D, modulo the polynomial.
//
// With LooksAhead, bit 0 of each weight comes from crc_look_ahead, which crc_look_ahead_proof shows
// to be the same bit. A SAT solver does not find that equality for a polynomial of degree 24.
module crc_proof import polar_pkg::*, crc_definitions_pkg::*; #(
  parameter int Crc        = 1,
  parameter int Contexts   = 1,
  parameter int LooksAhead = 0
) (
  input logic                 clk_i, reset_i,
  input logic  [Contexts-1:0] start_i, commit_i,
  input logic  [1:0]          parent_i,
  input bits_t [1:0]          fresh_i,
  input logic  [5:0]          count_i,
  input residue_t             any_weight_i
);
  `FORMAL_RESET

  localparam int Polynomial = Polynomials[Crc];

  residue_t weight, after, terms[32];
  residue_t weights[33], afters[33];  // Equal, but bit 0 of the second is never looked ahead.
  residue_t [1:0] added;
  logic [Contexts-1:0][1:0] clean;
  logic [Contexts-1:0] started_q, committed_q, idled_q;

  assign weight = as_remainder(any_weight_i, Polynomial);

  polar_crc #(.L(2), .Contexts(Contexts)) dut (
    .clk_i, .start_i, .commit_i, .crc_i(crc_e'(Crc)), .parent_i, .fresh_i, .count_i,
    .weight_i(weight), .weight_o(after), .clean_o(clean)
  );

  always_comb begin
    {weights[0], afters[0]} = {2{weight}};
    for (int i = 0; i < 32; i++) begin
      if (LooksAhead != 0) weights[i][0] = crc_look_ahead(weight, crc_reciprocal(crc_e'(Crc)), i);
      weights[i+1] = over_d(weights[i], Polynomial);
      afters[i+1]  = weights[i+1];
    end
    // The terms are added pairwise, as in the RTL: a SAT solver cannot reorder a long XOR.
    for (int l = 0; l < 2; l++) begin
      for (int i = 0; i < 32; i++) terms[i] = weights[i] & {24{fresh_i[l][i]}};
      for (int width = 16; width > 0; width /= 2) begin
        for (int i = 0; i < width; i++) terms[i] ^= terms[i+width];
      end
      added[l] = terms[0];
    end
  end

  always_ff @(posedge clk_i) begin
    started_q   <= rst_ni ? start_i : '0;
    committed_q <= rst_ni ? commit_i & ~start_i : '0;
    idled_q     <= rst_ni ? ~commit_i & ~start_i : '0;
  end

  `ASSUME(node_has_32_bits_at_most, count_i <= 32)
  `ASSUME(one_context_commits, (commit_i & (commit_i - 1'b1)) == '0)

  `CLAIM(advances_the_weight, commit_i != '0, after == afters[count_i])

  for (genvar c = 0; c < Contexts; c++) begin : g_context
    residue_t [1:0] sums_q, before_q;

    always_ff @(posedge clk_i) begin
      for (int l = 0; l < 2; l++) sums_q[l] <= dut.syndrome_q[c][parent_i[l]] ^ added[l];
      before_q <= dut.syndrome_q[c];
    end

    `CLAIM(adds_each_bit, committed_q[c], dut.syndrome_q[c] == sums_q)
    `CLAIM(holds_between_commits, idled_q[c], dut.syndrome_q[c] == before_q)
    `CLAIM(is_clean_at_0, committed_q[c], clean[c] == {sums_q[1] == '0, sums_q[0] == '0})
    `CLAIM(starts_clean, started_q[c], clean[c] == '1)
  end

  // The last context has committed, and any other has been idle.
  `COVER(committed_q[Contexts-1] && (committed_q | idled_q) == '1 && clean[Contexts-1] == 2'b01)
endmodule
