// SPDX-License-Identifier: MIT

// Exhaustive search over a node of four leaves, with any of them frozen or parity-check bits. On a
// tie the word whose leaves are the lowest number wins. Combinational. Golden model: _likeliest().
module fastssc_ml import polar_pkg::*, fastssc_pkg::*; (
  input  logic       en_i,      // While low, the output is 0.
  input  llr_t [3:0] llr_i,
  input  logic [3:0] free_i,
  input  logic [3:0] forced_i,  // The values of the other leaves.
  output logic [3:0] sums_o
);
  typedef logic [LlrW:0] sum_t;  // Four magnitudes never reach its top value.
  typedef struct packed {
    sum_t       cost;
    logic [3:0] word;
  } candidate_t;

  function automatic logic [3:0] search();
    candidate_t all[16];
    for (int u = 0; u < 16; u++) begin
      logic [3:0] word = transform4(4'(u));
      sum_t part[4];
      for (int j = 0; j < 4; j++) begin
        part[j] = sum_t'(choose(llr_i[j].neg ^ word[j], '0, llr_i[j].mag));
      end
      all[u] = {(part[0] + part[1]) + (part[2] + part[3]), word};
      all[u].cost |= -sum_t'((4'(u) & ~free_i) != forced_i);
    end
    for (int width = 8; width > 0; width /= 2) begin
      for (int j = 0; j < width; j++) begin
        all[j] = all[2*j+1].cost < all[2*j].cost ? all[2*j+1] : all[2*j];
      end
    end
    return all[0].word;
  endfunction

  always_comb begin
    sums_o = '0;
    if (en_i) sums_o = search();
  end
endmodule
