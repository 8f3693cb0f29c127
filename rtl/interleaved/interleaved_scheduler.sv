// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// The scheduling unit (sections III-A and IV): who has the SCU, the RSU and the BNU in each cycle.
// Golden model: schedule.py.
//
// The SCU goes to the lower stage, whose node is nearer, and on a tie to context 0. It is decided
// a cycle ahead, for the memories. The NPU goes to whoever came first, and two nodes overlap only
// as S1 allows.
module interleaved_scheduler import srlist_pkg::*, interleaved_pkg::*; #(
  parameter int unsigned LeastR1    = 1,
  parameter int unsigned LeastSpc   = 1,
  parameter int unsigned LeastType3 = 2
) (
  input  logic                clk_i,
  input  logic                rst_ni,
  input  logic     [1:0]      next_wants_scu_i,
  input  logic     [1:0][3:0] next_stage_i,
  output logic                next_owner_o,
  input  logic     [1:0]      wants_scu_i,
  output logic     [1:0]      scu_o,
  input  logic     [1:0]      arrives_i,  // The SCU hands the NPU a node.
  input  logic     [1:0]      wants_npu_i,
  input  need_t    [1:0]      need_i,
  input  node_t    [1:0]      node_i,
  input  logic     [1:0][2:0] forks_i,
  input  options_t [1:0]      options_i,
  output logic     [1:0]      run_o,
  output logic     [1:0]      stop_o,
  output logic     [1:0]      done_o
);
  logic owner_q;
  logic [1:0] steps, sorts, last_step, early;

  assign next_owner_o = next_wants_scu_i[1]
      && !(next_wants_scu_i[0] && next_stage_i[0] <= next_stage_i[1]);
  assign scu_o = wants_scu_i & {owner_q, !owner_q};

  always_ff @(posedge clk_i) owner_q <= next_owner_o;

  for (genvar c = 0; c < 2; c++) begin : g_context
    localparam int unsigned Other = 1 - c;

    logic [2:0] least;
    logic other_waits, overlaps;

    always_comb begin
      case (node_i[c].kind)
        KindSpc:   least = 3'(LeastSpc);
        KindType3: least = 3'(LeastType3);
        default:   least = 3'(LeastR1);
      endcase
    end

    assign steps[c] = wants_npu_i[c] && (need_i[c].wagner || need_i[c].forking);
    assign sorts[c] = wants_npu_i[c] && need_i[c].sort;
    assign early[c] = options_i[c].s1 && node_i[c].depth != '0;

    // S2: once a node has its least forks, it makes none for which the other context would wait.
    assign other_waits = early[Other] ? wants_npu_i[Other] && need_i[Other].load
                                      : wants_npu_i[Other] || arrives_i[Other];
    assign stop_o[c] = options_i[c].s2 && need_i[c].forking && forks_i[c] >= least - 3'd1
        && other_waits;
    assign last_step[c] = need_i[c].finishes || stop_o[c];

    // S1: an SR node uses the RSU beside any step, and loads beside the last. It may not finish
    // there, since only one node commits in a cycle.
    assign overlaps = early[c] && (!need_i[c].load || (last_step[Other] && !need_i[c].finishes));
    assign run_o[c] = steps[c] || (wants_npu_i[c] && !sorts[Other] && (!steps[Other] || overlaps));
    assign done_o[c] = run_o[c] && last_step[c];

`ifndef SYNTHESIS
    logic waits;
    logic [3:0] waited_q;
    assign waits = (wants_scu_i[c] && !scu_o[c]) || (wants_npu_i[c] && !run_o[c]);
    always_ff @(posedge clk_i) waited_q <= rst_ni && waits ? waited_q + 4'd1 : '0;
`endif
    `POLAR_ASSERT(impl_never_starves, waits, waited_q != '1)
  end

  logic unused_fields;
  assign unused_fields = ^{need_i, node_i, options_i};

  `POLAR_ASSERT(impl_one_owner_of_the_scu, wants_scu_i != '0, $onehot(scu_o))
  `POLAR_ASSERT(impl_npu_never_idles, wants_npu_i != '0, run_o != '0)
  `POLAR_ASSERT(impl_one_commit, done_o != '0, $onehot(done_o))
endmodule
