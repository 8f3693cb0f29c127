// SPDX-License-Identifier: MIT
`include "srlist_widths.svh"

// Finds, one a cycle, the bits that the descendants of one path should try to flip: in ascending
// order of the modified LLR of eq. 17, with ties to the lowest index.
//
// load_i takes a source node. For R1 the first offer is ready in the next cycle; SPC and TYPE-III
// need one step_i first. Every step_i then makes the next offer.
module srlist_flip_search import polar_pkg::*, srlist_pkg::*; #(
  parameter int unsigned Width = 8, // Of the largest source of an SR node.
  `SRLIST_WIDTHS
) (
  input  logic             clk_i,
  input  logic             load_i,
  input  logic             step_i,
  input  kind_e            kind_i,
  input  bits_t            free_i,
  input  beat_t            llr_i,       // A basic node; it stays valid throughout.
  input  logic             from_rsu_i,  // Instead, load_i takes the next two.
  input  llr_t [Width-1:0] source_i,
  input  groups_t          groups_i,
  output bits_t            hard_o,      // With load_i: the hard decisions.
  output groups_t          groups_o,    // After load_i.
  output weak_t            offer_o
);
  `include "srlist_arithmetic.svh"

  llr_t [Width-1:0] source_q;
  logic from_rsu_q;
  bits_t eligible_q, eligible;
  weak_t [1:0] least;
  groups_t groups_d;

  // A bit is struck out in the cycle after it was found. The first offer is groups_o.least[0].
  assign eligible = eligible_q & ~(32'd1 << offer_o.index | 32'd1 << groups_o.least[1].index);

  srlist_cas_tree #(`POLAR_SAME_WIDTHS) u_cas_tree (
    .en_i      (step_i || (load_i && !from_rsu_i)),
    .llr_i     (step_i && from_rsu_q ? beat_t'(source_q) : llr_i),
    .eligible_i(step_i ? eligible : free_i),
    .least_o   (least)
  );

  always_comb begin
    {hard_o, groups_d} = 'x;
    if (load_i) begin
      hard_o   = hard_decisions(from_rsu_i ? beat_t'(source_i) : llr_i);
      groups_d = from_rsu_i ? groups_i : form_groups(kind_i, least, hard_decisions(llr_i));
    end
  end

  // Eq. 17 shifts all bits of a group alike, so it matters only between the two groups' minima.
  function automatic logic [LlrBits+5:0] rank(logic q);
    logic [LlrBits-1:0] own = {1'b0, least[q].mag}, partner = {1'b0, groups_o.least[q].mag};
    return {least[q].none, groups_o.odd[q] ? own - partner : own + partner, least[q].index};
  endfunction

  weak_t next;
  assign next = least[rank(1'b1) < rank(1'b0)];

  always_ff @(posedge clk_i) begin
    if (load_i) begin
      source_q   <= source_i;
      from_rsu_q <= from_rsu_i;
      groups_o   <= groups_d;
      offer_o    <= groups_d.least[0];
      eligible_q <= free_i;
    end else if (step_i) begin
      offer_o    <= next;
      eligible_q <= eligible;
    end
  end
endmodule
