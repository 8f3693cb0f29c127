// SPDX-License-Identifier: MIT
`include "srlist_record.svh"
`include "tascl_widths.svh"

// The fast decoder's lane of the trace port (docs/ports.md): one record a special node. That of a
// sub-code's last node follows the commit, and also holds the surviving paths.
module tascl_trace import polar_pkg::*, tascl_pkg::*; #(
  parameter int unsigned Ls = 2,
  parameter int unsigned L  = 8,
  `TASCL_WIDTHS
) (
  input  logic                        clk_i,
  input  logic                        rst_ni,
  input  logic                        expands_i,
  input  logic                        commit_i,
  input  logic                        verdict_i,
  input  logic       [15:0]           frame_i,
  input  logic       [5:0]            sub_code_i,
  input  special_t                    node_i,
  input  sub_llr_t   [Ls-1:0]         llr_i,
  input  candidate_t [Candidates-1:0] candidates_i,
  input  pm_t                         floor_i,
  input  path_t      [Ls-1:0]         path_i,
  input  logic       [Ls-1:0]         origin_i,
  input  bits_t      [Ls-1:0]         sums_i,
  input  logic       [Ls-1:0][NMax-1:0] stored_i,
  input  logic       [7:0]            queued_i,
  input  logic       [15:0]           served_i,
  output logic                        valid_o,
  output logic [lane_bits(L)-1:0]     record_o
);
  `POLAR_NODE_RECORD(node_record_t, L, NMax)

  special_t node_q;
  logic [5:0] sub_code_q;
  sub_llr_t [Ls-1:0] llr_q;
  logic [Ls-1:0] entered_q, origin_q;
  bits_t [Ls-1:0] sums_q;
  pm_t floor_q;
  logic committed_q, inner;

  assign inner = expands_i && 5'(node_i.offset) + (5'd1 << node_i.stage) != 5'(SubLeaves);

  always_ff @(posedge clk_i) begin
    valid_o     <= rst_ni && (inner || commit_i);
    committed_q <= commit_i;
    if (commit_i) {origin_q, sums_q, floor_q} <= {origin_i, sums_i, floor_i};
    if (expands_i) begin
      {node_q, sub_code_q, llr_q} <= {node_i, sub_code_i, llr_i};
      for (int l = 0; l < Ls; l++) entered_q[l] <= !path_i[l].dead;
    end
  end

  function automatic node_record_t paths();
    node_record_t record = 0;
    record.frame    = frame_i;
    record.position = 16'({sub_code_q, node_q.offset});
    record.size     = 8'd1 << node_q.stage;
    record.kind     = 8'(node_q.kind);
    if (committed_q) record.floor_metric = 16'(floor_q);
    for (int l = 0; l < Ls; l++) begin
      if (entered_q[l]) begin
        record.entered[l] = 8'd1;
        for (int j = 0; j < SubLeaves; j++) begin  // A negative zero would read -128.
          record.llr[l][j] = llr_q[l][j].neg ? -8'(llr_q[l][j].mag) | 8'h80 : 8'(llr_q[l][j].mag);
        end
      end
      if (committed_q && !path_i[l].dead) begin
        record.alive[l]               = 8'd1;
        record.path_metric[l]         = 16'(path_i[l].pm);
        record.parent[l]              = 8'(origin_q[l]);
        record.partial_sums[l]        = sums_q[l];
        record.stored_partial_sums[l] = stored_i[l];
      end
    end
    return record;
  endfunction

  function automatic extra_t more();
    extra_t extra = '{candidate_metric: '1, default: '0};
    for (int k = 0; k < (Ls == 1 ? 1 : Candidates); k++) begin
      if (!candidates_i[k].path.dead) begin
        extra.candidate_metric[k] = 16'(candidates_i[k].path.pm);
        extra.candidate_leaves[k] = candidates_i[k].leaves;
      end
    end
    if (verdict_i) {extra.served, extra.queued} = {served_i, queued_i};
    return extra;
  endfunction

  always_latch if (valid_o) record_o = {more(), paths()};
endmodule
