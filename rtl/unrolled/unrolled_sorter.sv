// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// The single-cycle sorter (section III-B): the best of a node's candidates in ascending order, with
// their words and the slots that they came from. Equal metrics keep their order.
module unrolled_sorter import polar_pkg::*; #(
  parameter int unsigned           Before  = 2,  // Paths that entered the node,
  parameter int unsigned           Count   = 3,  // its candidates,
  parameter int unsigned           Paths   = 2,  // and those that survive.
  parameter int unsigned           Lead    = 0,  // 1 if candidate 0 is the best, with metric 0.
  parameter int unsigned           Size    = 4,
  parameter logic [Count-1:0][3:0] Parents = {4'd1, 4'd0, 4'd0},
  `POLAR_WIDTHS
) (
  input  logic                                     clk_i,   // These two are for the assertion.
  input  logic                                     rst_ni,
  input  logic                                     en_i,    // While low, the outputs mean nothing.
  input  pm_t  [Count-1:Lead]                      pm_i,
  input  logic [Count-1:0][Size-1:0]               sums_i,
  output pm_t  [Paths-1:Lead]                      pm_o,
  output logic [Paths-1:0][Size-1:0]               sums_o,
  output logic [Paths-1:0][index_bits(Before)-1:0] origin_o
);
  localparam logic [Count-Lead-1:0][3:0] RivalParents = Parents[Count-1:Lead];

  logic [Count-Lead-1:0][Size-1:0] rivals;
  logic [Paths-1:Lead][$clog2(Count-Lead)-1:0] chosen;

  assign rivals = sums_i[Count-1:Lead];

  polar_rank_sorter #(.X(Count - Lead), .Y(Paths - Lead), .KeyW(PmBits)) u_ranks (
    .en_i,
    .key_i  (pm_i),
    .key_o  (pm_o),
    .index_o(chosen)
  );

  for (genvar p = 0; p < Paths; p++) begin : g_path
    if (p < int'(Lead)) begin : g_lead
      assign {sums_o[p], origin_o[p]} = {sums_i[0], index_bits(Before)'(0)};
    end else begin : g_ranked
      assign sums_o[p]   = rivals[chosen[p]];
      assign origin_o[p] = RivalParents[chosen[p]][index_bits(Before)-1:0];
    end
  end

  `POLAR_ASSERT(impl_best_comes_first, en_i,
                pm_o[Lead] <= pm_i[Lead] && pm_o[Lead] <= pm_i[Count-1])

  logic unused_clock;
  assign unused_clock = clk_i;
endmodule
