`include "formal.svh"
`include "srlist_widths.svh"

// Whatever its SEUs give, srlist_rsu ranks the sequences with the cost of Wagner decoding included,
// and hands over the survivors. Without a sort, each path keeps its slot and sequence 0.
module rsu_proof import polar_pkg::*, srlist_pkg::*, definitions_pkg::*, node_rules_pkg::*; #(
  parameter  int SMax  = 4,  // 2 or 4.
  localparam int L     = 2,
  localparam int Width = 8,
  `SRLIST_WIDTHS
) (
  input logic                    clk_i, reset_i, extend_i, sort_i,
  input kind_e                   kind_i,
  input logic [2:0]              stage_i, reps_i,
  input logic [1:0]              depth_i,
  input logic [Width-1:0]        free_i,
  input llr_t [L-1:0][Width-1:0] lower_i, upper_i,
  input path_t [L-1:0]           path_i
);
  `FORMAL_RESET

  localparam int Half = SMax * L / 2;

  typedef struct packed {
    llr_t [Width-1:0] source;
    groups_t          groups;
    path_t            path;
  } sequence_t;

  logic [L-1:0] parent;
  logic [L-1:0][2:0] choice;
  llr_t [L-1:0][Width-1:0] source;
  groups_t [L-1:0] groups;
  path_t [L-1:0] path;
  sequence_t offered[SMax*L], held_q[SMax*L];
  path_t [SMax*L-1:0] key_q;
  logic filled_q;

  srlist_rsu #(.L(L), .SMax(SMax)) dut (
    .clk_i, .rst_ni, .extend_i, .sort_i, .kind_i, .stage_i, .depth_i, .reps_i, .free_i, .lower_i,
    .upper_i, .path_i, .parent_o(parent), .choice_o(choice), .source_o(source), .groups_o(groups),
    .path_o(path)
  );

  always_ff @(posedge clk_i) filled_q <= rst_ni && (filled_q || extend_i);

  for (genvar c = 0; c < SMax * L; c++) begin : g_candidate
    localparam int K = c / L, P = c % L;
    int sum;

    assign offered[c] = {dut.g_slot[P].source[K], dut.g_slot[P].groups[K], dut.g_slot[P].path[K]};
    assign sum        = int'(offered[c].path.pm) + int'(dut.g_slot[P].wagner[K]);

    always_ff @(posedge clk_i) begin
      if (extend_i) begin
        held_q[c] <= offered[c];
        key_q[c]  <= {offered[c].path.dead, pm_t'(smaller(sum, PmMax))};
      end
    end

    `LEMMA(holds_it, filled_q,
           dut.candidate_q[c/Half][c%Half] == held_q[c] && dut.key[c] == key_q[c])
  end

  for (genvar l = 0; l < L; l++) begin : g_slot
    sequence_t given;
    logic [3:0] number, due;

    assign given  = {source[l], groups[l], path[l]};
    assign number = {choice[l], parent[l]};
    assign due    = survivor_of(keys_t'(key_q), Half, L, l);

    `define SEU dut.g_slot[l].u_seu
    `CLAIM(extends_its_path, extend_i, `SEU.en_i
           && {`SEU.lower_i, `SEU.upper_i, `SEU.path_i} == {lower_i[l], upper_i[l], path_i[l]})
    `CLAIM(extends_by_the_node, extend_i,
           {`SEU.kind_i, `SEU.stage_i, `SEU.depth_i, `SEU.reps_i, `SEU.free_i}
           == {kind_i, stage_i, depth_i, reps_i, free_i})
    `undef SEU
    `CLAIM(keeps_the_best, sort_i && filled_q, number == due)
    `CLAIM(hands_it_over, sort_i && filled_q, given == held_q[number[$clog2(SMax*L)-1:0]])
    `CLAIM(stays_without_a_sort, extend_i && !sort_i, number == l && given == offered[l])
  end

  `COVER(sort_i && filled_q && choice[0] == 3'(SMax - 1) && parent[0] && !path[0].dead)
endmodule
