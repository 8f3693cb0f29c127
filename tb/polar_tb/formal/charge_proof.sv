`include "formal.svh"

// A metric plus a cost saturates and never wraps, and a dead path stays dead.
module charge_proof import polar_pkg::*, definitions_pkg::*; (
  input path_t path_i,
  input cost_t cost_i
);
  `FORMAL_NO_RESET

  int sum;
  path_t charged;
  assign sum     = int'(path_i.pm) + int'(cost_i);
  assign charged = charge(path_i, cost_i);

  // 32 magnitudes are less than 16 full metrics, since LlrW is at most PmW.
  `ASSUME(cost_is_in_range, int'(cost_i) <= 31 * PmMax)

  `CLAIM(sum_saturates, 1, int'(charged.pm) == smaller(sum, PmMax) && charged.dead == path_i.dead)
  `COVER(sum == PmMax + 1 && !path_i.dead)
endmodule
