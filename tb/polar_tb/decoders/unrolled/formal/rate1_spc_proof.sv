`include "formal.svh"

// unrolled_rate1_spc with every set of flips of two paths. The generator builds some of these.
module rate1_spc_proof import polar_pkg::*, node_rules_pkg::*; #(
  parameter  int Checked = 0,
  parameter  int Size    = 4,
  parameter  int Splits  = 1,  // The weak bits that a candidate chooses to flip.
  parameter  int Lead    = 0,
  localparam int Paths   = 2
) (
  input llr_t [Paths-1:0][Size-1:0] llr_i,
  input pm_t  [Paths-1:0]           pm_i
);
  `FORMAL_NO_RESET

  localparam int Words = 2 ** Splits, Count = Paths * Words, Weak = Splits + Checked;

  function automatic logic [Count-1:0][3:0] parents();
    for (int c = 0; c < Count; c++) parents[c] = 4'(c / Words);
  endfunction

  function automatic logic [Count-1:0][7:0] flips();
    for (int c = 0; c < Count; c++) flips[c] = 8'(c % Words << Checked);
  endfunction

  pm_t [Count-1:Lead] pm;
  logic [Count-1:0][Size-1:0] sums;

  unrolled_rate1_spc #(
    .Checked(1'(Checked)), .Paths(Paths), .Size(Size), .Weak(Weak), .Count(Count), .Lead(Lead),
    .Parents(parents()), .Flips(flips())
  ) dut (.en_i(1'b1), .llr_i, .pm_i, .pm_o(pm), .sums_o(sums));

  for (genvar p = 0; p < Paths; p++) begin : g_path
    beat_t llr;
    bits_t [Weak-1:0] weakest;
    bits_t repair;  // The bit that is reserved for the parity.

    assign llr    = beat_t'(llr_i[p]);
    assign repair = Checked != 0 ? weakest[0] : '0;

    always_comb begin
      automatic bits_t left = '1;
      for (int r = 0; r < Weak; r++) begin
        weakest[r] = weakest_of(llr, left, Size);
        left &= ~weakest[r];
      end
    end

    for (genvar w = 0; w < Words; w++) begin : g_word
      localparam int C = p * Words + w;
      bits_t word, due;

      assign word = bits_t'(sums[C]);

      always_comb begin
        due = hard_of(llr, Size);
        for (int r = 0; r < Splits; r++) if (w[r]) due ^= weakest[r+Checked];
      end

      `CLAIM(flips_the_weakest, 1, (word & ~repair) == (due & ~repair))
      `CLAIM(has_even_parity, Checked != 0, !(^word))
      if (C >= Lead) begin : g_metric
        `CLAIM(pays_for_the_word, 1, pm[C] == metric_of(pm_i[p], llr, word, Size))
      end
    end
  end

  `COVER(pm[Count-1] == '1 && pm[Words] != '1 && sums[Count-1][Size-1])
endmodule
