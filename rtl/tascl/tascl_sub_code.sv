// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "tascl_widths.svh"

// Multi-bit decoding of a sub-code of 16 leaves (section IV-C), and the path metrics.
//
// Each special node takes one cycle of run_i and doubles the candidates. With two paths, one more
// cycle sorts them after the last node, and after every third. A sub-code of rate 0 or 1 needs
// no sort. done_o is high in the last cycle, and the other outputs are valid with it.
module tascl_sub_code import polar_pkg::*, tascl_pkg::*; #(
  parameter int unsigned Ls = 2,
  `TASCL_WIDTHS
) (
  input  logic                        clk_i,
  input  logic                        rst_ni,
  input  logic                        start_i,  // A new frame: one path, with metric 0.
  input  logic                        run_i,
  input  sub_bits_t                   high_i,   // The leaves' roles, as in leaves_t.
  input  sub_bits_t                   low_i,
  input  sub_llr_t [Ls-1:0]           llr_i,
  input  cyclic_t  [Ls-1:0]           cyclic_i,
  output logic                        done_o,
  output logic     [Ls-1:0]           origin_o,
  output bits_t    [Ls-1:0]           sums_o,
  output pm_t                         floor_o,
  output path_t    [Ls-1:0]           path_o,   // From the next cycle, normalised.
  output logic                        expands_o,
  output special_t                    node_o,
  output candidate_t [Candidates-1:0] candidates_o
);
  `include "polar_arithmetic.svh"

  localparam int unsigned Lanes = Ls == 1 ? 1 : Candidates / 2;
  localparam candidate_t NoCandidate = '{path: dead_path(), default: '0};

  // The largest special node that starts at `offset`.
  function automatic special_t match(logic [3:0] offset);
    special_t node = '{ParityCheck, '0, offset};
    for (int s = 0; s <= 4; s++) begin
      sub_bits_t mask = sub_mask(3'(s));
      sub_bits_t high = high_i >> offset & mask, low = low_i >> offset & mask;
      sub_bits_t info = ~high & low, frozen = ~high & ~low & mask;
      if ((offset & ~(4'hf << s)) == '0 && (high & ~low) == '0) begin
        if (info == '0) node = '{Rate0, 3'(s), offset};
        else if (frozen == '0) node = '{Rate1, 3'(s), offset};
        else if (frozen == mask >> 1) node = '{Rep, 3'(s), offset};
        else if (frozen == mask >> 2 && high == '0) node = '{Rep2, 3'(s), offset};
        else if (frozen == 1) node = '{Spc, 3'(s), offset};
        else if (frozen == 3) node = '{Spc2, 3'(s), offset};
      end
    end
    return node;
  endfunction

  logic [4:0] offset_q, after;
  logic [1:0] round_q;  // Nodes since the last sort.
  logic sorts, whole;
  candidate_t [Candidates-1:0] expanded;
  candidate_t [1:0] sorted;
  candidate_t [Ls-1:0] kept;

  assign node_o    = match(offset_q[3:0]);
  assign after     = offset_q + (5'd1 << node_o.stage);
  assign sorts     = run_i && Ls > 1 && (offset_q[4] || 32'(round_q) == RoundNodes);
  assign expands_o = run_i && !sorts;
  assign whole     = node_o.stage == 4 && node_o.kind inside {Rate0, Rate1};
  assign done_o    = sorts ? offset_q[4] : expands_o && after[4] && (Ls == 1 || whole);

  for (genvar k = 0; k < Lanes; k++) begin : g_lane
    // A node that fills the sub-code is its first, and meets only the paths that enter.
    localparam int unsigned Leaves = k < Ls ? SubLeaves : SubLeaves / 2;

    candidate_t own;
    sub_llr_t llr;
    logic origin;

    if (k < Ls) begin : g_entering
      assign own = offset_q == '0 ? '{path_o[k], k, '0} : candidates_o[k];
    end else begin : g_expanded
      logic unused_llrs;
      assign unused_llrs = ^llr[SubLeaves-1:Leaves];
      assign own = offset_q == '0 ? NoCandidate : candidates_o[k];
    end
    assign origin = own.origin && Ls > 1;

    tascl_descent #(`POLAR_SAME_WIDTHS) u_descent (
      .en_i    (expands_o && !own.path.dead),
      .offset_i(offset_q[3:0]),
      .stage_i (node_o.stage),
      .leaves_i(own.leaves),
      .llr_i   (llr_i[origin]),
      .llr_o   (llr)
    );

    tascl_special_node #(.Leaves(Leaves), `POLAR_SAME_WIDTHS) u_node (
      .en_i       (expands_o),
      .node_i     (node_o),
      .shortened_i(high_i & low_i),
      .info_i     (~high_i & low_i),
      .llr_i      (llr[Leaves-1:0]),
      .cyclic_i   (cyclic_i[origin]),
      .candidate_i(own),
      .expanded_o (expanded[2*k+:2])
    );
  end

  if (Ls == 1) begin : g_single
    assign expanded[Candidates-1:2] = {(Candidates - 2) {NoCandidate}};
    assign sorted = {2{NoCandidate}};
    assign kept   = expanded[0];
  end else begin : g_list
    path_t [Candidates-1:0] key;
    path_t [1:0] unused_key;
    logic [1:0][3:0] chosen;
    logic [1:0][1:0][2:0] unused_rivals;
    candidate_t [1:0] unsorted;

    // A sub-code of rate 0 or 1 is committed in its one cycle. So it does not wait for the lanes.
    for (genvar l = 0; l < 2; l++) begin : g_whole
      sub_llr_t llr;
      sub_bits_t hard;
      cost_t cost;

      always_comb begin
        {llr, hard} = 'x;
        if (whole) begin
          for (int j = 0; j < SubLeaves; j++) begin
            llr[j]  = high_i[j] ? '0 : llr_i[l][j];
            hard[j] = llr[j].neg;
          end
        end
      end

      polar_cost #(.Size(SubLeaves), `POLAR_SAME_WIDTHS) u_cost (
        .en_i  (whole),
        .llr_i (llr),
        .bits_i('0),
        .cost_o(cost)
      );

      assign unsorted[l] = node_o.kind == Rate0 ? {charge(path_o[l], cost), 1'(l), 16'd0}
                                                : {path_o[l], 1'(l), encode_blocks(hard, 4)};
    end

    for (genvar k = 0; k < Candidates; k++) begin : g_key
      assign key[k] = candidates_o[k].path;
    end

    polar_partial_sorter #(.X(Candidates), .Y(2), .KeyW($bits(path_t))) u_sorter (
      .en_i    (sorts),
      .key_i   (key),
      .key_o   (unused_key),
      .index_o (chosen),
      .rivals_o(unused_rivals)
    );

    assign sorted = {candidates_o[chosen[1]], candidates_o[chosen[0]]};
    assign kept   = sorts ? sorted : unsorted;
  end

  assign floor_o = kept[Ls-1].path.pm < kept[0].path.pm ? kept[Ls-1].path.pm : kept[0].path.pm;

  for (genvar l = 0; l < Ls; l++) begin : g_slot
    assign origin_o[l] = kept[l].origin;
    assign sums_o[l]   = bits_t'(encode_blocks(kept[l].leaves, 4));

    always_ff @(posedge clk_i) begin
      if (start_i) begin
        path_o[l] <= l == 0 ? '0 : dead_path();
      end else if (done_o) begin
        path_o[l] <= kept[l].path.dead ? dead_path() : {1'b0, kept[l].path.pm - floor_o};
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (start_i || done_o) {offset_q, round_q} <= '0;
    else if (sorts) round_q <= '0;
    else if (run_i) {offset_q, round_q} <= {after, round_q + 2'd1};
    if (expands_o) candidates_o <= expanded;
    else if (sorts && !done_o) candidates_o <= {{(Candidates - 2) {NoCandidate}}, sorted};
  end

  `POLAR_ASSERT(impl_keeps_a_path, done_o, !kept[0].path.dead || !kept[Ls-1].path.dead)
  `POLAR_ASSERT(impl_nodes_tile, expands_o, after <= 5'(SubLeaves))
  `POLAR_COVER(impl_sorts_inside_a_sub_code, sorts && !done_o)
endmodule
