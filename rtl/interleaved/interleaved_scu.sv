// SPDX-License-Identifier: MIT

// One path's SC unit of three stages: 16 more processing elements behind the 64 and 32 of
// srlist_scu. Combinational.
module interleaved_scu import polar_pkg::*, srlist_pkg::*, interleaved_pkg::*; (
  input  logic            en_i,
  input  descent_t        descent_i,
  input  row_t            row_i,
  input  logic [NMax-1:0] stored_i,
  output beat_t           llr_o,   // 0 beyond the end of the stage.
  output beat_t           high_o
);
  beat_t second;

  srlist_scu #(.NMax(NMax)) u_upper (
    .en_i,
    .pass_i(descent_i.upper),
    .row_i,
    .stored_i,
    .llr_o (second),
    .high_o
  );

  // Three stages lead only from stage 7 to stage 4, or from stage 4 to stage 1.
  always_comb begin
    llr_o = second;
    if (en_i && descent_i.third) begin
      llr_o = '0;
      if (descent_i.upper.stage == 7) begin
        for (int j = 0; j < 16; j++) begin
          llr_o[j] = llr_child(second[j], second[16+j], descent_i.right, stored_i[16+j]);
        end
      end else begin
        for (int j = 0; j < 2; j++) begin
          llr_o[j] = llr_child(second[j], second[2+j], descent_i.right, stored_i[2+j]);
        end
      end
    end
  end

  logic unused_stores;
  assign unused_stores = descent_i.stores;
endmodule
