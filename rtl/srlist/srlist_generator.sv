// SPDX-License-Identifier: MIT

// Online instruction generator: cuts a code into nodes, one a cycle, from its leaves alone, for the
// decoders that take no instruction list. Golden model: decompose(). It is section V of Ren et al.,
// "A Node-Based Polar List Decoder with Frame Interleaving and Ensemble Decoding Support", 2024.
//
// A window of each size is matched around the next leaf, and the largest that is a node is taken.
// Latency: 1 cycle from start_i or next_i to block_o. instr_o is valid once leaves_i is that block.
module srlist_generator import polar_pkg::*, srlist_pkg::*; #(
  parameter int unsigned SMax = 4
) (
  input  logic       clk_i,
  input  logic       start_i,  // A new code, which the next two describe.
  input  logic [3:0] log_n_i,
  input  bits_t      busy_i,   // Bit b: block b has a leaf to decode.
  input  logic       next_i,   // instr_o is taken.
  output logic [4:0] block_o,
  input  leaves_t    leaves_i,
  output instr_t     instr_o,
  output logic       opens_o   // It is the first node of its block.
);
  typedef struct packed {
    logic       found;
    kind_e      kind;
    logic [1:0] depth;
    logic [2:0] reps;
  } shape_t;

  function automatic logic is_rep(bits_t info, bits_t frozen, logic [2:0] stage);
    return frozen == leaf_mask(stage) >> 1 && info != '0;
  endfunction

  // R0 or REP left descendants, then the largest source.
  function automatic shape_t sequence_node(bits_t info, bits_t frozen, logic [2:0] stage);
    shape_t shape = '0;
    logic viable = 1'b1;
    for (int depth = 0; depth <= $clog2(SMax); depth++) begin
      logic [2:0] source = stage - 3'(depth);
      bits_t left = leaf_mask(source - 3'd1);
      if (viable) begin
        shape.depth = 2'(depth);
        shape.kind  = kind_e'(KindR1 + 3'(frozen[0]) + 3'(frozen[1]));
        shape.found = frozen inside {0, 1, 3} && frozen != leaf_mask(source);
        viable = !shape.found && source != '0 && 32'(stage) <= max_sr_stage(SMax)
            && ((info & left) == '0 || is_rep(info & left, frozen & left, source - 3'd1));
        shape.reps |= 3'(viable && (info & left) != '0) << depth;
        info >>= 6'd1 << (source - 3'd1);
        frozen >>= 6'd1 << (source - 3'd1);
      end
    end
    return shape;
  endfunction

  function automatic shape_t match(bits_t high, bits_t low, logic [2:0] stage);
    bits_t info = ~high & low, frozen = ~high & ~low & leaf_mask(stage);
    shape_t shape = '{found: 1'b1, kind: KindR0, default: '0};
    if ((high & ~low) != '0) shape = '{found: stage == '0, kind: KindPc, default: '0};
    else if (stage != '0 && is_rep(info, frozen, stage)) shape.kind = KindRep;
    else if (info != '0) shape = sequence_node(info, frozen, stage);
    return shape;
  endfunction

  logic first_q, one_block_q;
  logic [4:0] offset_q, leaf;
  logic [5:0] after;
  bits_t busy_q, open;
  node_t node;

  assign open = leaves_i.high ^ leaves_i.low;
  assign leaf = first_q ? lowest(open) : offset_q;

  always_comb begin
    node = '0;
    for (int s = 0; s <= 5; s++) begin
      logic [4:0] from;
      bits_t high, low;
      shape_t shape;
      from  = leaf & (5'h1f << s);
      high  = leaves_i.high >> from & leaf_mask(3'(s));
      low   = leaves_i.low >> from & leaf_mask(3'(s));
      shape = match(high, low, 3'(s));
      if (shape.found && !(s == 5 && one_block_q)) begin  // The root is never a node.
        node = '{'0, shape.reps, shape.depth, shape.kind, 3'(s), {block_o, from}, high & low};
      end
    end
  end

  assign after   = 6'(node.position[4:0]) + (6'd1 << node.stage);
  assign instr_o = '{last: open >> after == '0 && busy_q >> block_o >> 1 == '0, node: node};
  assign opens_o = first_q || offset_q == '0;

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      {first_q, one_block_q, busy_q} <= {1'b1, log_n_i == 5, busy_i};
      block_o <= lowest(busy_i);
    end else if (next_i) begin
      {first_q, offset_q} <= {1'b0, after[4:0]};
      if (after[5]) block_o <= block_o + 5'd1;
    end
  end
endmodule
