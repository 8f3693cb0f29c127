// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "srlist_widths.svh"

// Basic node unit (section IV-D): R0, REP, parity-check bits, and SR-II of every G-PC node.
// Each of load_i, wagner_i and fork_i takes one cycle. The last three outputs follow a cycle later.
module srlist_bnu import polar_pkg::*, srlist_pkg::*; #(
  parameter  int unsigned L        = 8,
  parameter  int unsigned Width    = 8,     // Of the largest source of an SR node.
  parameter  bit          Overlaps = 1'b0,  // A node may load during another's last step.
  localparam int unsigned SlotW    = $clog2(L),
  `SRLIST_WIDTHS
) (
  input  logic                       clk_i,
  input  logic                       rst_ni,
  // The node that loads, or else the one that steps.
  input  logic                       load_i,
  input  kind_e                      kind_i,
  input  bits_t                      free_i,
  input  beat_t   [L-1:0]            llr_i,
  input  logic    [L-1:0]            parity_bit_i,
  input  logic                       from_rsu_i,  // load_i takes its node from the next five.
  input  logic    [L-1:0][SlotW-1:0] rsu_parent_i,
  input  logic    [L-1:0][2:0]       rsu_choice_i,
  input  llr_t    [L-1:0][Width-1:0] rsu_source_i,
  input  groups_t [L-1:0]            rsu_groups_i,
  input  path_t   [L-1:0]            rsu_path_i,
  input  path_t   [L-1:0]            load_path_i,
  output path_t   [L-1:0]            load_path_o,
  // The node that steps. While none does, it is the one that loads.
  input  logic                       wagner_i,
  input  logic                       fork_i,
  input  kind_e                      step_kind_i,
  input  logic    [2:0]              step_stage_i,
  input  path_t   [L-1:0]            step_path_i,
  output path_t   [L-1:0]            step_path_o,
  output logic    [L-1:0][SlotW-1:0] parent_o,
  output logic    [L-1:0][2:0]       choice_o,
  output bits_t   [L-1:0]            bits_o       // The codeword of the node, or of its source.
);
  `include "polar_arithmetic.svh"
  `include "srlist_arithmetic.svh"

  // All that a fork copies. The LLRs stay where load_i put them, and `origin` points there.
  typedef struct packed {
    logic [SlotW-1:0] parent;
    logic [2:0]       choice;
    logic [SlotW-1:0] origin;
    logic [1:0]       odd;     // The group's weakest bit is flipped at present.
    bits_t            bits;
  } slot_t;

  slot_t slot_q[L], flipped[L];
  groups_t groups[L];
  weak_t offer[L], weakest[L];
  path_t [L-1:0] flipped_path, sorted_path;
  logic [L-1:0][SlotW:0] chosen;
  logic [L-1:0][1:0][SlotW-1:0] rivals;
  logic high_rate;

  assign high_rate = is_high_rate(kind_i);

  polar_partial_sorter #(.X(2 * L), .Y(L), .KeyW($bits(path_t))) u_sorter (
    .en_i    (fork_i),
    .key_i   ({flipped_path, step_path_i}),
    .key_o   (sorted_path),
    .index_o (chosen),
    .rivals_o(rivals)
  );

  for (genvar l = 0; l < L; l++) begin : g_slot
    bits_t hard;
    cost_t known_cost, ones_cost, parity_cost;
    path_t ones_path_q;
    slot_t stepped, finished;
    weak_t flip, partner;
    logic known, unused_flags;

    assign known        = step_kind_i == KindPc && parity_bit_i[l];
    assign unused_flags = flip.none ^ partner.none;  // The NPU forks no more often than it can.

    polar_cost #(`POLAR_SAME_WIDTHS) u_known (
      .en_i  (load_i && !high_rate),
      .llr_i (llr_i[l]),
      .bits_i(bits_t'(known)),
      .cost_o(known_cost)
    );

    polar_cost #(`POLAR_SAME_WIDTHS) u_ones (
      .en_i  (load_i && kind_i == KindRep),
      .llr_i (llr_i[l]),
      .bits_i('1),
      .cost_o(ones_cost)
    );

    srlist_flip_search #(.Width(Width), `POLAR_SAME_WIDTHS) u_search (
      .clk_i,
      .load_i  (load_i && high_rate),
      .step_i  (wagner_i || fork_i),
      .kind_i,
      .free_i,
      .llr_i   (llr_i[l]),
      .from_rsu_i,
      .source_i(rsu_source_i[l]),
      .groups_i(rsu_groups_i[l]),
      .hard_o  (hard),
      .groups_o(groups[l]),
      .offer_o (offer[l])
    );

    // The path with the offered bit flipped, and its group's weakest bit for parity (eq. 19).
    assign weakest[l] = groups[l].least[offer[l].index[0]];
    assign flip       = offer[slot_q[l].origin];
    assign partner    = weakest[slot_q[l].origin];

    always_comb begin
      cost_t own, other;
      logic refunds;
      refunds    = step_kind_i != KindR1 && slot_q[l].odd[flip.index[0]];
      own        = cost_t'(flip.mag);
      other      = '0;
      flipped[l] = slot_q[l];
      flipped[l].bits ^= 32'd1 << flip.index;
      if (step_kind_i != KindR1) begin
        other = cost_t'(partner.mag) ^ -cost_t'(refunds);
        flipped[l].bits ^= 32'd1 << partner.index;
        flipped[l].odd ^= step_kind_i == KindSpc ? 2'b11 : 2'b01 << flip.index[0];
      end
      flipped_path[l] = charge(step_path_i[l], own + other + cost_t'(refunds));
      if (step_kind_i == KindRep) begin
        flipped[l].bits = leaf_mask(step_stage_i);
        flipped_path[l] = ones_path_q;
      end
    end

    always_comb begin
      if (from_rsu_i) load_path_o[l] = rsu_path_i[l];
      else load_path_o[l] = high_rate ? load_path_i[l] : charge(load_path_i[l], known_cost);
    end

    assign parity_cost = cost_t'(wagner_cost(step_kind_i, groups[l]));

    always_comb begin
      stepped        = slot_q[l];
      step_path_o[l] = sorted_path[l];
      if (wagner_i) begin
        step_path_o[l] = charge(step_path_i[l], parity_cost);
        stepped.odd = groups[l].odd;
        stepped.bits ^= 32'(groups[l].odd[0]) << groups[l].least[0].index
                      | 32'(groups[l].odd[1]) << groups[l].least[1].index;
      end else if (fork_i) begin
        stepped = chosen[l][SlotW] ? flipped[rivals[l][1]] : slot_q[rivals[l][0]];
      end
    end

    always_ff @(posedge clk_i) begin
      if (load_i) begin
        slot_q[l] <= '{
            parent: rsu_parent_i[l], choice: rsu_choice_i[l], origin: l, odd: '0,
            bits: high_rate ? hard : bits_t'(known)
        };
        ones_path_q <= charge(load_path_i[l], ones_cost);
      end else begin
        slot_q[l] <= stepped;
      end
    end

    if (Overlaps) begin : g_overlap
      slot_t stepped_q;  // The outcome of a last step, where a load has taken slot_q.
      logic stepping_q;
      always_ff @(posedge clk_i) {stepping_q, stepped_q} <= {wagner_i || fork_i, stepped};
      assign finished = stepping_q ? stepped_q : slot_q[l];
    end else begin : g_alone
      assign finished = slot_q[l];
    end

    logic unused_search;
    assign unused_search = ^{finished.origin, finished.odd, chosen[l]};
    assign parent_o[l]   = finished.parent;
    assign choice_o[l]   = finished.choice;
    assign bits_o[l]     = finished.bits;

    `POLAR_ASSERT(impl_has_offer, fork_i && step_kind_i != KindRep && !step_path_i[l].dead,
                  !flip.none)
    `POLAR_ASSERT(impl_keeps_parity,
                  fork_i && step_kind_i inside {KindSpc, KindType3} && !step_path_i[l].dead,
                  !(^flipped[l].bits))
  end

  `POLAR_ASSERT(caller_one_step, wagner_i || fork_i, wagner_i != fork_i && (Overlaps || !load_i))
endmodule
