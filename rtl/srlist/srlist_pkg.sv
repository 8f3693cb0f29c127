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

  // A node beat of the configuration packet, without its 8 reserved bits.
  typedef struct packed {
    logic [2:0] budget;     // 1 more than its most forks, or 0 for the limit of its kind.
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
    logic unused_fields = ^{node.position, node.budget};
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

  // The place of the lowest bit that is set.
  function automatic logic [4:0] lowest(bits_t set);
    logic [3:0][2:0] in_byte = '0;
    logic [1:0] first = '0;
    for (int b = 3; b >= 0; b--) begin
      for (int j = 7; j >= 0; j--) if (set[8*b+j]) in_byte[b] = 3'(j);
      if (set[8*b+:8] != '0) first = 2'(b);
    end
    return {first, in_byte[first]};
  endfunction
endpackage
