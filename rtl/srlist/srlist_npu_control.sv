// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// The NPU's sub-controller for one context: it steps a node through its cycles.
//
// A node takes 1 cycle, plus 1 to sort more than one repetition sequence, 1 for Wagner decoding of
// SPC and TYPE-III, and 1 a fork. It may be kept waiting until it has loaded the BNU.
module srlist_npu_control import polar_pkg::*, srlist_pkg::*; #(
  parameter int unsigned TR1     = 2,
  parameter int unsigned TSpc    = 3,
  parameter int unsigned TType3  = 3,
  parameter bit          Budgets = 1'b0  // A node may bring its own limit.
) (
  input  logic       clk_i,
  input  logic       rst_ni,
  input  node_t      node_i,  // Valid from the cycle before the first run_i.
  output need_t      need_o,
  input  logic       run_i,   // The need is met in this cycle.
  input  logic       stop_i,  // This fork is the node's last.
  output logic [2:0] forks_o  // Forks made so far.
);
  typedef enum logic [1:0] {
    NpuFirst,
    NpuSort,
    NpuWagner,
    NpuFork
  } phase_e;

  phase_e phase_q, phase_d;
  logic [5:0] source_bits;
  logic [2:0] limit, forks, forks_d;
  logic first, sorts, has_parity, loads;

  assign source_bits = 6'($countones(
      source_mask(node_i.shortened, node_i.stage, node_i.depth) & ~frozen_mask(node_i.kind)
  ));

  // Eq. 25.
  always_comb begin
    case (node_i.kind)
      KindRep:   limit = 3'd1;
      KindR1:    limit = 3'(TR1);
      KindSpc:   limit = 3'(TSpc);
      KindType3: limit = 3'(TType3);
      default:   limit = '0;
    endcase
    if (Budgets && node_i.budget != '0) limit = node_i.budget - 3'd1;
  end

  always_ff @(posedge clk_i) begin
    forks <= is_high_rate(node_i.kind) && source_bits < 6'(limit) ? source_bits[2:0] : limit;
  end

  assign first      = phase_q == NpuFirst;
  assign sorts      = node_i.reps != '0;
  assign has_parity = node_i.kind inside {KindSpc, KindType3};
  assign loads      = (first && !sorts) || phase_q == NpuSort;
  assign forks_d    = first ? '0 : forks_o + 3'(phase_q == NpuFork);
  assign need_o = '{
      extend: first && node_i.depth != '0,
      sort: phase_q == NpuSort,
      load: loads,
      wagner: phase_q == NpuWagner,
      forking: phase_q == NpuFork,
      finishes: forks_d == forks && !(first && sorts) && !(loads && has_parity)
  };

  always_comb begin
    phase_d = phase_q;
    case (phase_q)
      NpuFirst: begin
        if (run_i && sorts) phase_d = NpuSort;
        else if (run_i && has_parity) phase_d = NpuWagner;
        else if (run_i && forks != '0) phase_d = NpuFork;
      end
      NpuSort: begin
        if (run_i && has_parity) phase_d = NpuWagner;
        else if (run_i && forks != '0) phase_d = NpuFork;
        else if (run_i) phase_d = NpuFirst;
      end
      NpuWagner: phase_d = forks != '0 ? NpuFork : NpuFirst;
      NpuFork:   phase_d = need_o.finishes || stop_i ? NpuFirst : NpuFork;
    endcase
  end

  logic reset;
  assign reset = !rst_ni;

  always_ff @(posedge clk_i) begin
    if (reset) phase_q <= NpuFirst;
    else phase_q <= phase_d;
  end

  always_ff @(posedge clk_i) if (run_i) forks_o <= forks_d;

  `POLAR_ASSERT(caller_holds_node, !first, $stable(node_i))
  `POLAR_ASSERT(caller_lets_it_step, need_o.wagner || need_o.forking, run_i)
  `POLAR_ASSERT(impl_knows_its_end, run_i, (phase_d == NpuFirst) == (need_o.finishes || stop_i))
  `POLAR_COVER_RESET(phase_q, NpuFirst)
  `POLAR_COVER_RESET(phase_q, NpuSort)
  `POLAR_COVER_RESET(phase_q, NpuWagner)
  `POLAR_COVER_RESET(phase_q, NpuFork)
  `POLAR_COVER_ARC(phase_q, NpuFirst, NpuSort)
  `POLAR_COVER_ARC(phase_q, NpuFirst, NpuWagner)
  `POLAR_COVER_ARC(phase_q, NpuFirst, NpuFork)
  `POLAR_COVER_ARC(phase_q, NpuSort, NpuFirst)
  `POLAR_COVER_ARC(phase_q, NpuSort, NpuWagner)
  `POLAR_COVER_ARC(phase_q, NpuSort, NpuFork)

  logic unused_position;
  assign unused_position = ^node_i.position;
endmodule
