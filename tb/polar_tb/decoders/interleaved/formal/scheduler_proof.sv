`include "formal.svh"

// Two contexts never meet in one unit, and neither waits for long. The contexts and the NPU's
// sub-controllers are the real ones, wired as in the core. Their instruction generators are cut,
// so a frame is any sequence of nodes. Jobs come, are judged and are dropped at any time.
module scheduler_proof import polar_pkg::*, srlist_pkg::*, interleaved_pkg::*; #(
  parameter int TR1        = 2,
  parameter int TSpc       = 3,
  parameter int TType3     = 3,
  parameter int LeastR1    = 1,
  parameter int LeastSpc   = 1,
  parameter int LeastType3 = 2,
  parameter int ScuWait    = 13,  // The most cycles in a row that a context waits for each unit.
  parameter int NpuWait    = 5
) (
  input logic       clk_i, reset_i,
  input logic [1:0] take_i, judge_i, drop_i,
  input job_t       job_i
);
  `FORMAL_RESET

  logic [1:0] idle, finished, next_wants_scu, wants_scu, scu, arrives, wants_npu, run, stop, done;
  logic [1:0] in_rsu, loads, steps, begun, commit;
  logic [1:0][3:0] next_stage, rest, scu_wait_q, npu_wait_q;
  logic [1:0][2:0] forks;
  node_t [1:0] node;
  need_t [1:0] need;
  job_t [1:0] job;
  descent_t [1:0] descent;

  interleaved_scheduler #(.LeastR1(LeastR1), .LeastSpc(LeastSpc), .LeastType3(LeastType3)) dut (
    .clk_i, .rst_ni, .next_wants_scu_i(next_wants_scu), .next_stage_i(next_stage), .next_owner_o(),
    .wants_scu_i(wants_scu), .scu_o(scu), .arrives_i(arrives), .wants_npu_i(wants_npu),
    .need_i(need), .node_i(node), .forks_i(forks), .options_i({job[1].options, job[0].options}),
    .run_o(run), .stop_o(stop), .done_o(done)
  );

  // The most cycles of a descent from each stage, through the stored stages 8, 7, 4 and 1.
  localparam logic [15:0][3:0] Descent = 64'h0000_0d75_3332_2211;

  for (genvar c = 0; c < 2; c++) begin : g_context
    logic judge, take;
    pass_t pass;
    logic in_rsu_q, in_bnu_q;  // The unit's registers hold its node, for a later cycle.

    assign finished[c] = u_context.state_q == 6;
    assign judge       = judge_i[c] && finished[c];
    assign take        = take_i[c] && (idle[c] || judge);

    interleaved_context u_context (
      .clk_i, .rst_ni, .first_o(), .fetch_o(), .block_address_o(), .block_i('0), .idle_o(idle[c]),
      .take_i(take), .job_i, .busy_i('0), .job_o(job[c]), .start_o(),
      .node_o(node[c]), .next_wants_scu_o(next_wants_scu[c]), .next_stage_o(next_stage[c]),
      .next_beat_o(), .wants_scu_o(wants_scu[c]), .scu_i(scu[c]), .descent_o(descent[c]),
      .wants_npu_o(wants_npu[c]), .npu_done_i(done[c]), .commit_o(commit[c]), .cursor_o(),
      .cursor_i('0), .finished_o(), .judge_i(judge), .drop_i(drop_i[c])
    );

    srlist_npu_control #(.TR1(TR1), .TSpc(TSpc), .TType3(TType3)) u_control (
      .clk_i, .rst_ni(rst_ni && !drop_i[c]), .node_i(node[c]), .need_o(need[c]), .run_i(run[c]),
      .stop_i(stop[c]), .forks_o(forks[c])
    );

    assign pass       = descent[c].upper;
    assign rest[c]    = Descent[pass.stage] - pass.beat;
    assign arrives[c] = scu[c] && !descent[c].stores;
    assign begun[c]   = need[c].sort || need[c].wagner || need[c].forking;
    assign in_rsu[c]  = run[c] && (need[c].extend || need[c].sort);
    assign loads[c]   = run[c] && need[c].load;
    assign steps[c]   = run[c] && (need[c].wagner || need[c].forking);

    always_ff @(posedge clk_i) begin
      scu_wait_q[c] <= rst_ni && wants_scu[c] && !scu[c] ? scu_wait_q[c] + 4'd1 : '0;
      npu_wait_q[c] <= rst_ni && wants_npu[c] && !run[c] ? npu_wait_q[c] + 4'd1 : '0;
      in_rsu_q <= rst_ni && !drop_i[c] && (in_rsu_q || in_rsu[c]) && !loads[c];
      in_bnu_q <= rst_ni && !drop_i[c] && (in_bnu_q || loads[c]) && !done[c];
    end

    `ASSUME(only_sr_nodes_repeat, !wants_npu[c] || node[c].reps == '0 || node[c].depth != '0)

    `CLAIM(gets_only_what_it_wants, 1, (wants_scu[c] || !scu[c]) && (wants_npu[c] || !run[c]))
    `CLAIM(keeps_the_rsu, in_rsu_q, !in_rsu[1-c])
    `CLAIM(keeps_the_bnu, in_bnu_q, steps[c] && !steps[1-c] && (done[c] || !loads[1-c]))
    `CLAIM(waits_little_for_the_scu, 1, scu_wait_q[c] <= ScuWait)
    `CLAIM(waits_little_for_the_npu, 1, npu_wait_q[c] <= NpuWait)
    `LEMMA(length, !idle[c] && !finished[c], job[c].status == StatusOk
           ? job[c].header.log_n <= 10 : u_context.first_o || u_context.start_o)
    `LEMMA(in_tree, wants_scu[c],
           pass.stage <= 10 && (pass.beat == 0 || 128 * pass.beat < 1 << pass.stage))
    `LEMMA(turn, wants_scu[c] && !scu[c], scu[1-c] ? scu_wait_q[c] + rest[1-c] <= ScuWait
                                                   : idle[1-c] && scu_wait_q[c] < ScuWait)
    `LEMMA(fork_count, wants_npu[c], u_control.forks
           == (is_high_rate(node[c].kind) && u_control.source_bits < 6'(u_control.limit)
               ? u_control.source_bits[2:0] : u_control.limit))
    `LEMMA(phase, begun[c], wants_npu[c] && (need[c].forking ? forks[c] < u_control.forks
                                                             : forks[c] == '0))
    `LEMMA(steps_left, begun[c], npu_wait_q[1-c]
           <= (need[c].forking ? forks[c] + 2 : need[c].wagner ? 1 : 0))
  end

  `ASSUME(length_is_legal, job_i.status != StatusOk || job_i.header.log_n inside {[5 : 10]})

  `CLAIM(one_in_the_scu, 1, scu != '1)
  `CLAIM(one_in_the_rsu, 1, in_rsu != '1)
  `CLAIM(one_in_the_bnu, 1, loads != '1 && steps != '1)
  `CLAIM(one_commits, 1, commit != '1)
  `LEMMA(one_comes_first, wants_npu == '1, begun != '0 && !(need[0].sort && need[1].sort))
  `COVER(stop[0] && loads[1] && npu_wait_q[1] != '0)  // S1 and S2 end a wait together.
endmodule
