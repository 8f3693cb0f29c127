// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// Adder tree: the summed magnitude of the LLRs that speak against bits_i. Combinational.
// Golden model: cost_of().
module polar_cost import polar_pkg::*; #(
  parameter int unsigned Size = BeatLlrs,
  `POLAR_WIDTHS
) (
  input  logic            en_i,  // While low, the cost means nothing.
  input  llr_t [Size-1:0] llr_i,
  input  logic [Size-1:0] bits_i,
  output cost_t           cost_o
);
  function automatic cost_t total();
    cost_t sum[Size];
    for (int j = 0; j < Size; j++) begin
      sum[j] = cost_t'(llr_i[j].mag) & -cost_t'(llr_i[j].neg != bits_i[j]);
    end
    for (int width = Size / 2; width > 0; width /= 2) begin
      for (int j = 0; j < width; j++) sum[j] += sum[j+width];
    end
    return sum[0];
  endfunction

  always_comb begin
    cost_o = 'x;
    if (en_i) cost_o = total();
  end
endmodule
