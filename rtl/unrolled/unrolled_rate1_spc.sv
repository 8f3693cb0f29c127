// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// A Rate-1 node, or with `Checked` an SPC node, in one step (section III-A). It ranks each path's
// `Weak` least reliable bits. Candidate c takes the hard decisions of path Parents[c], and flips
// the r-th weakest for each bit r of Flips[c]. An SPC node mends its parity with the very weakest.
module unrolled_rate1_spc import polar_pkg::*; #(
  parameter bit                    Checked = 1'b0,
  parameter int unsigned           Paths   = 2,
  parameter int unsigned           Size    = 4,
  parameter int unsigned           Weak    = 1,
  parameter int unsigned           Count   = 3,
  parameter int unsigned           Lead    = 0,  // 1 to leave out candidate 0's metric, which is 0.
  parameter logic [Count-1:0][3:0] Parents = {4'd1, 4'd0, 4'd0},
  parameter logic [Count-1:0][7:0] Flips   = {8'd0, 8'd1, 8'd0},
  `POLAR_WIDTHS
) (
  input  logic                       en_i,  // While low, the outputs mean nothing.
  input  llr_t [Paths-1:0][Size-1:0] llr_i,
  input  pm_t  [Paths-1:0]           pm_i,
  output pm_t  [Count-1:Lead]        pm_o,
  output logic [Count-1:0][Size-1:0] sums_o
);
  `include "polar_arithmetic.svh"

  logic [Paths-1:0][Size-1:0] hard;
  mag_t [Paths-1:0][Weak-1:0] least;
  logic [Paths-1:0][Weak-1:0][index_bits(Size)-1:0] place;

  for (genvar p = 0; p < Paths; p++) begin : g_path
    mag_t [Size-1:0] mag;
    always_comb for (int j = 0; j < Size; j++) {hard[p][j], mag[j]} = llr_i[p][j];

    if (Size > 1) begin : g_ranked
      polar_rank_sorter #(.X(Size), .Y(Weak), .KeyW($bits(mag_t))) u_weakest (
        .en_i,
        .key_i  (mag),
        .key_o  (least[p]),
        .index_o(place[p])
      );
    end else begin : g_alone
      logic unused_enable;
      assign unused_enable        = en_i;
      assign {least[p], place[p]} = {mag, 1'b0};
    end
  end

  if (Lead > 0) begin : g_lead
    assign sums_o[0] = hard[0];
  end

  for (genvar c = Lead; c < Count; c++) begin : g_candidate
    localparam int unsigned P = 32'(Parents[c]);

    always_comb begin
      logic [7:0] flips;
      cost_t cost;
      flips     = Flips[c] | {7'd0, Checked & (^{hard[P], Flips[c]})};
      cost      = '0;
      sums_o[c] = hard[P];
      for (int r = 0; r < Weak; r++) begin
        cost += cost_t'(choose(flips[r], '0, least[P][r]));
        sums_o[c] ^= Size'(flips[r]) << place[P][r];
      end
      pm_o[c] = add_cost(pm_i[P], cost);
    end
  end
endmodule
