// SPDX-License-Identifier: MIT

// A wide multiplexer as AND and OR gates, which is smaller than a tree of two-way multiplexers.
// With no select, the output is 0. Combinational.
module polar_one_hot_mux #(
  parameter int unsigned Inputs = 8,
  parameter int unsigned Width  = 8
) (
  input  logic              en_i,  // While low, the output means nothing.
  input  logic [Inputs-1:0] select_i,
  input  logic [Width-1:0]  data_i[Inputs],
  output logic [Width-1:0]  data_o
);
  always_comb begin
    data_o = 'x;
    if (en_i) begin
      data_o = '0;
      for (int i = 0; i < Inputs; i++) if (select_i[i]) data_o |= data_i[i];
    end
  end
endmodule
