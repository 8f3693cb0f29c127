// SPDX-License-Identifier: MIT

// Nodes and instructions of the SR-List decoder, and what its units derive from them.
//
// Ren, Kristensen, Shen, Balatsoukas-Stimming, Zhang and Burg, "A Sequence Repetition Node-Based
// Successive Cancellation List Decoder for 5G Polar Codes: Algorithm and Implementation", 2022.
// Equation, figure and section numbers in this folder are that paper's.
package srlist_pkg;
  import polar_pkg::*;

  // A basic node, or the source of an SR node. KindPc is one parity-check bit of the uplink.
  typedef enum logic [2:0] {
    KindR0,
    KindRep,
    KindR1,
    KindSpc,
    KindType3,
    KindPc
  } kind_e;

  // A node beat of the configuration packet, without its 11 reserved bits.
  typedef struct packed {
    logic [2:0] reps;       // Bit t: the t-th left descendant from the top is REP, not R0.
    logic [1:0] depth;      // Left descendants above the source; 0 for a basic node.
    kind_e      kind;
    logic [2:0] stage;      // The node has 2**stage leaves.
    logic [9:0] position;   // Its first leaf.
    bits_t      shortened;  // Bit j: leaf j is shortened.
  } node_t;

  typedef struct packed {
    logic  last;
    node_t node;
  } instr_t;

  // One cycle of an SCU pass.
  typedef struct packed {
    logic [3:0] stage;   // The stored stage that is read.
    logic [2:0] beat;    // Its row.
    logic [1:0] right;   // The turns from there, first in bit 1: g where set, else f.
    logic       single;  // The node is only one stage down.
  } pass_t;

  // What a node's next cycle in the NPU uses.
  typedef struct packed {
    logic extend;    // The RSU's first stage.
    logic sort;      // Its second, which empties it.
    logic load;      // The BNU's first cycle.
    logic wagner;
    logic forking;
    logic finishes;  // It is the node's last cycle.
  } need_t;

  // The stage of the largest SR node, for a given |S|max.
  function automatic int unsigned max_sr_stage(int unsigned s_max);
    return s_max >= 8 ? 5 : 4;
  endfunction

  // The width of a trace record.
  function automatic int unsigned trace_bits(int unsigned slots, int unsigned n_max);
    return 88 + slots * (328 + n_max);
  endfunction

  // R1, SPC and TYPE-III: the G-PC nodes.
  function automatic logic is_high_rate(kind_e kind);
    return kind inside {KindR1, KindSpc, KindType3};
  endfunction

  // The frozen leaves of a G-PC node.
  function automatic bits_t frozen_mask(kind_e kind);
    return bits_t'({kind == KindType3, kind != KindR1});
  endfunction

  function automatic logic [4:0] source_offset(logic [2:0] stage, logic [1:0] depth);
    return 5'((6'd1 << stage) - (6'd1 << (stage - 3'(depth))));
  endfunction

  // The bits of the source's codeword that are free, because they are not shortened.
  function automatic bits_t source_mask(bits_t shortened, logic [2:0] stage, logic [1:0] depth);
    return (leaf_mask(stage) & ~shortened) >> source_offset(stage, depth);
  endfunction

  // Bit j: leaf j of the node carries information.
  function automatic bits_t info_mask(node_t node);
    bits_t info = source_mask(node.shortened, node.stage, node.depth) & ~frozen_mask(node.kind);
    logic unused_position = ^node.position;
    if (node.kind == KindRep) return leaf_mask(node.stage) ^ (leaf_mask(node.stage) >> 1);
    if (!is_high_rate(node.kind)) return '0;
    info <<= source_offset(node.stage, node.depth);
    for (int t = 0; t < 3; t++) begin
      info |= (bits_t'(node.reps[t]) << source_offset(node.stage, 2'(t + 1))) >> 1;
    end
    return info;
  endfunction

  // Spreads a source's partial sums over its SR node (eqs. 11 and 20). Bit t of `choice` is the
  // bit that the t-th left descendant repeats.
  function automatic bits_t repeat_sums(bits_t sums, logic [2:0] stage, logic [1:0] depth,
                                        logic [2:0] choice);
    for (int t = 2; t >= 0; t--) begin
      logic [2:0] below = stage - 3'(t + 1);
      bits_t copy = '0;
      if (2'(t) < depth) begin
        for (int s = 0; s < 5; s++) begin
          if (below == 3'(s)) copy |= (sums & leaf_mask(3'(s))) << (1 << s);
        end
        sums = copy | (sums ^ (leaf_mask(below) & {32{choice[t]}}));
      end
    end
    return sums;
  endfunction

  // The upper half of a node at `stage`, which is at most `top`. Beyond its end it has no meaning.
  function automatic beat_t upper_half(beat_t llr, logic [2:0] stage, int unsigned top);
    beat_t upper = llr >> (LlrW << (top - 1));
    for (int s = 1; s < top; s++) begin
      if (stage == 3'(s)) for (int j = 0; j < (1 << s) / 2; j++) upper[j] = llr[(1<<s)/2+j];
    end
    return upper;
  endfunction

  // The least reliable bit of some set.
  typedef struct packed {
    logic       none;  // The set is empty.
    mag_t       mag;
    logic [4:0] index;
  } weak_t;

  // What Wagner decoding needs (eqs. 13 and 14), for the even bits and for the odd bits. Only
  // TYPE-III keeps them apart: for SPC and R1 both entries describe the whole node.
  typedef struct packed {
    weak_t [1:0] least;
    logic [1:0]  odd;    // The group's hard decisions have odd parity. Never set for R1.
  } groups_t;

  function automatic groups_t form_groups(kind_e kind, weak_t [1:0] least, bits_t hard);
    weak_t overall = least[1] < least[0] ? least[1] : least[0];
    if (kind == KindType3) return {least, ^(hard & 32'haaaaaaaa), ^(hard & 32'h55555555)};
    return {{2{overall}}, {2{kind == KindSpc && ^hard}}};
  endfunction

  typedef logic [LlrW-1:0] wagner_t;

  // Eq. 24.
  function automatic wagner_t wagner_cost(kind_e kind, groups_t groups);
    logic unused_places = ^groups;
    return (groups.odd[0] ? wagner_t'(groups.least[0].mag) : '0)
        + (groups.odd[1] && kind == KindType3 ? wagner_t'(groups.least[1].mag) : '0);
  endfunction

  function automatic bits_t hard_decisions(beat_t llr);
    bits_t hard;
    for (int j = 0; j < BeatLlrs; j++) hard[j] = llr[j].neg;
    return hard;
  endfunction
endpackage
