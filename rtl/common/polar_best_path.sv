// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// The best path whose CRC holds, or the best of all if none does. Ties go to the lowest slot.
// Every pair of metrics is compared while the CRC is still being checked. Combinational.
module polar_best_path import polar_pkg::*; #(
  parameter int unsigned L = 8,
  `POLAR_WIDTHS
) (
  input  logic                      en_i,  // While low, the output means nothing.
  input  path_t [L-1:0]             path_i,
  input  logic  [L-1:0]             passes_i,
  output logic  [index_bits(L)-1:0] slot_o
);
  function automatic logic [index_bits(L)-1:0] best();
    logic [L-1:0] wins = '1;
    logic [index_bits(L)-1:0] slot = '0;
    for (int l = 0; l < L; l++) begin
      for (int k = l + 1; k < L; k++) begin
        logic overtakes = passes_i[k] == passes_i[l] ? path_i[k] < path_i[l] : passes_i[k];
        wins[l] &= !overtakes;
        wins[k] &= overtakes;
      end
      if (wins[l]) slot |= index_bits(L)'(l);
    end
    return slot;
  endfunction

  always_comb begin
    slot_o = 'x;
    if (en_i) slot_o = best();
  end
endmodule
