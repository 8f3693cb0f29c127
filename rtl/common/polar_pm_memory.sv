// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// The metric of each slot. Each operation takes effect in the next cycle.
module polar_pm_memory import polar_pkg::*; #(
  parameter int unsigned L = 8,
  `POLAR_WIDTHS
) (
  input  logic          clk_i,
  input  logic          rst_ni,
  input  logic          start_i,      // One path, in slot 0, with metric 0.
  input  logic          write_i,
  input  path_t [L-1:0] path_i,
  input  logic          normalise_i,  // Subtracts floor_o from every live metric.
  output path_t [L-1:0] path_o,
  output pm_t           floor_o       // The best metric.
);
  `include "polar_arithmetic.svh"

  always_comb begin
    pm_t least[L];
    for (int l = 0; l < L; l++) least[l] = path_o[l].pm;
    for (int width = L / 2; width > 0; width /= 2) begin
      for (int l = 0; l < width; l++) if (least[l+width] < least[l]) least[l] = least[l+width];
    end
    floor_o = least[0];
  end

  for (genvar l = 0; l < L; l++) begin : g_slot
    always_ff @(posedge clk_i) begin
      if (start_i) path_o[l] <= l == 0 ? '0 : dead_path();
      else if (write_i) path_o[l] <= path_i[l];
      else if (normalise_i && !path_o[l].dead) path_o[l].pm <= path_o[l].pm - floor_o;
    end
  end

  `POLAR_ASSERT(caller_one_operation, write_i || normalise_i,
                $onehot({start_i, write_i, normalise_i}))
  `POLAR_ASSERT(caller_keeps_a_path, write_i, path_i != {L{dead_path()}})
  `POLAR_ASSERT(impl_best_is_zero, $past(rst_ni && normalise_i), floor_o == '0)
endmodule
