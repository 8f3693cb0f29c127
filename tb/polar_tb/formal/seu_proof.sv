`include "formal.svh"
`include "srlist_widths.svh"

// For each repetition sequence, srlist_seu gives the source's LLRs, the metric of their hard
// decisions spread over the whole node, and what Wagner decoding needs and costs.
module seu_proof import polar_pkg::*, srlist_pkg::*, definitions_pkg::*, node_rules_pkg::*; #(
  parameter  int SMax  = 4,  // 2 or 4.
  parameter  int Stage = 3,
  localparam int Size  = 2 ** Stage,
  localparam int Width = 8,
  `SRLIST_WIDTHS
) (
  input kind_e            kind_i,
  input logic             deep_i,  // Two left descendants, not one.
  input logic [2:0]       reps_i,
  input logic [Width-1:0] free_i,
  input llr_t [Width-1:0] lower_i, upper_i,  // Beyond the node they are anything.
  input path_t            path_i
);
  `FORMAL_NO_RESET

  localparam int Depth = $clog2(SMax);

  llr_t [SMax-1:0][Width-1:0] source;
  groups_t [SMax-1:0] groups;
  path_t [SMax-1:0] path;
  wagner_t [SMax-1:0] wagner;
  beat_t llr;
  bits_t free, leaves, frozen;
  llr_t [Width-1:0] lower, upper;
  logic [1:0] depth;
  logic checked, apart;

  // The depth and the LLRs are made legal, not assumed so, which lets equal gates be merged.
  assign depth = deep_i && SMax > 2 ? 2'd2 : 2'd1;

  always_comb begin
    {lower, upper} = {lower_i, upper_i};
    for (int j = 0; j < Size / 2; j++) begin
      lower[j].neg &= lower[j].mag != '0;
      upper[j].neg &= upper[j].mag != '0;
    end
  end

  srlist_seu #(.SMax(SMax)) dut (
    .en_i(1'b1), .kind_i, .stage_i(3'(Stage)), .depth_i(depth), .reps_i,
    .free_i(free[Width-1:0]), .lower_i(lower), .upper_i(upper), .path_i, .source_o(source),
    .groups_o(groups), .path_o(path), .wagner_o(wagner)
  );

  assign llr     = beat_t'({upper[Size/2-1:0], lower[Size/2-1:0]});
  assign leaves  = first_bits(Size >> depth);
  assign free    = bits_t'(free_i) & leaves;
  assign apart   = kind_i == KindType3;
  assign checked = kind_i != KindR1;
  assign frozen  = apart ? 3 : bits_t'(checked);

  // One g for each left descendant, from the top. A shortened bit reads 0.
  function automatic beat_t source_of(logic [2:0] choice);
    beat_t right = llr;
    for (int t = 0; t < Depth; t++) begin
      for (int j = 0; j < Size >> t + 1; j++) begin
        int a = value_of(right[j]), b = value_of(right[j+(Size>>t+1)]);
        if (t < int'(depth)) right[j] = llr_of(g(a, b, choice[t], LlrMax));
      end
    end
    for (int j = 0; j < BeatLlrs; j++) if (j >= Size / 2 || !free[j]) right[j] = '0;
    return right;
  endfunction

  // A bit of the node is its bit of the source, plus each left descendant that it lies under.
  function automatic bits_t spread(bits_t word, logic [2:0] choice);
    bits_t whole = '0;
    for (int j = 0; j < Size; j++) begin
      for (int t = 0; t < Depth; t++) begin
        if (t < int'(depth) && !j[Stage-1-t]) whole[j] ^= choice[t];
        if (t + 1 == int'(depth)) whole[j] ^= word[j%(Size>>t+1)];
      end
    end
    return whole;
  endfunction

  for (genvar k = 0; k < SMax; k++) begin : g_sequence
    beat_t due;
    bits_t [1:0] repair;
    logic exists;

    assign exists = (3'(k) & ~reps_i) == '0;
    assign due    = source_of(k);

    for (genvar q = 0; q < 2; q++) begin : g_group
      bits_t group;
      assign group     = free & group_of(apart, q);
      assign repair[q] = checked ? repair_of(due, group, Size / 2) : '0;

      `CLAIM(finds_the_weakest, exists && free != '0,
             groups[k].least[q] == described(due, weakest_of(due, group, Size / 2), Size / 2))
      `CLAIM(finds_the_parity, exists, groups[k].odd[q] == (repair[q] != '0))
    end

    `CLAIM(gives_the_source, exists, source[k] == due[Width-1:0])
    `CLAIM(pays_for_the_word, exists,
           path[k] == {path_i.dead, metric_of(path_i.pm, llr, spread(hard_of(due, Size), k), Size)})
    `CLAIM(prices_the_repair, exists,
           int'(wagner[k]) == cost_of(due, hard_of(due, Size) ^ (repair[0] | repair[1]), Size / 2))
    `CLAIM(others_are_dead, !exists, path[k] == '1)
  end

  `ASSUME(a_legal_node, kind_i inside {KindR1, KindSpc, KindType3} && reps_i >> depth == '0
                        && (frozen & ~free) == '0 && leaves != frozen)

  `COVER(!path[SMax-1].dead && path[SMax-1].pm > path[0].pm && wagner[1] != '0)
endmodule
