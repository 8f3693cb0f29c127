// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "srlist_widths.svh"

// Repetition sequence unit (section IV-C): SR-I of an SR node. It hands the BNU one source node a
// slot. Latency: extend_i, then sort_i in a later cycle, with the outputs valid during sort_i.
// A node with a single sequence needs no sort, and the outputs are valid during extend_i.
module srlist_rsu import polar_pkg::*, srlist_pkg::*; #(
  parameter  int unsigned L     = 8,
  parameter  int unsigned SMax  = 4,
  localparam int unsigned Width = 2 ** max_sr_stage(SMax) / 2,
  `SRLIST_WIDTHS
) (
  input  logic                           clk_i,
  input  logic                           rst_ni,
  input  logic                           extend_i,
  input  logic                           sort_i,
  input  kind_e                          kind_i,
  input  logic    [2:0]                  stage_i,
  input  logic    [1:0]                  depth_i,
  input  logic    [2:0]                  reps_i,
  input  logic    [Width-1:0]            free_i,
  input  llr_t    [L-1:0][Width-1:0]     lower_i,  // The two halves of the node.
  input  llr_t    [L-1:0][Width-1:0]     upper_i,
  input  path_t   [L-1:0]                path_i,
  output logic    [L-1:0][$clog2(L)-1:0] parent_o,
  output logic    [L-1:0][2:0]           choice_o,
  output llr_t    [L-1:0][Width-1:0]     source_o,
  output groups_t [L-1:0]                groups_o,
  output path_t   [L-1:0]                path_o     // Wagner decoding is not yet charged.
);
  `include "polar_arithmetic.svh"

  localparam int unsigned SlotW = $clog2(L), Half = SMax * L / 2;

  typedef struct packed {
    llr_t [Width-1:0] source;
    groups_t          groups;
    path_t            path;    // In the lowest bits.
  } candidate_t;

  // Candidate k * L + l is path l with sequence k. They are kept in the sorter's two halves.
  logic [$bits(candidate_t)-1:0] candidate_q[2][Half];
  wagner_t wagner_q[SMax*L];
  path_t [SMax*L-1:0] key;
  path_t [L-1:0] unused_sorted_key;
  logic [L-1:0][$clog2(SMax*L)-1:0] chosen;
  logic [L-1:0][1:0][$clog2(Half)-1:0] rivals;

  // Sequences compete with the metric of their best valid codeword (eq. 23).
  for (genvar c = 0; c < SMax * L; c++) begin : g_key
    assign key[c] = charge(path_t'(candidate_q[c/Half][c%Half]), cost_t'(wagner_q[c]));
  end

  polar_partial_sorter #(.X(SMax * L), .Y(L), .KeyW($bits(path_t))) u_ssu (
    .en_i    (sort_i),
    .key_i   (key),
    .key_o   (unused_sorted_key),
    .index_o (chosen),
    .rivals_o(rivals)
  );

  for (genvar l = 0; l < L; l++) begin : g_slot
    llr_t [SMax-1:0][Width-1:0] source;
    groups_t [SMax-1:0] groups;
    path_t [SMax-1:0] path;
    wagner_t [SMax-1:0] wagner;
    candidate_t rival[2], survivor;

    srlist_seu #(.SMax(SMax), `POLAR_SAME_WIDTHS) u_seu (
      .en_i    (extend_i),
      .kind_i,
      .stage_i,
      .depth_i,
      .reps_i,
      .free_i,
      .lower_i (lower_i[l]),
      .upper_i (upper_i[l]),
      .path_i  (path_i[l]),
      .source_o(source),
      .groups_o(groups),
      .path_o  (path),
      .wagner_o(wagner)
    );

    for (genvar k = 0; k < SMax; k++) begin : g_sequence
      localparam int unsigned C = k * L + l;
      always_ff @(posedge clk_i) begin
        if (extend_i) begin
          candidate_q[C/Half][C%Half] <= {source[k], groups[k], path[k]};
          wagner_q[C] <= wagner[k];
        end
      end
    end

    for (genvar h = 0; h < 2; h++) begin : g_half
      polar_one_hot_mux #(.Inputs(Half), .Width($bits(candidate_t))) u_rival (
        .en_i    (sort_i),
        .select_i(Half'(1) << rivals[l][h]),
        .data_i  (candidate_q[h]),
        .data_o  (rival[h])
      );
    end

    assign survivor    = chosen[l][$clog2(Half)] ? rival[1] : rival[0];
    assign parent_o[l] = sort_i ? chosen[l][SlotW-1:0] : l;
    assign choice_o[l] = sort_i ? 3'(chosen[l][$clog2(Half):SlotW]) : '0;
    assign {source_o[l], groups_o[l], path_o[l]} =
        sort_i ? survivor : {source[0], groups[0], path[0]};
  end

  `POLAR_ASSERT(caller_one_stage, sort_i, !extend_i)
  `POLAR_ASSERT(caller_node_fits, extend_i,
                32'(stage_i) <= max_sr_stage(SMax) && 32'(depth_i) inside {[1 : $clog2(SMax)]})
endmodule
