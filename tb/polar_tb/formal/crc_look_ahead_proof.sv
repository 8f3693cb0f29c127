`include "formal.svh"

// Looking 0 steps ahead gives bit 0 of a weight, and looking i + 1 steps ahead equals dividing by D
// and then looking i steps ahead. Both hold for every remainder, so by induction on i,
// crc_look_ahead gives bit 0 of the weight after i divisions.
module crc_look_ahead_proof import polar_pkg::*, crc_definitions_pkg::*; #(
  parameter int Crc = 5
) (
  input residue_t any_weight_i
);
  `FORMAL_NO_RESET

  localparam int Polynomial = Polynomials[Crc];

  residue_t weight, divided;
  assign weight  = as_remainder(any_weight_i, Polynomial);
  assign divided = over_d(weight, Polynomial);

  function automatic logic ahead(residue_t from, int steps);
    return crc_look_ahead(from, crc_reciprocal(crc_e'(Crc)), steps);
  endfunction

  `CLAIM(stays_a_remainder, 1, divided == as_remainder(divided, Polynomial))
  `CLAIM(starts_at_bit_0, 1, ahead(weight, 0) == weight[0])
  for (genvar i = 0; i < 31; i++) begin : g_step
    `CLAIM(follows_a_division, 1, ahead(weight, i + 1) == ahead(divided, i))
  end
  `COVER(weight[0] && ahead(weight, 31) && !ahead(weight, 30))
endmodule
