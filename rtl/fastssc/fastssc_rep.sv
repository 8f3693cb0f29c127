// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// A repetition node (equation 6): the sign of the exact sum of its LLRs. Combinational.
module fastssc_rep import polar_pkg::*; #(
  parameter int unsigned Size = 16,
  `POLAR_WIDTHS
) (
  input  llr_t [Size-1:0] llr_i,
  output logic            bit_o
);
  localparam int unsigned SumW = LlrBits + $clog2(Size);

  function automatic logic negative();
    logic [SumW-1:0] sum[Size];
    for (int j = 0; j < Size; j++) begin
      sum[j] = (SumW'(llr_i[j].mag) ^ -SumW'(llr_i[j].neg)) + SumW'(llr_i[j].neg);
    end
    for (int width = Size / 2; width > 0; width /= 2) begin
      for (int j = 0; j < width; j++) sum[j] += sum[j+width];
    end
    return sum[0][SumW-1];
  endfunction

  assign bit_o = negative();
endmodule
