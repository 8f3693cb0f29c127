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
  localparam int unsigned Left = Size == 16 ? 4 : 2;

  // Four at a time, while there are enough. The even and the odd bits stay side by side.
  function automatic weak_t [Left-1:0] search();
    weak_t [Left-1:0] left;
    logic [31:0] bits[Size];
    for (int j = 0; j < Size; j++) bits[j] = 32'({!eligible_i[j], llr_i[j].mag, 5'(j)});
    for (int width = Size / 4; width > 1; width /= 4) begin
      for (int j = 0; j < width; j++) begin
        int from = j / 2 * 8 + j % 2;
        bits[j] = least_of_4(bits[from], bits[from+2], bits[from+4], bits[from+6], 5);
      end
    end
    for (int j = 0; j < Left; j++) left[j] = weak_t'(bits[j]);
    return left;
  endfunction

  weak_t [Left-1:0] found;

  always_comb begin
    found = 'x;
    if (en_i) found = search();
  end

  if (Left == 2) begin : g_whole
    assign least_o = found;
  end else begin : g_last_round
    for (genvar j = 0; j < 2; j++) begin : g_parity
      assign least_o[j] = weak_t'(least_of_2(32'(found[j]), 32'(found[j+2]), 5));
    end
  end
endmodule
