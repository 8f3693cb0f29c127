`include "formal.svh"
`include "tascl_widths.svh"

// tascl_special_node gives the two likeliest codewords of a node, each with the metric of its word.
module special_node_proof import polar_pkg::*, tascl_pkg::*, node_rules_pkg::*; #(
  parameter int Size = 4,  // Of the largest node, up to 8.
  parameter int Only = 7,  // Below 7: only this kind of special_e, at that size, and no rivals.
  parameter int Leaves = SubLeaves,
  `TASCL_WIDTHS
) (
  input special_t        node_i,
  input sub_bits_t       shortened_i, info_i,
  input sub_llr_t        llr_i,  // Beyond the node they are anything.
  input cyclic_t         cyclic_i,
  input candidate_t      candidate_i,
  input logic [Size-1:0] rival_i
);
  `FORMAL_NO_RESET

  candidate_t [1:0] expanded;
  special_e kind;
  logic [2:0] stage;
  bits_t leaves, free, frozen;
  bits_t [1:0] word;
  beat_t llr;
  logic live, has_second, apart, parity_bit;

  tascl_special_node #(.Leaves(Leaves)) dut (
    .en_i(1'b1), .node_i({kind, stage, node_i.offset}), .shortened_i, .info_i,
    .llr_i(llr_i[Leaves-1:0]), .cyclic_i, .candidate_i, .expanded_o(expanded)
  );

  // From leaves to a word, and back.
  function automatic bits_t transformed(bits_t bits);
    bits_t result = '0;
    for (int j = 0; j < Size; j++) begin
      for (int i = 0; i < Size; i++) if ((i & j) == j) result[j] ^= bits[i];
    end
    return result;
  endfunction

  function automatic logic is_codeword(bits_t bits);
    if (kind == ParityCheck) return bits == bits_t'(parity_bit);
    return (bits & ~free) == '0 && (transformed(bits) & frozen) == '0;
  endfunction

  assign kind       = Only < 7 ? special_e'(Only) : node_i.kind;
  assign stage      = Only < 7 ? 3'($clog2(Size)) : node_i.stage;
  assign leaves     = first_bits(1 << stage) & first_bits(Size);
  assign free       = leaves & ~(bits_t'(shortened_i) >> node_i.offset);
  assign apart      = kind inside {Rep2, Spc2};
  assign live       = !candidate_i.path.dead;
  assign has_second = !expanded[1].path.dead;

  always_comb begin
    case (kind)
      Rate0:   frozen = leaves;
      Rep:     frozen = leaves >> 1;
      Rep2:    frozen = leaves >> 2;
      Spc:     frozen = 1;
      Spc2:    frozen = 3;
      default: frozen = '0;
    endcase
    llr = '0;  // A shortened bit costs nothing.
    for (int j = 0; j < Size; j++) if (free[j]) llr[j] = llr_i[j];
    parity_bit = 1'b0;
    for (int at = 0; at < SubLeaves; at++) begin
      if (node_i.offset == 4'(at)) begin
        parity_bit = cyclic_i[at%5];
        for (int i = at - 5; i >= 0; i -= 5) parity_bit ^= info_i[i] && candidate_i.leaves[i];
      end
    end
  end

  for (genvar c = 0; c < 2; c++) begin : g_candidate
    logic exists;
    assign exists  = c == 0 ? live : has_second;
    assign word[c] = transformed(bits_t'(expanded[c].leaves) >> node_i.offset);

    `CLAIM(continues_its_parent, exists,
           expanded[c].origin == candidate_i.origin && !expanded[c].path.dead
           && (expanded[c].leaves & ~sub_bits_t'(leaves << node_i.offset)) == candidate_i.leaves)
    `CLAIM(is_a_codeword, exists, is_codeword(word[c]))
    `CLAIM(pays_for_the_word, exists,
           expanded[c].path.pm == metric_of(candidate_i.path.pm, llr, word[c], Size))
    `CLAIM(else_is_dead, !exists, expanded[c].path == '1)
  end

  // The rules for ties, by which each group has a best word and one change to it.
  bits_t [1:0] best, change;
  bits_t due;
  logic odd_changes;

  for (genvar q = 0; q < 2; q++) begin : g_group
    bits_t group, first, second;

    assign group  = free & group_of(apart, q);
    assign first  = weakest_of(llr, group, Size);
    assign second = weakest_of(llr, group & ~first, Size);

    always_comb begin
      {best[q], change[q]} = {hard_of(llr, Size) & group, first};
      if (kind inside {Rep, Rep2}) begin
        best[q]   = cost_of(llr, group, Size) < cost_of(llr, '0, Size) ? group : '0;
        change[q] = group;
      end else if (kind != Rate1) begin
        best[q] ^= repair_of(llr, group, Size);
        change[q] = second != '0 ? first | second : '0;
      end
    end
  end

  assign due         = best[0] | best[1];
  assign odd_changes = change[0] == '0 || (change[1] != '0
      && cost_of(llr, due ^ change[1], Size) < cost_of(llr, due ^ change[0], Size));

  `ASSUME(a_legal_node, kind <= Rep2 && 1 << stage <= Size
                        && (node_i.offset & 4'((1 << stage) - 1)) == '0
                        && (kind != ParityCheck || stage == '0)
                        && (!apart || stage >= 2)
                        && (!(kind inside {Rep, Spc}) || stage >= 1))
  `ASSUME(legally_shortened,
          kind inside {Rep, Rep2, ParityCheck} ? free == leaves
                                               : kind == Rate0 || (frozen & ~free) == '0)
  `ASSUME(later_leaves_are_zero, candidate_i.leaves >> node_i.offset == '0)

  if (Only == 7) begin : g_rival
    bits_t rival;
    int cost;
    assign rival = bits_t'(rival_i);
    assign cost  = cost_of(llr, rival, Size);

    `CLAIM(first_is_the_best, live && is_codeword(rival), cost_of(llr, word[0], Size) <= cost)
    `CLAIM(second_is_the_next, live && is_codeword(rival) && rival != word[0],
           has_second && cost_of(llr, word[1], Size) <= cost)
  end

  `CLAIM(has_two_words, live && !(kind inside {Rate0, ParityCheck}), has_second == (change != '0))
  `CLAIM(second_is_another, has_second, live && word[1] != word[0])
  `CLAIM(first_breaks_ties, live && !(kind inside {Rate0, ParityCheck}), word[0] == due)
  `CLAIM(second_breaks_ties, has_second, word[1] == (due ^ change[odd_changes]))
  `COVER(has_second && (Only == int'(Spc) || (apart && odd_changes)) && leaves[Size-1]
         && node_i.offset != '0 && candidate_i.path < expanded[0].path
         && expanded[0].path < expanded[1].path)
endmodule
