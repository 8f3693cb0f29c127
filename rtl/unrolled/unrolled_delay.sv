// SPDX-License-Identifier: MIT

// A delay line. Latency: Depth cycles, at least 1. It never stalls and has no reset.
module unrolled_delay #(
  parameter int unsigned Width = 8,
  parameter int unsigned Depth = 1
) (
  input  logic             clk_i,
  input  logic [Width-1:0] data_i,
  output logic [Width-1:0] data_o
);
  logic [Depth-1:0][Width-1:0] line_q;

  if (Depth > 1) begin : g_line
    always_ff @(posedge clk_i) line_q <= {line_q[Depth-2:0], data_i};
  end else begin : g_register
    always_ff @(posedge clk_i) line_q <= data_i;
  end

  assign data_o = line_q[Depth-1];
endmodule
