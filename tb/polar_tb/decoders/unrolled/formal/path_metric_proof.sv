`include "formal.svh"

// A metric plus a cost saturates, and a sorted list loses its best metric.
module path_metric_proof import polar_pkg::*, definitions_pkg::*; (
  input pm_t       pm_i,
  input cost_t     cost_i,
  input pm_t [7:0] list_i
);
  `FORMAL_NO_RESET

  int sum;
  pm_t [7:1] normal;
  assign sum = int'(pm_i) + int'(cost_i);

  unrolled_normalise #(.Paths(8)) dut (.pm_i(list_i), .pm_o(normal));

  // 32 magnitudes are less than 16 full metrics, since LlrW is at most PmW.
  `ASSUME(cost_is_in_range, int'(cost_i) <= 31 * PmMax)

  `CLAIM(sum_saturates, 1, int'(add_cost(pm_i, cost_i)) == smaller(sum, PmMax))
  for (genvar p = 1; p < 8; p++) begin : g_path
    `CLAIM(loses_the_best, list_i[0] <= list_i[p],
           int'(normal[p]) == int'(list_i[p]) - int'(list_i[0]))
  end
  `COVER(sum == PmMax + 1 && list_i[0] == 3 && list_i[7] == '1)
endmodule
