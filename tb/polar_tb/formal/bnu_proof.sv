`include "formal.svh"
`include "srlist_widths.svh"

// srlist_bnu takes a node through its load, its Wagner decoding and any number of forks. Beside it
// runs a list of words. A metric rises by as much as the summed magnitudes of the LLRs that
// disagree with its word, which never fall. So it is the entering metric plus that sum, saturated.
//
// The node is chosen at power-up. The BNU's registers then hold anything, and so also whatever an
// earlier node could leave.
module bnu_proof import polar_pkg::*, srlist_pkg::*, definitions_pkg::*, node_rules_pkg::*; #(
  parameter  int Size  = 4,   // Of the largest node.
  parameter  int Kinds = 63,  // Bit k allows the k-th of kind_e.
  localparam int L     = 2,
  localparam int Width = 8,
  `SRLIST_WIDTHS,
  // A basic node, or the source of an SR node, and the paths that enter it.
  localparam type job_t = struct packed {
    kind_e                  kind;
    logic [2:0]             stage;
    logic [Size-1:0]        shortened;
    logic                   from_rsu;
    logic [L-1:0]           parity_bit, parent;
    logic [L-1:0][2:0]      choice;
    llr_t [L-1:0][Size-1:0] llr;
    path_t [L-1:0]          path;
  }
) (
  input logic                    clk_i, reset_i,
  input job_t                    node_i,
  input logic                    fork_i,
  // For the inputs that mean nothing at the time.
  input llr_t [L-1:0][Width-1:0] any_llr_i, any_source_i,
  input groups_t [L-1:0]         any_groups_i,
  input path_t [L-1:0]           any_path_i
);
  `FORMAL_RESET

  typedef enum logic [1:0] {Load, Wagner, Ready} phase_e;

  job_t node, node_q;
  phase_e phase_q;
  logic [3:0] forks_q;
  logic high_rate, checked, apart, loads, hands_over, forks, ready;
  bits_t leaves, free, frozen;

  assign node = powered_q ? node_q : node_i;
  always_ff @(posedge clk_i) node_q <= node;

  assign high_rate  = (Kinds & 28) != 0 && node.kind inside {KindR1, KindSpc, KindType3};
  assign apart      = Kinds[KindType3] && node.kind == KindType3;
  assign checked    = apart || (Kinds[KindSpc] && node.kind == KindSpc);
  assign leaves     = first_bits(1 << node.stage) & first_bits(Size);
  assign free       = leaves & ~bits_t'(node.shortened);
  assign frozen     = apart ? 3 : bits_t'(checked);
  assign loads      = phase_q == Load;
  assign ready      = phase_q == Ready;
  assign hands_over = loads && node.from_rsu;
  assign forks      = ready && fork_i
      && forks_q < (high_rate ? 4'($countones(Size'(free & ~frozen))) : 4'(node.kind == KindRep));

  always_ff @(posedge clk_i) begin
    phase_q <= !rst_ni ? Load : loads && checked ? Wagner : Ready;
    forks_q <= loads ? '0 : forks_q + 4'(forks);
  end

  beat_t [L-1:0] llr, bnu_llr;
  llr_t [L-1:0][Width-1:0] source;
  groups_t [L-1:0] groups;
  path_t [L-1:0] load_path, step_path, path_q;
  logic [L-1:0] parent;
  logic [L-1:0][2:0] choice;
  bits_t [L-1:0] bits;

  srlist_bnu #(.L(L), .Width(Width)) dut (
    .clk_i,
    .rst_ni,
    .load_i      (loads),
    .kind_i      (node.kind),
    .free_i      (free),
    .llr_i       (bnu_llr),
    .parity_bit_i(node.parity_bit),
    .from_rsu_i  (node.from_rsu),
    .rsu_parent_i(node.parent),
    .rsu_choice_i(node.choice),
    .rsu_source_i(source),
    .rsu_groups_i(hands_over ? groups : any_groups_i),
    .rsu_path_i  (hands_over ? node.path : any_path_i),
    .load_path_i (loads && !node.from_rsu ? node.path : any_path_i),
    .load_path_o (load_path),
    .wagner_i    (phase_q == Wagner),
    .fork_i      (forks),
    .step_kind_i (node.kind),
    .step_stage_i(node.stage),
    .step_path_i (path_q),
    .step_path_o (step_path),
    .parent_o    (parent),
    .choice_o    (choice),
    .bits_o      (bits)
  );

  always_ff @(posedge clk_i) if (!ready || forks) path_q <= loads ? load_path : step_path;

  // For each path that enters: its first word, the bit that the next fork flips, and the bit that
  // then mends the parity.
  bits_t [L-1:0] hard, first_word, next, partner, tried;
  bits_t [L-1:0][1:0] weakest;
  int repair_cost[L];

  for (genvar p = 0; p < L; p++) begin : g_entering
    logic [Size-1:0] tried_q;
    bits_t [1:0] repair;
    bits_t reserved;

    // The NPU pins a shortened LLR, and the RSU clears it.
    always_comb begin
      llr[p] = '0;
      for (int j = 0; j < Size; j++) begin
        if (free[j]) llr[p][j] = node.llr[p][j];
        else if (leaves[j] && !node.from_rsu) llr[p][j].mag = '1;
      end
    end

    assign bnu_llr[p] = node.from_rsu ? beat_t'(any_llr_i[p]) : llr[p];
    assign source[p]  = hands_over ? llr[p][Width-1:0] : any_source_i[p];
    assign hard[p]    = hard_of(llr[p], Size);

    for (genvar g = 0; g < 2; g++) begin : g_group
      assign weakest[p][g]      = weakest_of(llr[p], free & group_of(apart, g), Size);
      assign repair[g]          = checked ? repair_of(llr[p], free & group_of(apart, g), Size) : '0;
      assign groups[p].least[g] = described(llr[p], weakest[p][g], Size);
      assign groups[p].odd[g]   = repair[g] != '0;
    end

    // Eq. 17: what it costs to flip a bit of the first word, and to mend the parity.
    always_comb begin
      automatic numbers_t modified = '{default: 0};
      for (int j = 0; j < Size; j++) begin
        automatic int least = checked ? magnitude_at(llr[p], weakest[p][j%2], Size) : 0;
        modified[j] = int'((LlrW + 1)'(int'(llr[p][j].mag)
                                       + (repair[j%2] != '0 ? -least : least)));
      end
      next[p] = least_of(modified, free & ~tried[p], Size);
    end

    assign reserved       = checked ? weakest[p][0] | weakest[p][1] : '0;
    assign tried[p]       = bits_t'(tried_q);
    assign first_word[p]  = high_rate ? hard[p] ^ (repair[0] | repair[1])
                                      : bits_t'(node.kind == KindPc && node.parity_bit[p]);
    assign partner[p]     = checked ? weakest[p][(next[p] & group_of(1, 1)) != '0] : '0;
    assign repair_cost[p] = magnitude_at(llr[p], repair[0], Size)
        + (apart ? magnitude_at(llr[p], repair[1], Size) : 0);

    always_ff @(posedge clk_i) begin
      if (loads) tried_q <= Size'(reserved);
      else if (forks) tried_q <= Size'(tried[p] | next[p]);
    end

    `ASSUME(dead_is_all_ones, !node.path[p].dead || node.path[p] == '1)

    `define SEARCH dut.g_slot[p].u_search
    `LEMMA(counts_the_tried, !loads && high_rate,
           (tried[p] & ~free) == '0 && (reserved & ~tried[p]) == '0
           && 4'($countones(Size'(tried[p] & ~reserved))) == forks_q)
    `LEMMA(keeps_the_groups, !loads && high_rate && free != '0, `SEARCH.groups_o == groups[p])
    `LEMMA(keeps_the_source, !loads && high_rate,
           `SEARCH.from_rsu_q == node.from_rsu
           && (!node.from_rsu || `SEARCH.source_q == llr[p][Width-1:0]))
    `LEMMA(starts_the_search, phase_q == Wagner, `SEARCH.eligible == (free & ~reserved))
    `LEMMA(offers_the_next, ready && high_rate && (free & ~tried[p]) != '0,
           `SEARCH.offer_o == described(llr[p], next[p], Size)
           && `SEARCH.eligible == (free & ~tried[p] & ~next[p]))
    `undef SEARCH
  end

  // The list. Candidate l keeps the word of slot l, and candidate L + l changes it.
  typedef struct packed {
    logic            origin;
    logic [Size-1:0] word;
    path_t           path;
  } entry_t;

  function automatic path_t summed(logic origin, bits_t word);
    return {node.path[origin].dead, metric_of(node.path[origin].pm, llr[origin], word, Size)};
  endfunction

  function automatic path_t raised(path_t path, int by);
    return {path.dead, pm_t'(smaller(int'(path.pm) + by, PmMax))};
  endfunction

  entry_t [L-1:0] list_q;
  entry_t [2*L-1:0] candidate;
  path_t [2*L-1:0] key;

  for (genvar l = 0; l < L; l++) begin : g_slot
    logic origin, can_flip;
    bits_t word, changed, flipped;
    path_t first_path;
    int rise;

    assign {origin, word} = {list_q[l].origin, bits_t'(list_q[l].word)};
    assign changed        = word ^ hard[origin];
    assign flipped        = word ^ (high_rate ? next[origin] | partner[origin] : leaves);
    assign can_flip       = ready && high_rate && (free & ~tried[origin]) != '0;

    // A bit adds its magnitude when it comes to disagree with its LLR, and else takes it back.
    function automatic int change_at(bits_t one);
      int magnitude = magnitude_at(llr[origin], one, Size);
      return (changed & one) == '0 ? magnitude : -magnitude;
    endfunction

    assign rise           = change_at(next[origin]) + change_at(partner[origin]);
    assign first_path     = high_rate ? raised(node.path[l], repair_cost[l])
                                      : summed(l, first_word[l]);
    assign key[l]         = list_q[l].path;
    assign key[L+l]       = high_rate ? raised(key[l], rise) : summed(l, leaves);
    assign candidate[l]   = list_q[l];
    assign candidate[L+l] = {origin, Size'(flipped), key[L+l]};

    always_ff @(posedge clk_i) begin
      if (loads) list_q[l] <= {1'(l), Size'(first_word[l]), first_path};
      else if (forks) list_q[l] <= candidate[2'(survivor_of(keys_t'(key), L, L, l))];
    end

    // Two slots never keep a word that was flipped twice, so this looks before the sort.
    `CLAIM(offers_the_candidate, can_flip || (ready && node.kind == KindRep && forks_q == '0),
           dut.flipped[l].bits == flipped && dut.flipped_path[l] == key[L+l])
    `CLAIM(has_the_metric, ready, path_q[l] == key[l])
    `CLAIM(pays_for_the_first_word, high_rate,
           repair_cost[l] == cost_of(llr[l], first_word[l], Size))
    `CLAIM(pays_for_the_flip, can_flip,
           cost_of(llr[origin], word, Size) + rise == cost_of(llr[origin], flipped, Size))
    `CLAIM(never_gains, can_flip, rise >= 0)
    `CLAIM(has_the_word, ready, bits[l] == word)
    `CLAIM(has_its_parent, !loads,
           parent[l] == node.parent[origin] && choice[l] == node.choice[origin])
    `CLAIM(is_a_codeword, ready,
           high_rate ? (bits[l] & ~free) == '0 && !(checked && ^bits[l])
                       && !(apart && ^(bits[l] & group_of(1, 1)))
                     : bits[l] == first_word[l] || (node.kind == KindRep && bits[l] == leaves))

    `LEMMA(keeps_its_origin, !loads, dut.slot_q[l].origin == origin)
    `LEMMA(starts_in_place, !loads && forks_q == '0,
           origin == l && word == first_word[l] && key[l] == first_path)
    `LEMMA(starts_hard, phase_q == Wagner, bits[l] == hard[l] && path_q[l] == node.path[l])
    `LEMMA(changes_only_the_tried, ready && high_rate, (changed & ~tried[origin]) == '0)
    `LEMMA(knows_its_repairs, ready && checked,
           dut.slot_q[l].odd == {(changed & weakest[origin][1]) != '0,
                                 (changed & weakest[origin][0]) != '0})
  end

  `LEMMA(steps_in_order, !loads && !ready, phase_q == Wagner && checked && forks_q == '0)

  `ASSUME(a_legal_kind, node.kind <= KindPc && Kinds[node.kind] && (high_rate || !node.from_rsu))
  `ASSUME(a_legal_shape, 1 << node.stage <= Size && (frozen & ~free) == '0 && leaves != frozen
                         && (node.kind != KindPc || node.stage == '0)
                         && (!(node.kind inside {KindRep, KindPc}) || free == leaves))

  `COVER(ready && leaves[Size-1] && forks_q == (high_rate ? 2 : 1) && !path_q[1].dead
         && list_q[1].origin && list_q[1].word != Size'(first_word[1]) && path_q[1] != node.path[1])
endmodule
