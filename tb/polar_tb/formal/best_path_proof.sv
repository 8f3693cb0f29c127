`include "formal.svh"

// No slot goes before the winner in the order of CRC verdict, metric and index.
module best_path_proof import polar_pkg::*; #(
  parameter int L = 8
) (
  input logic          en_i,
  input path_t [L-1:0] path_i,
  input logic  [L-1:0] passes_i
);
  `FORMAL_NO_RESET

  logic [index_bits(L)-1:0] slot;

  polar_best_path #(.L(L)) dut (.en_i, .path_i, .passes_i, .slot_o(slot));

  for (genvar l = 0; l < L; l++) begin : g_slot
    `CLAIM(is_the_best, en_i,
           {!passes_i[slot], path_i[slot], 8'(slot)} <= {!passes_i[l], path_i[l], 8'(l)})
  end

  `COVER(en_i && slot == L - 1 && path_i[0] < path_i[L-1])
endmodule
