// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// The SCU of every path with the LLR memory around it, shared by both contexts.
module interleaved_lanes import polar_pkg::*, srlist_pkg::*, interleaved_pkg::*; #(
  parameter int unsigned L = 8,
  `POLAR_WIDTHS
) (
  input  logic                         clk_i,
  input  logic                         rst_ni,
  input  logic                         next_owner_i,  // These four are about the next cycle.
  input  logic [3:0]                   next_stage_i,
  input  logic [2:0]                   next_beat_i,
  input  logic                         next_root_i,   // Its pass starts at the root.
  input  logic [1:0]                   scu_i,         // The context that has the SCU,
  input  descent_t                     descent_i,     // and its pass.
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

  // What chooses the SCU's operands is taken a cycle ahead, and comes straight from registers.
  logic owner_q, root_q;
  logic [1:0] level_q;
  logic [2:0] beat_q;
  logic [3:0] stage_q;
  descent_t descent;
  logic [1:0][L-1:0][$clog2(L)-1:0] bank;
  logic [$bits(row_t)-1:0] rows[L+1];  // That of each bank, then the channel's.

  always_ff @(posedge clk_i) begin
    {owner_q, root_q, beat_q, stage_q} <= {next_owner_i, next_root_i, next_beat_i, next_stage_i};
    level_q <= level_of(next_stage_i);
  end

  always_comb begin
    descent = descent_i;
    {descent.upper.stage, descent.upper.beat} = {stage_q, beat_q};
  end

  assign rows[L] = channel_row_i;

  for (genvar c = 0; c < 2; c++) begin : g_context
    srlist_pointer_memory #(.L(L)) u_pointer_memory (
      .clk_i,
      .write_i (scu_i[c] && descent_i.stores),
      .commit_i(commit_i[c]),
      .parent_i,
      .level_i (level_q),
      .below_i (level_of(stored_below(stage_q))),
      .bank_o  (bank[c])
    );
  end

  for (genvar l = 0; l < L; l++) begin : g_lane
    row_t row;
    beat_t high;

    interleaved_llr_memory #(`POLAR_SAME_WIDTHS) u_llr_memory (
      .clk_i,
      .rst_ni,
      .next_owner_i,
      .next_stage_i,
      .next_beat_i(next_beat_i[0]),
      .read_i     (scu_i != '0),
      .owner_i    (owner_q),
      .stage_i    (stage_q),
      .beat_i     (beat_q),
      .write_i    (scu_i != '0 && descent_i.stores),
      .llr_i      (llr_o[l]),
      .high_i     (high),
      .row_o      (rows[l])
    );

    polar_one_hot_mux #(.Inputs(L + 1), .Width($bits(row_t))) u_crossbar (
      .en_i    (scu_i != '0),
      .select_i(root_q ? {1'b1, L'(0)} : (L + 1)'(1) << bank[owner_q][l]),
      .data_i  (rows),
      .data_o  (row)
    );

    interleaved_scu #(`POLAR_SAME_WIDTHS) u_scu (
      .en_i     (scu_i != '0),
      .descent_i(descent),
      .row_i    (row),
      .context_i(owner_q),
      .stored_i ({stored_i[1][l], stored_i[0][l]}),
      .llr_o    (llr_o[l]),
      .high_o   (high)
    );
  end
endmodule
