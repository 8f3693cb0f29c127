// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// Two contexts on one SCU and one NPU (fig. 2). Each context has its own memories; all logic
// between them is shared.
module interleaved_core import polar_pkg::*, srlist_pkg::*, interleaved_pkg::*; #(
  parameter int unsigned L          = 8,
  parameter int unsigned TR1        = 2,
  parameter int unsigned TSpc       = 3,
  parameter int unsigned TType3     = 3,
  parameter int unsigned LeastR1    = 1,
  parameter int unsigned LeastSpc   = 1,
  parameter int unsigned LeastType3 = 2,
  `POLAR_WIDTHS
) (
  input  logic            clk_i,
  input  logic            rst_ni,
`ifdef POLAR_TRACE
  output logic [1:0]                   trace_valid_o,
  output logic [1:0][lane_bits(L)-1:0] trace_o,
`endif
  input  logic            block_write_i,
  input  logic [6:0]      block_address_i,
  input  block_t          block_i,
  output logic            read_o,      // The next cycle's pass starts at this job's root.
  output job_t            read_job_o,
  output logic [2:0]      read_beat_o,
  input  row_t            channel_row_i,
  output logic [1:0]      idle_o,
  input  logic [1:0]      take_i,
  input  job_t            job_i,
  input  bits_t           busy_i,
  output job_t [1:0]      job_o,
  output logic [1:0]      finished_o,
  input  logic [1:0]      check_i,
  input  logic [1:0]      judge_i,
  input  logic [1:0]      drop_i,
  output result_t         result_o,    // With judge_i.
  output logic [NMax-1:0] payload_o
);
  logic [1:0] start, next_wants_scu, wants_scu, scu, load, wants_npu, run, stop, done, commit;
  logic [1:0] path_write, first, fetch;
  logic [1:0][6:0] block_address;
  block_t [1:0] block;
  logic [1:0][3:0] next_stage;
  logic [1:0][2:0] next_beat, forks;
  logic next_owner;
  node_t [1:0] node;
  need_t [1:0] need;
  descent_t [1:0] descent;
  cursor_t [1:0] cursor;
  cursor_t cursor_after;
  path_t [1:0][L-1:0] path, npu_path;
  pm_t [1:0] floor;
  beat_t [L-1:0] scu_llr;
  beat_t [1:0][L-1:0] node_llr;
  cyclic_t [1:0][L-1:0] cyclic;
  logic [1:0][L-1:0][NMax-1:0] stored;
  logic [L-1:0][$clog2(L)-1:0] parent;
  bits_t [L-1:0] sums;
  bits_t [1:0] info_q;

  for (genvar c = 0; c < 2; c++) begin : g_context
    interleaved_context u_context (
      .clk_i,
      .rst_ni,
      .first_o         (first[c]),
      .fetch_o         (fetch[c]),
      .block_address_o (block_address[c]),
      .block_i         (block[c]),
      .idle_o          (idle_o[c]),
      .take_i          (take_i[c]),
      .job_i,
      .busy_i,
      .job_o           (job_o[c]),
      .start_o         (start[c]),
      .node_o          (node[c]),
      .next_wants_scu_o(next_wants_scu[c]),
      .next_stage_o    (next_stage[c]),
      .next_beat_o     (next_beat[c]),
      .wants_scu_o     (wants_scu[c]),
      .scu_i           (scu[c]),
      .descent_o       (descent[c]),
      .wants_npu_o     (wants_npu[c]),
      .npu_done_i      (done[c]),
      .commit_o        (commit[c]),
      .cursor_o        (cursor[c]),
      .cursor_i        (cursor_after),
      .finished_o      (finished_o[c]),
      .judge_i         (judge_i[c]),
      .drop_i          (drop_i[c])
    );

    polar_pm_memory #(.L(L), `POLAR_SAME_WIDTHS) u_pm_memory (
      .clk_i,
      .rst_ni,
      .start_i    (start[c]),
      .write_i    (path_write[c]),
      .path_i     (npu_path[c]),
      .normalise_i(commit[c]),
      .path_o     (path[c]),
      .floor_o    (floor[c])
    );

    assign load[c] = scu[c] && !descent[c].stores;
    always_ff @(posedge clk_i) if (load[c]) info_q[c] <= info_mask(node[c]);

`ifdef POLAR_TRACE
    logic [trace_bits(L, NMax)-1:0] trace_node;
    logic [lane_bits(L)-1:trace_bits(L, NMax)] trace_schedule;
    assign trace_o[c] = {trace_schedule, trace_node};

    srlist_trace #(.L(L), .NMax(NMax), `POLAR_SAME_WIDTHS) u_node_trace (
      .clk_i,
      .rst_ni,
      .load_i  (load[c]),
      .commit_i(commit[c]),
      .frame_i (job_o[c].header.frame),
      .node_i  (node[c]),
      .llr_i   (node_llr[c]),
      .forks_i (forks[c]),
      .floor_i (floor[c]),
      .path_i  (path[c]),
      .parent_i(parent),
      .sums_i  (sums),
      .stored_i(stored[c]),
      .valid_o (trace_valid_o[c]),
      .record_o(trace_node)
    );

    interleaved_trace #(.Context(c)) u_schedule_trace (
      .clk_i,
      .attempt_i  (job_o[c].attempt),
      .wants_scu_i(wants_scu),
      .scu_i      (scu),
      .wants_npu_i(wants_npu),
      .run_i      (run),
      .stop_i     (stop),
      .commit_i   (commit),
      .need_i     (need),
      .node_i     (node),
      .fields_o   (trace_schedule)
    );
