// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// The nodes of up to 16 leaves that are decided whole (fig. 10). Combinational.
module fastssc_leaf import polar_pkg::*, fastssc_pkg::*; #(`POLAR_WIDTHS) (
  input  decide_e                decide_i,
  input  stage_t                 stage_i,
  input  llr_t [3:0]             four_i,      // The node's LLRs: for ML,
  input  llr_t [7:0]             eight_i,     // for RepSPC and Rep-Rate1,
  input  llr_t [SmallLeaves-1:0] sixteen_i,   // for Rep-RepSPC,
  input  llr_t [SmallLeaves-1:0] repeated_i,  // and for Rep, with 0 beyond the node.
  input  logic [3:0]             free_i,      // For ML.
  input  logic [3:0]             forced_i,
  output logic [SmallLeaves-1:0] sums_o       // 0 beyond the node.
);
  logic repeated, left;
  logic [3:0] likeliest;
  logic [7:0] of_eight;
  llr_t [1:0][7:0] right;
  logic [1:0][7:0] guess;

  fastssc_ml #(`POLAR_SAME_WIDTHS) u_ml (
    .en_i  (decide_i == DecideMl),
    .llr_i (four_i),
    .free_i,
    .forced_i,
    .sums_o(likeliest)
  );

  fastssc_rep #(.Size(SmallLeaves), `POLAR_SAME_WIDTHS) u_rep (
    .llr_i(repeated_i),
    .bit_o(repeated)
  );

  fastssc_rep_spc #(`POLAR_SAME_WIDTHS) u_rep_spc (
    .en_i     (decide_i inside {DecideRepSpc, DecideRepRate1}),
    .checked_i(decide_i == DecideRepSpc),
    .llr_i    (eight_i),
    .sums_o   (of_eight)
  );

  fastssc_rep_left #(.Half(8), `POLAR_SAME_WIDTHS) u_rep_left (
    .en_i   (decide_i == DecideRepRepSpc),
    .llr_i  (sixteen_i),
    .bit_o  (left),
    .right_o(right)
  );

  for (genvar b = 0; b < 2; b++) begin : g_guess
    fastssc_rep_spc #(`POLAR_SAME_WIDTHS) u_rep_spc (
      .en_i     (decide_i == DecideRepRepSpc),
      .checked_i(1'b1),
      .llr_i    (right[b]),
      .sums_o   (guess[b])
    );
  end

  always_comb begin
    case (decide_i)
      DecideMl:        sums_o = 16'(likeliest);
      DecideRep:       sums_o = 16'(leaf_mask(stage_i[2:0])) & {16{repeated}};
      DecideRepRepSpc: sums_o = {guess[left], guess[left] ^ {8{left}}};
      default:         sums_o = 16'(of_eight);
    endcase
  end

  logic unused_stage;
  assign unused_stage = stage_i[3];
endmodule
