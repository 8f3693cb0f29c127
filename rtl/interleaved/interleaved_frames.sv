// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// The frames that are held, and the three modes (section III-B): which attempt starts next, which
// is judged, and when a frame leaves. Golden model: timeline.py.
//
// The oldest frame that wants an attempt gets the lowest idle context. A frame's attempts are
// judged in order, and the first whose CRC holds, or else the last, is its result. An attempt is
// chosen for that in one cycle, has its CRC checked in the next, and gets its verdict in the third.
module interleaved_frames import polar_pkg::*, interleaved_pkg::*; (
  input  logic       clk_i,
  input  logic       rst_ni,
  output logic       room_o,
  output logic [1:0] fill_o,      // The buffer that loads.
  input  logic       arrives_i,
  input  frame_t     frame_i,
  input  logic [1:0] idle_i,
  output logic [1:0] take_o,      // The context gets job_o.
  output job_t       job_o,
  output bits_t      busy_o,      // The job's blocks, in the order of its graph.
  input  job_t [1:0] job_i,
  input  logic [1:0] finished_i,
  input  logic       result_busy_i,
  output logic [1:0] check_o,
  output logic [1:0] judge_o,
  input  logic       crc_ok_i,
  output logic       deliver_o,
  output logic [1:0] drop_o       // The context works on the frame that leaves.
);
  typedef logic [Buffers-1:0] set_t;

  frame_t frame_q[Buffers], chosen;
  set_t held_q, wants, others;
  set_t [Buffers-1:0] older_q;  // older_q[b][a]: frame a came before frame b.
  logic [Buffers-1:0][3:0] started_q, judged_q;
  logic [1:0] fill_q, next, may_judge, free;
  job_t judged;

  function automatic logic [1:0] oldest(set_t set);
    logic [1:0] found = '0;
    for (int b = 1; b < Buffers; b++) if (set[b] && (older_q[b] & set) == '0) found = 2'(b);
    return found;
  endfunction

  assign room_o = held_q != '1;
  assign fill_o = !held_q[fill_q] ? fill_q : {held_q[0] && held_q[1], held_q[0] && !held_q[1]};

  for (genvar c = 0; c < 2; c++) begin : g_context
    assign may_judge[c] = finished_i[c] && !result_busy_i && {check_o, judge_o} == '0
        && 4'(job_i[c].attempt) == judged_q[job_i[c].buffer]
        && (job_i[c].options.mode == ModeHybrid || oldest(held_q) == job_i[c].buffer);
    assign drop_o[c] = deliver_o && !judge_o[c] && !idle_i[c] && job_i[c].buffer == judged.buffer;

    `POLAR_ASSERT(impl_context_owns_its_buffer, !idle_i[c],
                  held_q[job_i[c].buffer] && frame_q[job_i[c].buffer].header == job_i[c].header)
  end

  always_ff @(posedge clk_i) begin
    check_o <= rst_ni ? {may_judge[1] && !may_judge[0], may_judge[0]} : '0;
    judge_o <= rst_ni ? check_o : '0;
  end

  assign judged    = job_i[judge_o[1]];
  assign deliver_o = judge_o != '0 && (crc_ok_i || judged.attempt == judged.options.last_graph);

  // During a verdict only the judged context can start, with another frame, if its own leaves.
  assign others = judge_o != '0 ? wants & ~(set_t'(1) << judged.buffer) : wants;
  assign free   = judge_o != '0 ? judge_o : {idle_i[1] && !idle_i[0], idle_i[0]};
  assign take_o = others != '0 && (judge_o == '0 || deliver_o) ? free : '0;
  assign next   = oldest(others);
  assign chosen = frame_q[next];

  always_comb begin
    graph_t [7:0] graphs;
    graphs = {chosen.graphs, Original};
    job_o  = '{chosen.header, chosen.status, chosen.options, started_q[next][2:0], '0, next};
    job_o.graph = graphs[job_o.attempt];
    busy_o = 'x;
    if (take_o != '0) begin
      for (int b = 0; b < 32; b++) busy_o[b] = chosen.busy[block_at(job_o.graph, 5'(b))];
    end
  end

  for (genvar b = 0; b < Buffers; b++) begin : g_buffer
    logic arrives, is_judged;
    assign arrives   = arrives_i && fill_o == b;
    assign is_judged = judge_o != '0 && judged.buffer == b;
    assign wants[b]  = held_q[b] && started_q[b] <= 4'(frame_q[b].options.last_graph)
        && (frame_q[b].options.mode == ModeGraphs || started_q[b] == judged_q[b]);

    always_ff @(posedge clk_i) begin
      held_q[b] <= rst_ni && (arrives || (held_q[b] && !(is_judged && deliver_o)));
      if (arrives) begin
        frame_q[b]   <= frame_i;
        older_q[b]   <= held_q;
        started_q[b] <= '0;
        judged_q[b]  <= '0;
      end else begin
        older_q[b]   <= older_q[b] & held_q;
        started_q[b] <= started_q[b] + 4'(take_o != '0 && next == b);
        judged_q[b]  <= judged_q[b] + 4'(is_judged);
      end
    end

    // A frame is held from its arrival to its one result, and no attempt of it outlives that.
    `POLAR_ASSERT(impl_arrives_once, arrives, !held_q[b])
    `POLAR_ASSERT(impl_leaves_once, is_judged, held_q[b] && judged_q[b] < started_q[b])
  end

  always_ff @(posedge clk_i) fill_q <= rst_ni ? fill_o : '0;

  logic unused_job;
  assign unused_job = ^judged;

  `POLAR_COVER(impl_overtakes, deliver_o && oldest(held_q) != judged.buffer)
  `POLAR_COVER(impl_two_verdicts_at_once, may_judge == '1)
  `POLAR_COVER(impl_waits_for_result_port, finished_i != '0 && result_busy_i)
  `POLAR_COVER(impl_waits_for_its_turn,
               finished_i != '0 && !result_busy_i && {may_judge, check_o, judge_o} == '0)
  `POLAR_COVER(impl_stalled_with_two_in_flight, finished_i == '1 && result_busy_i)
  `POLAR_COVER_AT_RESET(impl_reset_with_two_frames,
                        idle_i == '0 && job_i[0].buffer != job_i[1].buffer)
endmodule
