`include "formal.svh"

// For an SPC node of one row, fastssc_spc finds the parity and the first of the weakest LLRs, after
// the latency that it states.
module spc_proof import polar_pkg::*, fastssc_pkg::*; #(
  parameter int Pe = 16
) (
  input logic          clk_i, reset_i, feeds_i,
  input llr_t [Pe-1:0] llr_i,
  input logic [Pe-1:0] hard_i,
  input stage_t        stage_i
);
  `FORMAL_RESET

  logic odd, waits_q, odd_q;
  logic [8:0] weakest, first_weakest, first_weakest_q;
  stage_t stage_q;

  fastssc_spc #(.Pe(Pe)) dut (
    .clk_i, .llr_i, .hard_i,
    .en_i     (feeds_i || waits_q),
    .feeds_i,
    .row_i    ('0),
    .stage_i,
    .odd_o    (odd),
    .weakest_o(weakest)
  );

  always_comb begin
    mag_t least;
    {first_weakest, least} = {9'd0, llr_i[0].mag};
    for (int j = 1; j < Pe; j++) begin
      if (2 * j < 1 << stage_i && llr_i[j].mag < least) {first_weakest, least} = {9'(j), llr_i[j].mag};
    end
  end

  always_ff @(posedge clk_i) begin
    waits_q <= rst_ni && feeds_i && stage_i > 4;
    {odd_q, first_weakest_q, stage_q} <= {^hard_i, first_weakest, stage_i};
  end

  `ASSUME(one_row, stage_i >= 3 && 1 << stage_i <= 2 * Pe)
  `ASSUME(waits_for_the_search, !waits_q || !feeds_i && stage_i == stage_q)

  `CLAIM(up_to_8_at_once, feeds_i && stage_i <= 4, {odd, weakest} == {^hard_i, first_weakest})
  `CLAIM(more_a_cycle_later, waits_q, {odd, weakest} == {odd_q, first_weakest_q})
  `COVER(waits_q && odd && weakest == 9'(Pe - 1))
endmodule
