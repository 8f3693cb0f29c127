// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// Exhaustive search over a node of four leaves, with any of them frozen or parity-check bits. On a
// tie the word whose leaves are the lowest number wins. Combinational. Golden model: _likeliest().
module fastssc_ml import polar_pkg::*, fastssc_pkg::*; #(`POLAR_WIDTHS) (
  input  logic       en_i,      // While low, the output means nothing.
  input  llr_t [3:0] llr_i,
  input  logic [3:0] free_i,
  input  logic [3:0] forced_i,  // The values of the other leaves.
  output logic [3:0] sums_o
);
  `include "polar_arithmetic.svh"

  typedef logic [LlrBits:0] sum_t;  // Four magnitudes never reach its top value.
  typedef struct packed {
    sum_t       cost;
    logic [3:0] word;
  } candidate_t;

  candidate_t [15:0] all;
  sum_t unused_cost;

  function automatic candidate_t priced(logic [3:0] leaves);
    logic [3:0] word = transform4(leaves);
    sum_t part[4];
    for (int j = 0; j < 4; j++) part[j] = sum_t'(choose(llr_i[j].neg ^ word[j], '0, llr_i[j].mag));
    priced = {(part[0] + part[1]) + (part[2] + part[3]), word};
    priced.cost |= -sum_t'((leaves & ~free_i) != forced_i);
  endfunction

  always_comb begin
    all = 'x;
    if (en_i) for (int u = 0; u < 16; u++) all[u] = priced(4'(u));
  end

  fastssc_least #(.Count(16), .Fan(16), .IndexW(4), .ValueW($bits(sum_t))) u_least (
    .en_i,
    .key_i(all),
    .key_o({unused_cost, sums_o})
  );
endmodule
