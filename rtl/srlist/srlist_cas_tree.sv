// SPDX-License-Identifier: MIT

// Compare-and-select tree: the least reliable eligible bit at an even index, and at an odd one.
// Ties go to the lowest index. Combinational.
module srlist_cas_tree import polar_pkg::*, srlist_pkg::*; #(
  parameter int unsigned Size = BeatLlrs
) (
  input  logic            en_i,  // While low, the outputs are 0.
  input  llr_t [Size-1:0] llr_i,
  input  logic [Size-1:0] eligible_i,
  output weak_t [1:0]     least_o
);
  function automatic weak_t weaker(weak_t low, weak_t high);
    logic second = {high.none, high.mag} < {low.none, low.mag};
    return low ^ ((low ^ high) & -$bits(weak_t)'(second));
  endfunction

  function automatic weak_t [1:0] search();
    weak_t least[Size];
    for (int j = 0; j < Size; j++) least[j] = {!eligible_i[j], llr_i[j].mag, 5'(j)};
    for (int width = Size / 4; width > 0; width /= 2) begin
      for (int j = 0; j < width; j++) begin
        least[2*j]   = weaker(least[4*j], least[4*j+2]);
        least[2*j+1] = weaker(least[4*j+1], least[4*j+3]);
      end
    end
    return {least[1], least[0]};
  endfunction

  always_comb begin
    least_o = '0;
    if (en_i) least_o = search();
  end
endmodule