`else
    logic unused_observed;
    assign unused_observed = ^{node_llr[c], floor[c]};
`endif
  end

  interleaved_leaves_memory u_leaves_memory (
    .clk_i,
    .rst_ni,
    .write_i        (block_write_i),
    .write_address_i(block_address_i),
    .block_i,
    .first_i        (first),
    .next_i         (fetch),
    .read_address_i (block_address),
    .block_o        (block)
  );

  interleaved_scheduler #(
    .LeastR1(LeastR1), .LeastSpc(LeastSpc), .LeastType3(LeastType3)
  ) u_scheduler (
    .clk_i,
    .rst_ni,
    .next_wants_scu_i(next_wants_scu),
    .next_stage_i    (next_stage),
    .next_owner_o    (next_owner),
    .wants_scu_i     (wants_scu),
    .scu_o           (scu),
    .arrives_i       (load),
    .wants_npu_i     (wants_npu),
    .need_i          (need),
    .node_i          (node),
    .forks_i         (forks),
    .options_i       ({job_o[1].options, job_o[0].options}),
    .run_o           (run),
    .stop_o          (stop),
    .done_o          (done)
  );

  assign read_job_o  = job_o[next_owner];
  assign read_beat_o = next_beat[next_owner];
  assign read_o = next_wants_scu[next_owner] && next_stage[next_owner] == read_job_o.header.log_n;

  interleaved_lanes #(.L(L), `POLAR_SAME_WIDTHS) u_lanes (
    .clk_i,
    .rst_ni,
    .next_owner_i(next_owner),
    .next_stage_i(next_stage[next_owner]),
    .next_beat_i (read_beat_o),
    .next_root_i (read_o),
    .scu_i       (scu),
    .descent_i   (descent[scu[1]]),
    .channel_row_i,
    .stored_i    (stored),
    .commit_i    (commit),
    .parent_i    (parent),
    .llr_o       (scu_llr)
  );

  srlist_npu #(
    .L(L), .SMax(SMax), .TR1(TR1), .TSpc(TSpc), .TType3(TType3), .Contexts(2), `POLAR_SAME_WIDTHS
  ) u_npu (
    .clk_i,
    .rst_ni,
    .node_i      (node),
    .load_i      (load),
    .llr_i       (scu_llr),
    .llr_o       (node_llr),
    .need_o      (need),
    .run_i       (run),
    .stop_i      (stop),
    .drop_i,
    .cyclic_i    (cyclic),
    .path_i      (path),
    .path_write_o(path_write),
    .path_o      (npu_path),
    .forks_o     (forks),
    .commit_i    (commit != '0),
    .parent_o    (parent),
    .sums_o      (sums)
  );

  // The other context can commit in only one of the two cycles in which this is cleared.
  polar_psu #(.L(L), .NMax(NMax), .Contexts(2)) u_psu (
    .clk_i,
    .rst_ni,
    .start_i   (first | start),
    .commit_i  (commit),
    .log_n_i   (job_o[commit[1]].header.log_n),
    .position_i(node[commit[1]].position),
    .stage_i   (node[commit[1]].stage),
    .parent_i  (parent),
    .sums_i    (sums),
    .stored_o  (stored)
  );

  result_t verdict;
  logic judged;

  assign judged = check_i[1] || judge_i[1];

  polar_message #(
    .L(L), .NMax(NMax), .Contexts(2), .ChecksAhead(1'b1), `POLAR_SAME_WIDTHS
  ) u_message (
    .clk_i,
    .rst_ni,
    .start_i     (start),
    .commit_i    (commit),
    .crc_i       (job_o[commit[1]].header.crc),
    .stage_i     (node[commit[1]].stage),
    .info_i      (info_q[commit[1]]),
    .parent_i    (parent),
    .sums_i      (sums),
    .cursor_i    (cursor[commit[1]]),
    .cursor_o    (cursor_after),
    .cyclic_o    (cyclic),
    .check_i,
    .select_i    (judge_i),
    .header_i    (job_o[judged].header),
    .status_i    (job_o[judged].status),
    .path_i      (path[judged]),
    .result_o    (verdict),
    .payload_o
  );

  always_comb begin
    result_o         = verdict;
    result_o.attempt = job_o[judged].attempt;
  end

  `POLAR_ASSERT(impl_reads_its_own_frame, $past(rst_ni && read_o) && scu != '0,
                $past(read_job_o) == job_o[scu[1]])
endmodule
