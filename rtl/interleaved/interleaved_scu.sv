// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// One path's SC unit of three stages: 16 more processing elements behind the 64 and 32 of
// srlist_scu. Combinational.
module interleaved_scu import polar_pkg::*, srlist_pkg::*, interleaved_pkg::*; #(`POLAR_WIDTHS) (
  input  logic                 en_i,
  input  descent_t             descent_i,
  input  row_t                 row_i,
  input  logic                 context_i,
  input  logic [1:0][NMax-1:0] stored_i,
  output beat_t                llr_o,      // 0 beyond the end of the stage.
  output beat_t                high_o
);
  `include "polar_arithmetic.svh"

  beat_t second;
  bits_t sums;
  logic to_two;

  assign sums   = stored_i[context_i][31:0];
  assign to_two = descent_i.upper.stage != 7;

  srlist_scu #(.NMax(NMax), .Contexts(2), .HighLlrs(BeatLlrs), `POLAR_SAME_WIDTHS) u_upper (
    .en_i,
    .pass_i(descent_i.upper),
    .row_i,
    .context_i,
    .stored_i,
    .llr_o (second),
    .high_o
  );

  // Three stages lead only from stage 7 to stage 4, or from stage 4 to stage 1.
  always_comb begin
    llr_o = second;
    if (descent_i.third) begin
      llr_o = '0;
      for (int j = 0; j < 2; j++) begin
        llr_o[j] = llr_child(second[j], to_two ? second[2+j] : second[16+j], descent_i.right,
                             to_two ? sums[2+j] : sums[16+j]);
      end
      for (int j = 2; j < 16; j++) begin
        if (!to_two) llr_o[j] = llr_child(second[j], second[16+j], descent_i.right, sums[16+j]);
      end
    end
  end

  logic unused_stores;
  assign unused_stores = descent_i.stores;
endmodule
