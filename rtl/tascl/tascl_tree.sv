// SPDX-License-Identifier: MIT
`include "tascl_widths.svh"

// The high stages of the fast decoder, from the channel down to the 16 LLRs of a sub-code.
module tascl_tree import polar_pkg::*, tascl_pkg::*; #(
  parameter int unsigned Ls = 2,
  `POLAR_WIDTHS
) (
  input  logic                         clk_i,
  input  llr_t     [NMax-1:0]          channel_i,
  input  logic     [3:0]               log_n_i,
  input  logic     [5:0]               sub_code_i,
  input  logic                         descend_i,  // Computes the stage stage_i,
  input  logic     [3:0]               stage_i,
  input  logic                         read_i,     // or reads the sub-code's LLRs.
  input  logic                         commit_i,
  input  logic     [Ls-1:0]            origin_i,
  input  logic     [Ls-1:0][NMax-1:0]  stored_i,
  output logic [Ls-1:0][SubLeaves-1:0][LlrBits:0] llr_o
);
  typedef logic [LlrBits:0] fast_t;

  for (genvar s = 4; s < 10; s++) begin : g_stage
    localparam int unsigned Size = 2 ** s;
    localparam int unsigned Banks = s == 9 ? 1 : Ls;

    logic compute, read;
    fast_t [Banks-1:0][2*Size-1:0] above, parent;
    fast_t [Ls-1:0][Size-1:0] child;
    logic [Ls-1:0][Size-1:0] sums;

    assign compute = descend_i && stage_i == s;
    assign read    = s == 4 ? read_i : descend_i && stage_i == s - 1;

    if (s == 9) begin : g_top
      assign above = 0;
    end else begin : g_inner
      assign above = g_stage[s+1].child;
    end

    always_comb begin
      parent = 'x;
      if (compute) begin
        parent = above;
        if (s == 9 || log_n_i == s + 1) begin
          for (int j = 0; j < 2 * Size; j++) begin
            parent[0][j] = {channel_i[j].neg, 1'b0, channel_i[j].mag};
          end
          parent[Banks-1] = parent[0];
        end
      end
    end

    for (genvar l = 0; l < Ls; l++) begin : g_slot
      assign sums[l] = stored_i[l][Size+:Size];
    end

    tascl_stage #(.Size(Size), .Ls(Ls), .Banks(Banks), `TASCL_FAST_WIDTHS) u_stage (
      .clk_i,
      .compute_i(compute),
      .parent_i (parent),
      .commit_i,
      .origin_i,
      .read_i   (read),
      .right_i  (sub_code_i[s-4]),
      .sums_i   (sums),
      .child_o  (child)
    );
  end

  assign llr_o = g_stage[4].child;

  logic unused_low_sums;
  assign unused_low_sums = ^{stored_i[0][SubLeaves-1:0], stored_i[Ls-1][SubLeaves-1:0]};
endmodule
