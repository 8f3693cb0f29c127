// SPDX-License-Identifier: MIT

// Decodes one special node for one candidate (section IV-C), and gives its best and its second-best
// continuation. Combinational. Golden model: expand().
//
// Rep2 and SPC2 are two nodes of half the length, on the even and on the odd bits. The others have
// one such group. The second-best word changes the group in which that costs least.
module tascl_special_node import polar_pkg::*, tascl_pkg::*; (
  input  logic             en_i,         // While low, there are no candidates.
  input  special_t         node_i,
  input  sub_bits_t        shortened_i,  // Of the sub-code.
  input  sub_bits_t        info_i,
  input  sub_llr_t         llr_i,
  input  cyclic_t          cyclic_i,     // Before the sub-code.
  input  candidate_t       candidate_i,
  output candidate_t [1:0] expanded_o
);
  typedef struct packed {
    logic       none;
    fast_mag_t  mag;
    logic [3:0] index;
  } weak_t;

  typedef struct packed {
    sub_bits_t word;
    cost_t     cost;
    logic      single;  // It has no other word.
    cost_t     more;    // What its second-best costs beyond the best,
    sub_bits_t flips;   // and where that differs.
  } group_t;

  function automatic sub_llr_t descend();
    sub_llr_t llr = llr_i;
    for (int s = 3; s >= 0; s--) begin
      sub_bits_t sums = encode_blocks(candidate_i.leaves, s) >> (node_i.offset & (4'he << s));
      if (3'(s) >= node_i.stage) begin
        for (int j = 0; j < 1 << s; j++) begin
          fast_t a = llr[j], b = llr[j+(1<<s)];
          llr[j] = node_i.offset[s] ? fast_g(a, b, sums[j]) : fast_f(a, b);
        end
      end
    end
    return llr;
  endfunction

  // Ties go to the lowest index.
  function automatic weak_t weakest(fast_mag_t [SubLeaves-1:0] mag, sub_bits_t eligible);
    /*verilator no_inline_task*/
    weak_t least[SubLeaves];
    for (int j = 0; j < SubLeaves; j++) least[j] = {!eligible[j], mag[j], 4'(j)};
    for (int width = SubLeaves / 2; width > 0; width /= 2) begin
      for (int j = 0; j < width; j++) if (least[j+width] < least[j]) least[j] = least[j+width];
    end
    return least[0];
  endfunction

  function automatic cost_t total(fast_mag_t [SubLeaves-1:0] mag, sub_bits_t chosen);
    /*verilator no_inline_task*/
    cost_t sum[SubLeaves];
    for (int j = 0; j < SubLeaves; j++) sum[j] = cost_t'(mag[j]) & -cost_t'(chosen[j]);
    for (int width = SubLeaves / 2; width > 0; width /= 2) begin
      for (int j = 0; j < width; j++) sum[j] += sum[j+width];
    end
    return sum[0];
  endfunction

  // Each bit of `members` is `known`, or whichever is likelier if the node is a repetition.
  function automatic group_t repeated(fast_mag_t [SubLeaves-1:0] mag, sub_bits_t hard,
                                      sub_bits_t members, logic known);
    cost_t zeros = total(mag, members & hard), ones = total(mag, members & ~hard);
    logic free = node_i.kind inside {Rep, Rep2};
    logic value = free ? ones < zeros : known;
    return '{
        word: members & {SubLeaves{value}}, cost: value ? ones : zeros, single: !free,
        more: value ? zeros - ones : ones - zeros, flips: members
    };
  endfunction

  // The hard decisions, with even parity unless the node has rate 1.
  function automatic group_t decided(fast_mag_t [SubLeaves-1:0] mag, sub_bits_t hard,
                                     sub_bits_t members);
    weak_t first = weakest(mag, members), second;
    sub_bits_t least = 16'd1 << first.index;
    group_t group = '{hard & members, '0, first.none, cost_t'(first.mag), least};
    if (node_i.kind != Rate1) begin
      second       = weakest(mag, members & ~least);
      group.single = second.none;
      group.flips |= 16'd1 << second.index;
      group.more += cost_t'(second.mag);
      if (^group.word) begin
        group.word ^= least;
        group.cost = cost_t'(first.mag);
        group.more = cost_t'(second.mag) - cost_t'(first.mag);
      end
    end
    return group;
  endfunction

  function automatic candidate_t continued(sub_bits_t word, cost_t cost);
    sub_bits_t leaves = candidate_i.leaves | encode_blocks(word, 4) << node_i.offset;
    return '{charge(candidate_i.path, cost), candidate_i.origin, leaves};
  endfunction

  function automatic candidate_t [1:0] expand();
    sub_llr_t llr = descend();
    fast_mag_t [SubLeaves-1:0] mag;
    sub_bits_t hard, free = sub_mask(node_i.stage) & ~(shortened_i >> node_i.offset);
    logic [2:0] phase = 3'(node_i.offset % 5);
    logic known = node_i.kind == ParityCheck
        && cyclic_i[phase] ^ (^(candidate_i.leaves & info_i & 16'h8421 << phase));
    logic halved = node_i.kind inside {Rep2, Spc2};
    group_t groups[2] = '{2{group_t'{single: 1'b1, default: '0}}};
    logic q;
    candidate_t [1:0] expanded;
    for (int j = 0; j < SubLeaves; j++) {hard[j], mag[j]} = {llr[j][FastW-1], magnitude(llr[j])};
    for (int g = 0; g < 2; g++) begin
      sub_bits_t members = halved ? free & 16'h5555 << g : free;
      if (g == 0 || halved) begin
        groups[g] = node_i.kind inside {Rate1, Spc, Spc2} ? decided(mag, hard, members)
                                                         : repeated(mag, hard, members, known);
      end
    end
    q = {groups[1].single, groups[1].more} < {groups[0].single, groups[0].more};
    groups[0].word |= groups[1].word;
    groups[0].cost += groups[1].cost;
    expanded[0] = continued(groups[0].word, groups[0].cost);
    expanded[1] = continued(groups[0].word ^ groups[q].flips, groups[0].cost + groups[q].more);
    // A sub-code of rate 1 takes its hard decisions, with no sort.
    if (groups[q].single || (node_i.kind == Rate1 && node_i.stage == 4)) begin
      expanded[1] = NoCandidate;
    end
    return expanded;
  endfunction

  always_comb begin
    expanded_o = {2{NoCandidate}};
    if (en_i && !candidate_i.path.dead) expanded_o = expand();
  end
endmodule
