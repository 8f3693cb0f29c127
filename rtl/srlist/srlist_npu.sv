// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// Node-processing unit (sections IV-C and IV-D): one RSU and one BNU, and for each context an LLR
// register and a sub-controller. Golden model: npu.py.
//
// load_i takes a node's LLRs. Each run_i then meets need_o, and cannot hold a step back. After the
// last need or a stop, with commit_i, parent_o and sums_o are valid. node_i holds throughout.
module srlist_npu import polar_pkg::*, srlist_pkg::*; #(
  parameter int unsigned L        = 8,
  parameter int unsigned SMax     = 4,
  parameter int unsigned TR1      = 2,
  parameter int unsigned TSpc     = 3,
  parameter int unsigned TType3   = 3,
  parameter int unsigned Contexts = 1   // 1 or 2.
) (
  input  logic                         clk_i,
  input  logic                         rst_ni,
  input  node_t [Contexts-1:0]         node_i,
  input  logic  [Contexts-1:0]         load_i,
  input  beat_t [L-1:0]                llr_i,         // 0 beyond the end of the node.
  output beat_t [Contexts-1:0][L-1:0]  llr_o,         // The register, with shortened bits pinned.
  output need_t [Contexts-1:0]         need_o,
  input  logic  [Contexts-1:0]         run_i,
  input  logic  [Contexts-1:0]         stop_i,        // This fork is the node's last.
  input  logic  [Contexts-1:0]         drop_i,        // Forgets the node.
  input  cyclic_t [Contexts-1:0][L-1:0] cyclic_i,
  input  path_t [Contexts-1:0][L-1:0]  path_i,        // From the PM memory,
  output logic  [Contexts-1:0]         path_write_o,  // and back to it.
  output path_t [Contexts-1:0][L-1:0]  path_o,
  output logic  [Contexts-1:0][2:0]    forks_o,       // Forks made so far.
  input  logic  [Contexts-1:0]         commit_i,
  output logic  [L-1:0][$clog2(L)-1:0] parent_o,
  output bits_t [L-1:0]                sums_o
);
  localparam int unsigned Width = 2 ** max_sr_stage(SMax) / 2;  // Half of the largest SR node.
  localparam int unsigned Other = Contexts - 1;

  logic [Contexts-1:0] extend, sort, load, wagner, forking, in_rsu, in_step, in_front;
  node_t filled, rsu_node, front_node, step_node, committed;
  beat_t [L-1:0] pinned, front_llr;
  bits_t [Contexts-1:0] free_q;  // The source's bits that are not shortened.
  llr_t [L-1:0][Width-1:0] upper_q[Contexts];  // An SR node's upper half, once more.
  path_t [L-1:0] load_path, step_path;

  assign in_rsu     = extend | sort;
  assign in_step    = wagner | forking;
  assign in_front   = load != '0 ? load : in_step;
  assign filled     = load_i[Other] ? node_i[Other] : node_i[0];
  assign rsu_node   = in_rsu[Other] ? node_i[Other] : node_i[0];
  assign front_node = in_front[Other] ? node_i[Other] : node_i[0];
  assign step_node  = in_step[Other] ? node_i[Other] : node_i[0];
  assign committed  = commit_i[Other] ? node_i[Other] : node_i[0];
  assign front_llr  = in_front[Other] ? llr_o[Other] : llr_o[0];

  always_comb begin
    pinned = llr_i;
    if (load_i != '0) begin
      for (int j = 0; j < BeatLlrs; j++) begin
        if (filled.shortened[j]) for (int l = 0; l < L; l++) pinned[l][j] = Certain;
      end
    end
  end

  for (genvar c = 0; c < Contexts; c++) begin : g_context
    srlist_npu_control #(.TR1(TR1), .TSpc(TSpc), .TType3(TType3)) u_control (
      .clk_i,
      .rst_ni (rst_ni && !drop_i[c]),
      .node_i (node_i[c]),
      .need_o (need_o[c]),
      .run_i  (run_i[c]),
      .stop_i (stop_i[c]),
      .forks_o(forks_o[c])
    );

    assign extend[c]       = run_i[c] && need_o[c].extend;
    assign sort[c]         = run_i[c] && need_o[c].sort;
    assign load[c]         = run_i[c] && need_o[c].load;
    assign wagner[c]       = need_o[c].wagner;  // A step is never kept waiting.
    assign forking[c]      = need_o[c].forking;
    assign path_write_o[c] = load[c] || in_step[c];
    assign path_o[c]       = load[c] ? load_path : step_path;

    always_ff @(posedge clk_i) begin
      if (load_i[c]) begin
        llr_o[c]  <= pinned;
        free_q[c] <= source_mask(filled.shortened, filled.stage, filled.depth);
      end
      if (load_i[c] && filled.depth != '0) begin
        for (int l = 0; l < L; l++) begin
          upper_q[c][l] <= (Width * LlrW)'(upper_half(pinned[l], filled.stage, max_sr_stage(SMax)));
        end
      end
    end
  end

  llr_t [L-1:0][Width-1:0] lower;
  logic [L-1:0][$clog2(L)-1:0] rsu_parent;
  logic [L-1:0][2:0] rsu_choice, choice;
  llr_t [L-1:0][Width-1:0] rsu_source;
  groups_t [L-1:0] rsu_groups;
  path_t [L-1:0] rsu_path;
  bits_t [L-1:0] bits;
  logic [L-1:0] parity_bit;

  for (genvar l = 0; l < L; l++) begin : g_slot
    assign parity_bit[l] = load[Other] ? cyclic_i[Other][l][0] : cyclic_i[0][l][0];
    assign lower[l] = extend[Other] ? llr_o[Other][l][Width-1:0] : llr_o[0][l][Width-1:0];
    always_comb begin
      sums_o[l] = '0;
      if (commit_i != '0) begin
        sums_o[l] = repeat_sums(bits[l], committed.stage, committed.depth, choice[l]);
      end
    end
  end

  bits_t rsu_free;
  assign rsu_free = in_rsu[Other] ? free_q[Other] : free_q[0];

  srlist_rsu #(.L(L), .SMax(SMax)) u_rsu (
    .clk_i,
    .rst_ni,
    .extend_i(extend != '0),
    .sort_i  (sort != '0),
    .kind_i  (rsu_node.kind),
    .stage_i (rsu_node.stage),
    .depth_i (rsu_node.depth),
    .reps_i  (rsu_node.reps),
    .free_i  (rsu_free[Width-1:0]),
    .lower_i (lower),
    .upper_i (extend[Other] ? upper_q[Other] : upper_q[0]),
    .path_i  (in_rsu[Other] ? path_i[Other] : path_i[0]),
    .parent_o(rsu_parent),
    .choice_o(rsu_choice),
    .source_o(rsu_source),
    .groups_o(rsu_groups),
    .path_o  (rsu_path)
  );

  srlist_bnu #(.L(L), .Width(Width), .Overlaps(Contexts > 1)) u_bnu (
    .clk_i,
    .rst_ni,
    .load_i      (load != '0),
    .kind_i      (front_node.kind),
    .free_i      (in_front[Other] ? free_q[Other] : free_q[0]),
    .llr_i       (front_llr),
    .parity_bit_i(parity_bit),
    .from_rsu_i  (front_node.depth != '0),
    .rsu_parent_i(rsu_parent),
    .rsu_choice_i(rsu_choice),
    .rsu_source_i(rsu_source),
    .rsu_groups_i(rsu_groups),
    .rsu_path_i  (rsu_path),
    .load_path_i (load[Other] ? path_i[Other] : path_i[0]),
    .load_path_o (load_path),
    .wagner_i    (wagner != '0),
    .fork_i      (forking != '0),
    .step_kind_i (step_node.kind),
    .step_stage_i(step_node.stage),
    .step_path_i (in_step[Other] ? path_i[Other] : path_i[0]),
    .step_path_o (step_path),
    .parent_o,
    .choice_o    (choice),
    .bits_o      (bits)
  );

  logic unused_fields;
  assign unused_fields = ^{filled, rsu_node, front_node, step_node, committed, rsu_free, cyclic_i};

  `POLAR_ASSERT(caller_one_owner, run_i != '0,
                $onehot0(in_rsu) && $onehot0(load) && $onehot0(in_step))
  `POLAR_ASSERT(caller_pads_with_zeros, load_i != '0, llr_i[0] >> (LlrW << filled.stage) == '0)
endmodule
