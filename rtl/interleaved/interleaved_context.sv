// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// One sub-controller (fig. 2), with its instruction generator. It runs one attempt: a cycle to read
// the first leaves, one to make the first node, and then for each node the SCU passes, the NPU and
// one cycle to commit.
module interleaved_context import polar_pkg::*, srlist_pkg::*, interleaved_pkg::*; (
  input  logic       clk_i,
  input  logic       rst_ni,
  output logic       first_o,           // It needs its first block of leaves,
  output logic       fetch_o,           // or it takes a node from block_i.
  output logic [6:0] block_address_o,
  input  block_t     block_i,
  output logic       idle_o,
  input  logic       take_i,            // The next two are a new job.
  input  job_t       job_i,
  input  bits_t      busy_i,
  output job_t       job_o,
  output logic       start_o,
  output node_t      node_o,
  output logic       next_wants_scu_o,  // These three are about the next cycle.
  output logic [3:0] next_stage_o,
  output logic [2:0] next_beat_o,
  output logic       wants_scu_o,
  input  logic       scu_i,
  output descent_t   descent_o,
  output logic       wants_npu_o,
  input  logic       npu_done_i,
  output logic       commit_o,
  output cursor_t    cursor_o,
  input  cursor_t    cursor_i,          // After the node that commits.
  output logic       finished_o,        // From the next cycle on it waits for its verdict.
  input  logic       judge_i,
  input  logic       drop_i
);
  typedef enum logic [2:0] {
    CtxIdle,
    CtxFirst,
    CtxStart,
    CtxScu,
    CtxNpu,
    CtxCommit,
    CtxFinished
  } state_e;

  state_e state_q, state_d;
  instr_t instr_q, generated;
  bits_t busy_q;
  logic [4:0] place;
  logic opens;

  srlist_generator #(.SMax(SMax)) u_generator (
    .clk_i,
    .start_i (first_o),
    .log_n_i (job_o.header.log_n),
    .busy_i  (busy_q),
    .next_i  (fetch_o),
    .block_o (place),
    .leaves_i(block_i.leaves),
    .instr_o (generated),
    .opens_o (opens)
  );

  // Reading a block's cursor with its leaves undoes the permutation before the CRC.
  assign block_address_o = {job_o.buffer, block_at(job_o.graph, first_o ? lowest(busy_q) : place)};

  // The lowest stored stage above both the node at `position` and the one before it.
  function automatic logic [3:0] stored_ancestor(logic [7:0] position);
    logic [3:0] stage = job_o.header.log_n;
    if (position != '0 && stage == 10) stage = 8;
    if (position[6:0] != '0 && stage > 7) stage = 7;
    if (position[3:0] != '0) stage = 4;
    if (position[0]) stage = 1;
    return stage;
  endfunction

  logic [3:0] stage_q, below, distance;
  logic [2:0] beat_q, turns;
  logic stores, pass_ends;

  assign below     = stored_below(stage_q);
  assign stores    = below > 4'(node_o.stage);
  assign distance  = stage_q - (stores ? below : 4'(node_o.stage));
  assign turns     = 3'({node_o.position, 3'b000} >> stage_q);
  assign pass_ends = scu_i && beat_q == 3'(((11'd1 << stage_q) - 11'd1) >> 7);
  assign descent_o = '{
      upper: '{stage: stage_q, beat: beat_q, right: turns[2:1], single: distance == 1},
      third: distance == 3, right: turns[0], stores: stores
  };

  assign node_o           = instr_q.node;
  assign idle_o           = state_q == CtxIdle;
  assign first_o          = state_q == CtxFirst;
  assign start_o          = state_q == CtxStart;
  assign fetch_o          = start_o || commit_o;
  assign wants_scu_o      = state_q == CtxScu;
  assign wants_npu_o      = state_q == CtxNpu;
  assign commit_o         = state_q == CtxCommit;
  assign finished_o       = state_d == CtxFinished;
  assign next_wants_scu_o = state_d == CtxScu;
  assign next_beat_o      = wants_scu_o && !pass_ends ? beat_q + 3'(scu_i) : '0;

  always_comb begin
    next_stage_o = stage_q;
    if (start_o) next_stage_o = job_o.header.log_n;
    if (pass_ends) next_stage_o = below;
    if (commit_o) next_stage_o = stored_ancestor(node_o.position[7:0] + (8'd1 << node_o.stage));
  end

  always_comb begin
    state_d = state_q;
    case (state_q)
      CtxIdle:     state_d = take_i ? CtxFirst : CtxIdle;
      CtxFirst:    state_d = CtxStart;
      CtxStart:    state_d = job_o.status == StatusOk ? CtxScu : CtxFinished;
      CtxScu:      state_d = scu_i && !stores ? CtxNpu : CtxScu;
      CtxNpu:      state_d = npu_done_i ? CtxCommit : CtxNpu;
      CtxCommit:   state_d = instr_q.last ? CtxFinished : CtxScu;
      CtxFinished: if (judge_i) state_d = take_i ? CtxFirst : CtxIdle;
      default:     state_d = CtxIdle;
    endcase
  end

  logic reset;
  assign reset = !rst_ni || drop_i;

  always_ff @(posedge clk_i) begin
    if (reset) state_q <= CtxIdle;
    else state_q <= state_d;
  end

  always_ff @(posedge clk_i) begin
    stage_q <= next_stage_o;
    beat_q  <= next_beat_o;
    if (take_i) {job_o, busy_q} <= {job_i, busy_i};
    if (fetch_o) begin
      instr_q  <= generated;
      cursor_o <= opens ? block_i.cursor : cursor_i;
    end
  end

  `POLAR_ASSERT(caller_starts_when_free, take_i, idle_o || judge_i)
  `POLAR_ASSERT(impl_pass_inside_tree, scu_i,
                wants_scu_o && distance inside {[1 : 3]} && (stores || pass_ends))
  `POLAR_COVER(impl_dropped_in_scu, drop_i && wants_scu_o)
  `POLAR_COVER(impl_dropped_in_npu, drop_i && wants_npu_o)
  `POLAR_COVER(impl_dropped_in_commit, drop_i && commit_o)
  `POLAR_COVER(impl_dropped_when_finished, drop_i && state_q == CtxFinished)
  `POLAR_COVER_RESET(state_q, CtxIdle)
  `POLAR_COVER_RESET(state_q, CtxFirst)
  `POLAR_COVER_RESET(state_q, CtxStart)
  `POLAR_COVER_RESET(state_q, CtxScu)
  `POLAR_COVER_RESET(state_q, CtxNpu)
  `POLAR_COVER_RESET(state_q, CtxCommit)
  `POLAR_COVER_RESET(state_q, CtxFinished)
  `POLAR_COVER_ARC(state_q, CtxFinished, CtxFirst)
  `POLAR_COVER_ARC(state_q, CtxFinished, CtxIdle)
endmodule
