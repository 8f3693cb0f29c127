// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "srlist_widths.svh"

// Node-processing unit (sections IV-C and IV-D): one RSU and one BNU, and for each context an LLR
// register and a sub-controller. Golden model: npu.py.
//
// load_i takes a node's LLRs. Each run_i then meets need_o, and cannot hold a step back. node_i
// holds until the last need or a stop. In the next cycle, with commit_i, the results are valid.
//
// Nodes are served in the order in which they came. So a register can tell whose operands each unit
// gets, and no operand waits for run_i.
module srlist_npu import polar_pkg::*, srlist_pkg::*; #(
  parameter int unsigned L        = 8,
  parameter int unsigned SMax     = 4,
  parameter int unsigned TR1      = 2,
  parameter int unsigned TSpc     = 3,
  parameter int unsigned TType3   = 3,
  parameter int unsigned Contexts = 1,    // 1 or 2.
  parameter bit          Budgets  = 1'b0, // A node may bring its own fork limit.
  `SRLIST_WIDTHS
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
  input  logic                         commit_i,
  output logic  [L-1:0][$clog2(L)-1:0] parent_o,
  output bits_t [L-1:0]                sums_o
);
  `include "polar_arithmetic.svh"
  `include "srlist_arithmetic.svh"

  localparam int unsigned Width = 2 ** max_sr_stage(SMax) / 2;  // Half of the largest SR node.
  localparam int unsigned Other = Contexts - 1;
  localparam llr_t Pinned = '{neg: 1'b0, mag: '1};  // A shortened bit is 0 for certain.

  logic [Contexts-1:0] extend, sort, load, wagner, forking, in_step;
  logic newest, oldest, loader;  // Contexts. The second steps, and the third may load the BNU.
  node_t filled, sr_node_q, load_node, step_node, finished_q;
  bits_t free, sr_free_q;        // The source's bits that are not shortened.
  bits_t [Contexts-1:0] free_q;
  beat_t [L-1:0] pinned;
  llr_t [L-1:0][Width-1:0] lower_q, upper_q;  // The halves of the newest SR node.
  path_t [L-1:0] load_path, step_path;

  if (Contexts > 1) begin : g_queue
    logic [1:0] here_q, here_d;

    for (genvar c = 0; c < 2; c++) begin : g_context
      logic leaves;
      assign leaves    = run_i[c] && (need_o[c].finishes || stop_i[c]);
      assign here_d[c] = rst_ni && !drop_i[c] && (load_i[c] || (here_q[c] && !leaves));
    end

    always_ff @(posedge clk_i) begin
      here_q <= here_d;
      if (load_i != '0) newest <= load_i[1];
      if (^here_d) oldest <= here_d[1];
    end

    assign loader = oldest ^ (in_step != '0);

    `POLAR_ASSERT(caller_serves_in_order, run_i != '0,
                  !extend[!newest] && !load[!loader] && !in_step[!oldest])
  end else begin : g_single
    assign {newest, oldest, loader} = '0;
  end

  assign in_step   = wagner | forking;
  assign filled    = load_i[Other] ? node_i[Other] : node_i[0];
  assign free      = source_mask(filled.shortened, filled.stage, filled.depth);
  assign load_node = loader ? node_i[Other] : node_i[0];
  assign step_node = oldest ? node_i[Other] : node_i[0];

  always_comb begin
    pinned = 'x;
    if (load_i != '0) begin
      pinned = llr_i;
      for (int j = 0; j < BeatLlrs; j++) begin
        if (filled.shortened[j]) for (int l = 0; l < L; l++) pinned[l][j] = Pinned;
      end
    end
  end

  always_ff @(posedge clk_i) begin
    finished_q <= step_node;
    if (load_i != '0 && filled.depth != '0) begin
      {sr_node_q, sr_free_q} <= {filled, free};
      for (int l = 0; l < L; l++) begin
        lower_q[l] <= pinned[l][Width-1:0];
        upper_q[l] <= (Width * LlrBits)'(upper_half(pinned[l], filled.stage, max_sr_stage(SMax)));
      end
    end
  end

  for (genvar c = 0; c < Contexts; c++) begin : g_context
    srlist_npu_control #(.TR1(TR1), .TSpc(TSpc), .TType3(TType3), .Budgets(Budgets)) u_control (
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

    always_ff @(posedge clk_i) if (load_i[c]) {llr_o[c], free_q[c]} <= {pinned, free};
  end

  logic [L-1:0][$clog2(L)-1:0] rsu_parent;
  logic [L-1:0][2:0] rsu_choice, choice;
  llr_t [L-1:0][Width-1:0] rsu_source;
  groups_t [L-1:0] rsu_groups;
  path_t [L-1:0] rsu_path;
  bits_t [L-1:0] bits;
  logic [L-1:0] parity_bit;

  for (genvar l = 0; l < L; l++) begin : g_slot
    assign parity_bit[l] = oldest ? cyclic_i[Other][l][0] : cyclic_i[0][l][0];
    always_comb begin
      sums_o[l] = 'x;
      if (commit_i) sums_o[l] = repeat_sums(bits[l], finished_q.stage, finished_q.depth, choice[l]);
    end
  end

  srlist_rsu #(.L(L), .SMax(SMax), `POLAR_SAME_WIDTHS) u_rsu (
    .clk_i,
    .rst_ni,
    .extend_i(extend != '0),
    .sort_i  (sort != '0),
    .kind_i  (sr_node_q.kind),
    .stage_i (sr_node_q.stage),
    .depth_i (sr_node_q.depth),
    .reps_i  (sr_node_q.reps),
    .free_i  (sr_free_q[Width-1:0]),
    .lower_i (lower_q),
    .upper_i (upper_q),
    .path_i  (newest ? path_i[Other] : path_i[0]),
    .parent_o(rsu_parent),
    .choice_o(rsu_choice),
    .source_o(rsu_source),
    .groups_o(rsu_groups),
    .path_o  (rsu_path)
  );

  srlist_bnu #(.L(L), .Width(Width), .Overlaps(Contexts > 1), `POLAR_SAME_WIDTHS) u_bnu (
    .clk_i,
    .rst_ni,
    .load_i      (load != '0),
    .kind_i      (load_node.kind),
    .free_i      (loader ? free_q[Other] : free_q[0]),
    .llr_i       (oldest ? llr_o[Other] : llr_o[0]),
    .parity_bit_i(parity_bit),
    .from_rsu_i  (load_node.depth != '0),
    .rsu_parent_i(rsu_parent),
    .rsu_choice_i(rsu_choice),
    .rsu_source_i(rsu_source),
    .rsu_groups_i(rsu_groups),
    .rsu_path_i  (rsu_path),
    .load_path_i (loader ? path_i[Other] : path_i[0]),
    .load_path_o (load_path),
    .wagner_i    (wagner != '0),
    .fork_i      (forking != '0),
    .step_kind_i (step_node.kind),
    .step_stage_i(step_node.stage),
    .step_path_i (oldest ? path_i[Other] : path_i[0]),
    .step_path_o (step_path),
    .parent_o,
    .choice_o    (choice),
    .bits_o      (bits)
  );

  logic unused_fields;
  assign unused_fields = ^{sr_node_q, sr_free_q, load_node, finished_q, cyclic_i};

  `POLAR_ASSERT(caller_one_owner, run_i != '0,
                $onehot0(extend | sort) && $onehot0(load) && $onehot0(in_step))
  `POLAR_ASSERT(caller_pads_with_zeros, load_i != '0, llr_i[0] >> (LlrBits << filled.stage) == '0)
endmodule
