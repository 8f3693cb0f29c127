// SPDX-License-Identifier: MIT
`include "tascl_widths.svh"

// Decodes one special node for one candidate (section IV-C), and gives its best and its second-best
// continuation. Combinational. Golden model: best_two().
//
// Rep2 and SPC2 are two nodes of half the length, on the even and on the odd bits. The others have
// one such group. The second-best word changes the group in which that costs least. The even and
// the odd bits are always searched and summed apart, and joined afterwards for a single group.
module tascl_special_node import polar_pkg::*, tascl_pkg::*; #(
  `TASCL_WIDTHS,
  parameter int unsigned Leaves = SubLeaves  // Of the longest node that it is given: 8 or 16.
) (
  input  logic              en_i,         // While low, the outputs mean nothing.
  input  special_t          node_i,
  input  sub_bits_t         shortened_i,  // Of the sub-code.
  input  sub_bits_t         info_i,
  input  llr_t [Leaves-1:0] llr_i,        // Of the node.
  input  cyclic_t           cyclic_i,     // Before the sub-code.
  input  candidate_t        candidate_i,
  output candidate_t [1:0]  expanded_o
);
  `include "polar_arithmetic.svh"

  localparam int unsigned Half = Leaves / 2;
  localparam candidate_t NoCandidate = '{path: dead_path(), default: '0};

  typedef struct packed {
    logic       none;
    mag_t       mag;
    logic [3:0] index;
  } weak_t;

  typedef struct packed {
    weak_t first, second;  // The least reliable bits. Ties go to the lowest index.
    cost_t zeros, ones;    // What it costs to set all bits so.
  } survey_t;

  typedef struct packed {
    sub_bits_t word;
    cost_t     cost;
    logic      single;  // It has no other word.
    cost_t     more;    // What its second-best costs beyond the best,
    sub_bits_t flips;   // and where that differs.
  } group_t;

  logic live, high_rate;
  sub_bits_t free;
  survey_t survey[2];

  assign live      = en_i && !candidate_i.path.dead;
  assign high_rate = node_i.kind inside {Rate1, Spc, Spc2};
  assign free      = sub_mask(node_i.stage) & ~(shortened_i >> node_i.offset);

  for (genvar g = 0; g < 2; g++) begin : g_parity
    llr_t [Half-1:0] own;
    logic [Half-1:0][LlrBits-1:0] key;
    logic [1:0][LlrBits-1:0] least;
    logic [1:0][$clog2(Half)-1:0] index;
    cost_t [1:0] cost;

    always_comb begin
      {own, key} = 'x;
      if (live) begin
        for (int j = 0; j < Half; j++) begin
          own[j] = free[2*j+g] ? llr_i[2*j+g] : '0;
          key[j] = {!free[2*j+g], llr_i[2*j+g].mag};
        end
      end
    end

    polar_rank_sorter #(.X(Half), .Y(2), .KeyW(LlrBits)) u_weakest (
      .en_i   (live && high_rate),
      .key_i  (key),
      .key_o  (least),
      .index_o(index)
    );

    for (genvar b = 0; b < 2; b++) begin : g_value
      polar_cost #(.Size(Half), `POLAR_SAME_WIDTHS) u_cost (
        .en_i  (live && !high_rate),
        .llr_i (own),
        .bits_i({Half{1'(b)}}),
        .cost_o(cost[b])
      );
    end

    assign survey[g] = {
      least[0], 3'(index[0]), 1'(g), least[1], 3'(index[1]), 1'(g), cost[0], cost[1]
    };
  end

  function automatic survey_t joined(survey_t even, survey_t odd);
    survey_t both = '{
        first: even.first, second: odd.first < even.second ? odd.first : even.second,
        zeros: even.zeros + odd.zeros, ones: even.ones + odd.ones
    };
    if (odd.first < even.first) begin
      both.first  = odd.first;
      both.second = even.first < odd.second ? even.first : odd.second;
    end
    return both;
  endfunction

  // Each bit of `members` is `known`, or whichever is likelier if the node is a repetition.
  function automatic group_t repeated(cost_t zeros, cost_t ones, sub_bits_t members, logic known);
    logic chooses = node_i.kind inside {Rep, Rep2};
    logic value = chooses ? ones < zeros : known;
    return '{
        word: members & {SubLeaves{value}}, cost: value ? ones : zeros, single: !chooses,
        more: value ? zeros - ones : ones - zeros, flips: members
    };
  endfunction

  // The hard decisions, with even parity unless the node has rate 1.
  function automatic group_t decided(weak_t first, weak_t second, sub_bits_t hard);
    sub_bits_t least = 16'd1 << first.index;
    group_t group = '{hard, '0, first.none, cost_t'(first.mag), least};
    if (node_i.kind != Rate1) begin
      group.single = second.none;
      group.flips |= 16'd1 << second.index;
      group.more += cost_t'(second.mag);
      if (^hard) begin
        group.word ^= least;
        group.cost = cost_t'(first.mag);
        group.more = cost_t'(second.mag) - cost_t'(first.mag);
      end
    end
    return group;
  endfunction

  function automatic candidate_t continued(path_t path, sub_bits_t word);
    sub_bits_t leaves = candidate_i.leaves | encode_blocks(word, 4) << node_i.offset;
    return '{path, candidate_i.origin, leaves};
  endfunction

  function automatic candidate_t [1:0] expand();
    logic [2:0] phase = 3'(node_i.offset % 5);
    logic known = node_i.kind == ParityCheck
        && cyclic_i[phase] ^ (^(candidate_i.leaves & info_i & 16'h8421 << phase));
    logic halved = node_i.kind inside {Rep2, Spc2};
    group_t groups[2] = '{2{group_t'{single: 1'b1, default: '0}}};
    sub_bits_t hard = '0, word;
    logic q;
    candidate_t [1:0] expanded;
    for (int j = 0; j < Leaves; j++) hard[j] = llr_i[j].neg;
    for (int g = 0; g < 2; g++) begin
      sub_bits_t members = halved ? free & 16'h5555 << g : free;
      survey_t of = halved || g == 1 ? survey[g] : joined(survey[0], survey[1]);
      if (g == 0 || halved) begin
        groups[g] = high_rate ? decided(of.first, of.second, hard & members)
                              : repeated(of.zeros, of.ones, members, known);
      end
    end
    q           = {groups[1].single, groups[1].more} < {groups[0].single, groups[0].more};
    word        = groups[0].word | groups[1].word;
    expanded[0] = continued(charge(candidate_i.path, groups[0].cost + groups[1].cost), word);
    expanded[1] = continued(charge(expanded[0].path, groups[q].more), word ^ groups[q].flips);
    // A sub-code of rate 1 takes its hard decisions, with no sort.
    if (groups[q].single || (node_i.kind == Rate1 && node_i.stage == 4)) begin
      expanded[1] = NoCandidate;
    end
    return expanded;
  endfunction

  always_comb begin
    expanded_o = 'x;
    if (en_i) expanded_o = candidate_i.path.dead ? {2{NoCandidate}} : expand();
  end
endmodule
