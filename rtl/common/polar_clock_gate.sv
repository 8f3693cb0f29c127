// SPDX-License-Identifier: MIT

// The wrapper of an integrated clock gate: replace its body with your library's cell.
// clk_o has a pulse if en_i or test_en_i was high before the rising edge of clk_i.
module polar_clock_gate (
  input  logic clk_i,
  input  logic en_i,
  input  logic test_en_i,  // Keeps the clock running during a scan test.
  output logic clk_o
);
  logic open;

  always_latch if (!clk_i) open = en_i || test_en_i;

  assign clk_o = clk_i && open;
endmodule
