`include "formal.svh"

// f, g and clipping equal their integer definitions, and give no negative zero.
module llr_proof import polar_pkg::*, definitions_pkg::*; (
  input llr_t       a_i, b_i,
  input logic       right_i, sum_i,
  input logic [7:0] port_i
);
  `FORMAL_NO_RESET

  int a, b;
  llr_t left, right;
  assign a     = value_of(a_i);
  assign b     = value_of(b_i);
  assign left  = llr_of(f(a, b));
  assign right = llr_of(g(a, b, sum_i, LlrMax));

  `ASSUME(no_negative_zero, a_i == llr_of(a) && b_i == llr_of(b))

  `CLAIM(f_is_min_sum, 1, llr_f(a_i, b_i) == left)
  `CLAIM(g_is_a_saturated_sum, 1, llr_g(a_i, b_i, sum_i) == right)
  `CLAIM(child_is_f_or_g, 1, llr_child(a_i, b_i, right_i, sum_i) == (right_i ? right : left))
  `CLAIM(clip_saturates, 1, llr_clip(port_i) == received(port_i))
  `COVER(sum_i && b - a < -LlrMax && port_i == 8'h80)
endmodule
