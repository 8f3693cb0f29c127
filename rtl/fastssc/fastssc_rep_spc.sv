// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// RepSPC, and Rep-Rate1: eight leaves with a repetition node on the left. Combinational.
module fastssc_rep_spc import polar_pkg::*; #(`POLAR_WIDTHS) (
  input  logic       en_i,
  input  logic       checked_i,  // The right child is an SPC node, and not Rate-1.
  input  llr_t [7:0] llr_i,
  output logic [7:0] sums_o
);
  logic repeated;
  llr_t [1:0][3:0] right;
  logic [1:0][3:0] decided;

  fastssc_rep_left #(.Half(4), `POLAR_SAME_WIDTHS) u_left (
    .en_i,
    .llr_i,
    .bit_o  (repeated),
    .right_o(right)
  );

  for (genvar b = 0; b < 2; b++) begin : g_guess
    logic [3:0] hard;
    logic [3:0][LlrBits:0] key;
    logic [1:0] weakest;
    mag_t unused_mag;

    for (genvar j = 0; j < 4; j++) begin : g_leaf
      assign {hard[j], key[j]} = {right[b][j], 2'(j)};
    end

    fastssc_least #(.Count(4), .Fan(4), .IndexW(2), .ValueW($bits(mag_t))) u_least (
      .en_i,
      .key_i(key),
      .key_o({unused_mag, weakest})
    );

    assign decided[b] = hard ^ 4'(checked_i && ^hard) << weakest;
  end

  assign sums_o = {decided[repeated], decided[repeated] ^ {4{repeated}}};
endmodule
