// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// Runs the instruction list (section IV-G): for each node the SCU passes, the NPU, then one cycle
// in which every memory commits. One more cycle forms the result. Golden model: timing.schedule().
// The next instruction is fetched as the NPU ends, so instr_i has moved on during the commit.
//
// The SCU stores every second stage below the root, so a node's first pass starts at the lowest
// such stage that also lies above the node before it.
module srlist_controller import polar_pkg::*, srlist_pkg::*; #(
  parameter bit Overlaps    = 1'b0,  // A commit shares its cycle with the next node's first pass.
  parameter bit ChecksAhead = 1'b0   // The downlink's CRC takes a cycle before the result's.
) (
  input  logic       clk_i,
  input  logic       rst_ni,
  input  logic       loaded_i,  // The next frame has arrived; the next three describe it.
  input  header_t    next_header_i,
  input  status_e    next_status_i,
  input  logic [9:0] next_last_position_i,
  output logic       start_o,   // It is taken,
  output logic       reject_o,  // or it is refused.
  output header_t    header_o,  // The frame in the decoder.
  output status_e    status_o,
  output logic       idle_o,
  output logic       fetch_o,   // instr_i has to be the next from the next cycle on.
  input  instr_t     instr_i,
  output logic       scu_o,
  output pass_t      pass_o,
  output logic       store_o,    // This cycle of the pass writes the LLR memory,
  output logic       load_o,     // or the NPU's input.
  output logic [2:0] read_row_o, // The row of the next cycle's pass.
  output logic       release_o,  // The channel memory is read for the last time.
  output logic       npu_o,
  input  logic       npu_done_i,
  output logic       commit_o,
  output logic       check_o,
  input  logic       result_busy_i,
  output logic       select_o
);
  typedef enum logic [2:0] {
    CtrlIdle,
    CtrlScu,
    CtrlNpu,
    CtrlCommit,
    CtrlSelect
  } state_e;

  function automatic logic [3:0] stored_ancestor(logic [9:0] position, logic odd_root);
    logic [3:0] shared = 4'd10;
    for (int s = 9; s >= 0; s--) if (position[s]) shared = 4'(s + 1);
    return shared + 4'(shared[0] ^ odd_root);
  endfunction

  state_e state_q, state_d;
  logic [3:0] stage_q, stage_d, distance;
  logic [2:0] beat_q;
  logic [9:0] last_position_q, position;
  logic pass_ends, last_quarter, last_q;

  assign position     = instr_i.node.position;
  assign distance     = stage_q - 4'(instr_i.node.stage);
  assign pass_ends    = beat_q == 3'(((11'd1 << stage_q) - 11'd1) >> 7);
  assign last_quarter = (position ^ last_position_q) >> (header_o.log_n - 4'd2) == '0;

  assign idle_o     = state_q == CtrlIdle;
  assign start_o    = idle_o && loaded_i && next_status_i == StatusOk;
  assign reject_o   = idle_o && loaded_i && next_status_i != StatusOk;
  assign scu_o      = state_q == CtrlScu;
  assign store_o    = scu_o && distance > 2;
  assign load_o     = scu_o && distance <= 2;
  assign read_row_o = scu_o && !pass_ends ? beat_q + 3'd1 : '0;
  assign release_o  = scu_o && pass_ends && stage_q == header_o.log_n && last_quarter;
  assign npu_o      = state_q == CtrlNpu;
  assign fetch_o    = start_o || (npu_done_i && !instr_i.last);
  assign select_o   = state_q == CtrlSelect && !check_o && !result_busy_i;
  assign pass_o = '{
      stage: stage_q, beat: beat_q, right: 2'({position, 2'b00} >> stage_q), single: distance == 1
  };

  always_comb begin
    state_d = state_q;
    case (state_q)
      CtrlIdle:   if (loaded_i) state_d = start_o ? CtrlScu : CtrlSelect;
      CtrlScu:    state_d = load_o ? CtrlNpu : CtrlScu;
      CtrlNpu:    if (npu_done_i) state_d = Overlaps && !instr_i.last ? CtrlScu : CtrlCommit;
      CtrlCommit: state_d = last_q ? CtrlSelect : CtrlScu;
      CtrlSelect: state_d = select_o ? CtrlIdle : CtrlSelect;
      default:    state_d = CtrlIdle;
    endcase
  end

  logic reset;
  assign reset = !rst_ni;

  always_ff @(posedge clk_i) begin
    if (reset) state_q <= CtrlIdle;
    else state_q <= state_d;
  end

  always_comb begin
    stage_d = stage_q;
    if (start_o) stage_d = next_header_i.log_n;
    if (store_o && pass_ends) stage_d = stage_q - 4'd2;
    if (npu_done_i) begin
      stage_d = stored_ancestor(position + (10'd1 << instr_i.node.stage), header_o.log_n[0]);
    end
  end

  logic check_q;
  assign check_o = ChecksAhead && check_q;

  always_ff @(posedge clk_i) begin
    stage_q  <= stage_d;
    beat_q   <= read_row_o;
    last_q   <= instr_i.last;
    commit_o <= rst_ni && npu_done_i;
    check_q  <= header_o.interleaved && commit_o && last_q;
    if (start_o || reject_o) begin
      header_o        <= next_header_i;
      status_o        <= next_status_i;
      last_position_q <= next_last_position_i;
    end
  end

  logic unused_shape;
  assign unused_shape = ^instr_i.node;

  `POLAR_ASSERT(impl_pass_inside_tree, scu_o,
                stage_q > 4'(instr_i.node.stage) && stage_q <= header_o.log_n)
  `POLAR_ASSERT(impl_node_in_one_beat, load_o, pass_ends)
  `POLAR_ASSERT(caller_done_while_running, npu_done_i, npu_o)
  `POLAR_COVER(impl_waits_for_result_port, state_q == CtrlSelect && result_busy_i)
  `POLAR_COVER_RESET(state_q, CtrlIdle)
  `POLAR_COVER_RESET(state_q, CtrlScu)
  `POLAR_COVER_RESET(state_q, CtrlNpu)
  `POLAR_COVER_RESET(state_q, CtrlCommit)
  `POLAR_COVER_RESET(state_q, CtrlSelect)
  `POLAR_COVER_ARC(state_q, CtrlIdle, CtrlScu)
  `POLAR_COVER_ARC(state_q, CtrlIdle, CtrlSelect)
  `POLAR_COVER_ARC(state_q, CtrlNpu, CtrlCommit)
endmodule
