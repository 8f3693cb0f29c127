// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// Partial-sum unit and memory (Ren et al., section IV-E). In one cycle each slot copies its
// parent's sums, combines the node's with those of its left siblings and stores the outcome.
//
// The sums that wait at stage s are bits 2**s to 2**(s+1)-1 of stored_o, and are 0 when none wait.
// So frozen leaves that are skipped at the front of a frame need no write.
module polar_psu import polar_pkg::*; #(
  parameter int unsigned L        = 8,
  parameter int unsigned NMax     = 1024,
  parameter int unsigned Contexts = 1,    // Memories that share the unit: 1 or 2.
  parameter bit          Bypass   = 1'b0  // With one: stored_o shows a commit in its own cycle.
) (
  input  logic                                 clk_i,
  input  logic                                 rst_ni,
  input  logic  [Contexts-1:0]                 start_i,  // Clears it, unless any commits.
  input  logic  [Contexts-1:0]                 commit_i,
  input  logic  [3:0]                          log_n_i,
  input  logic  [9:0]                          position_i,
  input  logic  [2:0]                          stage_i,
  input  logic  [L-1:0][index_bits(L)-1:0]     parent_i,
  input  bits_t [L-1:0]                        sums_i,
  output logic  [Contexts-1:0][L-1:0][NMax-1:0] stored_o
);
  localparam int unsigned Stages = $clog2(NMax);

  // Adding the node's size to its position clears the stages that are combined, and sets the one
  // that is stored. The root's sums are not kept.
  logic [Stages-1:0] waiting, next_waiting;
  assign waiting      = position_i[Stages-1:0];
  assign next_waiting = (waiting + (Stages'(1) << stage_i)) & ~({Stages{1'b1}} << log_n_i);

  logic commits;
  logic [NMax-1:0] stored_q[Contexts][L], own[L];

  assign commits = commit_i != '0;

  // The stages that go on waiting, and the one that is new. Without a commit there are none, which
  // is how a start clears. With the bypass, each slot idles instead and shows all of its own.
  logic idles;
  logic [Stages-1:0] keeps, puts;

  assign idles = Bypass && !commits;
  assign keeps = commits ? next_waiting & waiting : {Stages{idles}};
  assign puts  = commits ? next_waiting & ~waiting : '0;

  for (genvar l = 0; l < L; l++) begin : g_slot
    logic [index_bits(L)-1:0] parent;
    logic [NMax-1:0] copied, inherited, stored_d;

    // One AND-OR-invert gate a bit is the smallest multiplexer, so the copy carries inverted sums.
    if (Contexts > 1) begin : g_shared
      assign own[l] = ~((commit_i[0] ? stored_q[0][l] : '0) | (commit_i[1] ? stored_q[1][l] : '0));
      assign inherited = ~copied;
    end else begin : g_alone
      assign own[l]    = stored_q[0][l];
      assign inherited = copied;
    end

    assign parent = idles ? l : parent_i[l];

    polar_one_hot_mux #(.Inputs(L), .Width(NMax)) u_copy (
      .en_i    (commits || idles),
      .select_i(L'(1) << parent),
      .data_i  (own),
      .data_o  (copied)
    );

    logic unused_first;  // No stage has bit 0.
    assign unused_first = inherited[0];
    assign stored_d[0]  = 1'b0;

    for (genvar s = 0; s < Stages; s++) begin : g_stage
      localparam int unsigned Size = 2 ** s;
      logic [Size-1:0] left, sums;
      assign left = inherited[Size+:Size];

      if (s == 0) begin : g_leaf
        assign sums = sums_i[l][0];
      end else begin : g_inner
        logic [Size-1:0] combined;
        assign combined = {g_stage[s-1].sums, g_stage[s-1].sums ^ g_stage[s-1].left};
        assign sums     = Size <= BeatLlrs && 32'(stage_i) == s ? Size'(sums_i[l]) : combined;
      end

      assign stored_d[Size+:Size] = (keeps[s] ? left : '0) | (puts[s] ? sums : '0);
    end

    for (genvar c = 0; c < Contexts; c++) begin : g_context
      assign stored_o[c][l] = Bypass ? stored_d : stored_q[c][l];

      always_ff @(posedge clk_i) begin
        if (commits ? commit_i[c] : start_i[c]) stored_q[c][l] <= idles ? '0 : stored_d;
      end
    end
  end

  `POLAR_ASSERT(caller_aligned_node, commits, (position_i & ~(10'h3ff << stage_i)) == '0)
endmodule
