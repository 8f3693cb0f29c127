// SPDX-License-Identifier: MIT

// The SCU of every path with the LLR memory around it, shared by both contexts.
module interleaved_lanes import polar_pkg::*, srlist_pkg::*, interleaved_pkg::*; #(
  parameter int unsigned L = 8
) (
  input  logic                         clk_i,
  input  logic                         rst_ni,
  input  logic                         next_owner_i,  // These three are about the next cycle.
  input  logic [3:0]                   next_stage_i,
  input  logic                         next_beat_i,
  input  logic [1:0]                   scu_i,         // The context that has the SCU,
  input  descent_t                     descent_i,     // its pass,
  input  logic [3:0]                   log_n_i,       // and its code's length.
  input  row_t                         channel_row_i,
  input  logic [1:0][L-1:0][NMax-1:0]  stored_i,
  input  logic [1:0]                   commit_i,
  input  logic [L-1:0][$clog2(L)-1:0]  parent_i,
  output beat_t [L-1:0]                llr_o
);
  // The pointers of stages 1, 4, 7 and 8.
  function automatic logic [1:0] level_of(logic [3:0] stage);
    return 2'(stage > 1) + 2'(stage > 4) + 2'(stage > 7);
  endfunction

  logic [3:0] stage;
  logic [1:0][L-1:0][$clog2(L)-1:0] bank;
  logic [$bits(row_t)-1:0] rows[L+1];  // That of each bank, then the channel's.

  assign stage   = descent_i.upper.stage;
  assign rows[L] = channel_row_i;

  for (genvar c = 0; c < 2; c++) begin : g_context
    srlist_pointer_memory #(.L(L)) u_pointer_memory (
      .clk_i,
      .write_i (scu_i[c] && descent_i.stores),
      .commit_i(commit_i[c]),
      .parent_i,
      .level_i (level_of(stage)),
      .below_i (level_of(stored_below(stage))),
      .bank_o  (bank[c])
    );
  end

  for (genvar l = 0; l < L; l++) begin : g_lane
    row_t row;
    beat_t high;

    interleaved_llr_memory u_llr_memory (
      .clk_i,
      .rst_ni,
      .next_owner_i,
      .next_stage_i,
      .next_beat_i,
      .read_i (scu_i != '0),
      .owner_i(scu_i[1]),
      .stage_i(stage),
      .beat_i (descent_i.upper.beat),
      .write_i(scu_i != '0 && descent_i.stores),
      .llr_i  (llr_o[l]),
      .high_i (high),
      .row_o  (rows[l])
    );

    polar_one_hot_mux #(.Inputs(L + 1), .Width($bits(row_t))) u_crossbar (
      .select_i((L + 1)'(scu_i != '0) << (stage == log_n_i ? L : 32'(bank[scu_i[1]][l]))),
      .data_i  (rows),
      .data_o  (row)
    );

    interleaved_scu u_scu (
      .en_i    (scu_i != '0),
      .descent_i,
      .row_i   (row),
      .stored_i(scu_i[1] ? stored_i[1][l] : stored_i[0][l]),
      .llr_o   (llr_o[l]),
      .high_o  (high)
    );
  end
endmodule
