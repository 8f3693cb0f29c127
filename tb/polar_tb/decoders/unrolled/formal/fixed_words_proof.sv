`include "formal.svh"

// The kernels whose words do not depend on the LLRs: Rate-0, REP and the parity-check bit. A
// candidate's metric is its parent's plus the magnitudes that disagree with its word.
module fixed_words_proof import polar_pkg::*, node_rules_pkg::*; #(
  parameter  int Size  = 4,
  localparam int Paths = 2,
  localparam int Width = 9,
  localparam int Tap   = 7
) (
  input llr_t [Paths-1:0][Size-1:0]  llr_i,
  input llr_t [Paths-1:0]            leaf_i,
  input pm_t  [Paths-1:0]            pm_i,
  input logic [Paths-1:0][Width-1:0] syndrome_i
);
  `FORMAL_NO_RESET

  pm_t [Paths-1:0] rate0_pm, parity_pm;
  pm_t [2*Paths-1:0] rep_pm;
  logic [Paths-1:0] parity_bit;

  unrolled_rate0 #(.Paths(Paths), .Size(Size)) rate0 (.en_i(1'b1), .llr_i, .pm_i, .pm_o(rate0_pm));
  unrolled_rep #(.Paths(Paths), .Size(Size)) rep (.en_i(1'b1), .llr_i, .pm_i, .pm_o(rep_pm));
  unrolled_parity #(.Paths(Paths), .Width(Width), .Tap(Tap)) parity (
    .llr_i(leaf_i), .pm_i, .syndrome_i, .pm_o(parity_pm), .sums_o(parity_bit)
  );

  for (genvar p = 0; p < Paths; p++) begin : g_path
    pm_t zeros, ones;
    assign zeros = metric_of(pm_i[p], beat_t'(llr_i[p]), '0, Size);
    assign ones  = metric_of(pm_i[p], beat_t'(llr_i[p]), '1, Size);

    `CLAIM(rate0_pays_for_zeros, 1, rate0_pm[p] == zeros)
    `CLAIM(rep_pays_for_each_word, 1, rep_pm[2*p] == zeros && rep_pm[2*p+1] == ones)
    `CLAIM(parity_takes_its_bit, 1, parity_bit[p] == syndrome_i[p][Tap])
    `CLAIM(parity_pays_for_it, 1,
           parity_pm[p] == metric_of(pm_i[p], beat_t'(leaf_i[p]), bits_t'(parity_bit[p]), 1))
  end

  `COVER(pm_i[1] < rate0_pm[1] && rate0_pm[1] < rep_pm[3] && rep_pm[3] == '1
         && parity_pm[1] != pm_i[1])
endmodule
