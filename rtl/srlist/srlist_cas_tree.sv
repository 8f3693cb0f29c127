// SPDX-License-Identifier: MIT
`include "srlist_widths.svh"

// Compare-and-select tree: the least reliable eligible bit at an even index, and at an odd one.
// Ties go to the lowest index. Combinational.
module srlist_cas_tree import polar_pkg::*, srlist_pkg::*; #(
  parameter int unsigned Size = BeatLlrs, // 8, 16 or 32.
  `SRLIST_WIDTHS
) (
  input  logic            en_i,  // While low, the outputs mean nothing.
  input  llr_t [Size-1:0] llr_i,
  input  logic [Size-1:0] eligible_i,
  output weak_t [1:0]     least_o
);
  // Four at a time, and in the end two if need be. The even and the odd bits stay side by side.
  function automatic weak_t [1:0] search();
    logic [31:0] bits[Size];
    for (int j = 0; j < Size; j++) bits[j] = 32'({!eligible_i[j], llr_i[j].mag, 5'(j)});
    for (int width = Size / 4; width > 1; width /= 4) begin
      for (int j = 0; j < width; j++) begin
        int from = j / 2 * 8 + j % 2;
        bits[j] = least_of_4(bits[from], bits[from+2], bits[from+4], bits[from+6], 5);
      end
    end
    if (Size == 16) for (int j = 0; j < 2; j++) bits[j] = least_of_2(bits[j], bits[j+2], 5);
    return {weak_t'(bits[1]), weak_t'(bits[0])};
  endfunction

  always_comb begin
    least_o = 'x;
    if (en_i) least_o = search();
  end
endmodule
