`include "formal.svh"

// The fast decoder's f and g, in two's complement, equal their integer definitions.
module fast_llr_proof import polar_pkg::*, tascl_pkg::*, definitions_pkg::*; (
  input fast_t a_i, b_i,
  input logic  sum_i,
  input llr_t  channel_i
);
  `FORMAL_NO_RESET

  localparam int Most = 2 * LlrMax + 1;

  `ASSUME(in_range, int'(a_i) >= -Most && int'(b_i) >= -Most)

  `CLAIM(f_is_min_sum, 1, int'(fast_f(a_i, b_i)) == f(a_i, b_i))
  `CLAIM(g_is_a_saturated_sum, 1, int'(fast_g(a_i, b_i, sum_i)) == g(a_i, b_i, sum_i, Most))
  `CLAIM(widening_keeps_the_value, 1, int'(widened(channel_i)) == value_of(channel_i))
  `COVER(sum_i && int'(b_i) - int'(a_i) < -Most)
endmodule
