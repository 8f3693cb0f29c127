// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// One sub-controller (fig. 2), with its instruction generator and its copy of every held frame's
// leaves. It runs one attempt: for each node the SCU passes, the NPU and one cycle to commit.
module interleaved_context import polar_pkg::*, srlist_pkg::*, interleaved_pkg::*; (
  input  logic       clk_i,
  input  logic       rst_ni,
  input  logic       block_write_i,
  input  logic [6:0] block_address_i,
  input  block_t     block_i,
  output logic       idle_o,
  input  logic       offer_i,           // The next two are a new job,
  input  logic       take_i,            // and it starts.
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
  output logic       finished_o,
  input  logic       judge_i,
  input  logic       drop_i
);
  typedef enum logic [2:0] {
    CtxIdle,
    CtxStart,
    CtxScu,
    CtxNpu,
    CtxCommit,
    CtxFinished
  } state_e;

  state_e state_q, state_d;
  instr_t instr_q, generated;
  block_t block;
  logic [4:0] place;
  logic fetch, opens;

  assign fetch = start_o || commit_o;

  srlist_generator #(.SMax(SMax)) u_generator (
    .clk_i,
    .start_i (offer_i),
    .log_n_i (job_i.header.log_n),
    .busy_i,
    .next_i  (fetch),
    .block_o (place),
    .leaves_i(block.leaves),
    .instr_o (generated),
    .opens_o (opens)
  );

  // Reading a block's cursor with its leaves undoes the permutation before the CRC.
  polar_ram #(.Depth(Buffers * 32), .Width($bits(block_t))) u_leaves (
    .clk_i,
    .write_i     (block_write_i),
    .write_addr_i(block_address_i),
    .write_data_i(block_i),
    .read_addr_i (offer_i ? {job_i.buffer, block_at(job_i.graph, place)}
                          : {job_o.buffer, block_at(job_o.graph, place)}),
    .read_data_o (block)
  );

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
  assign start_o          = state_q == CtxStart;
  assign wants_scu_o      = state_q == CtxScu;
  assign wants_npu_o      = state_q == CtxNpu;
  assign commit_o         = state_q == CtxCommit;
  assign finished_o       = state_q == CtxFinished;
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
      CtxIdle:     state_d = take_i ? CtxStart : CtxIdle;
      CtxStart:    state_d = job_o.status == StatusOk ? CtxScu : CtxFinished;
      CtxScu:      state_d = scu_i && !stores ? CtxNpu : CtxScu;
      CtxNpu:      state_d = npu_done_i ? CtxCommit : CtxNpu;
      CtxCommit:   state_d = instr_q.last ? CtxFinished : CtxScu;
      CtxFinished: if (judge_i) state_d = take_i ? CtxStart : CtxIdle;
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
    if (offer_i) job_o <= job_i;
    if (fetch) begin
      instr_q  <= generated;
      cursor_o <= opens ? block.cursor : cursor_i;
    end
  end

  `POLAR_ASSERT(caller_offers_when_free, offer_i, idle_o || judge_i)
  `POLAR_ASSERT(impl_pass_inside_tree, scu_i,
                wants_scu_o && distance inside {[1 : 3]} && (stores || pass_ends))
  `POLAR_COVER(impl_dropped_in_scu, drop_i && wants_scu_o)
  `POLAR_COVER(impl_dropped_in_npu, drop_i && wants_npu_o)
  `POLAR_COVER(impl_dropped_in_commit, drop_i && commit_o)
  `POLAR_COVER(impl_dropped_when_finished, drop_i && finished_o)
  `POLAR_COVER_RESET(state_q, CtxIdle)
  `POLAR_COVER_RESET(state_q, CtxStart)
  `POLAR_COVER_RESET(state_q, CtxScu)
  `POLAR_COVER_RESET(state_q, CtxNpu)
  `POLAR_COVER_RESET(state_q, CtxCommit)
  `POLAR_COVER_RESET(state_q, CtxFinished)
  `POLAR_COVER_ARC(state_q, CtxFinished, CtxStart)
  `POLAR_COVER_ARC(state_q, CtxFinished, CtxIdle)
endmodule
