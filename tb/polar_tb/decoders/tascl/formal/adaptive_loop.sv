`include "formal.svh"

// The controller and both buffers, wired as in the top, with stand-ins for the two decoders. The
// caller says when each decoder ends and whether the CRC fails. A frame carries one bit of its id.
// One frame, which may be any, is watched from its start until it leaves.
module adaptive_loop import polar_pkg::*, tascl_pkg::*; #(
  parameter  int Zeta   = 2,
  localparam int Frames = 4 * (Zeta + 1) + 1
) (
  input logic    clk_i, rst_ni, loaded_i, refused_i, pick_i, id_i,
  input logic    fast_ends_i, crc_fails_i, strong_ends_i, port_busy_i,
  input timing_t timing_i
);
  localparam int Places = Zeta + 2;

  typedef logic [$clog2(Frames)-1:0] slot_t;

  logic start, full, empty, verdict, fails, overflow, done, leaves, picks, watching, due;
  logic in_fast_q, id_q, refused_q, leaves_q, watched_id;
  logic [1:0] done_q;
  logic [3:0] queued;
  logic [5:0] slot;
  logic [$clog2(Frames+1)-1:0] count, ahead;
  slot_t watched_q;
  job_t fast_job, strong_job;
  outcome_t outcome;  // Bit 1 is the id, and bit 0 is set by the strong decoder.

  assign verdict  = in_fast_q && fast_ends_i;
  assign fails    = verdict && crc_fails_i && !refused_q;
  assign done     = queued != '0 && strong_ends_i && done_q == '0;  // It takes 3 cycles or more.
  assign fast_job = '{header: header_t'(id_q), busy: '0, slot: slot};

  always_ff @(posedge clk_i) begin
    in_fast_q <= rst_ni && (start || (in_fast_q && !verdict));
    done_q    <= rst_ni ? {done_q[0], done} : '0;
    leaves_q  <= rst_ni && leaves;
    if (start) {id_q, refused_q} <= {id_i, refused_i};
    if (picks) watched_q <= u_ring.tail_q;
  end

  tascl_controller u_controller (
    .clk_i, .rst_ni, .loaded_i, .refused_i, .timing_i, .idle_i(!in_fast_q), .full_i(full),
    .empty_i(empty), .start_o(start)
  );

  tascl_llr_buffer #(.Zeta(Zeta)) u_queue (
    .clk_i, .rst_ni, .llr_write_i(1'b0), .llr_index_i('0), .llr_i('0), .leaves_write_i(1'b0),
    .leaves_index_i('0), .leaves_i('0), .job_i(fast_job), .fails_i(fails), .overflow_o(overflow),
    .queued_o(queued), .job_o(strong_job), .read_row_i('0), .row_o(), .read_block_i('0),
    .leaves_o(), .pop_i(done)
  );

  tascl_output_buffer #(.Frames(Frames)) u_ring (
    .clk_i, .rst_ni, .full_o(full), .empty_o(empty), .start_i(start), .latency_i(timing_i.latency),
    .slot_o(slot), .fast_i(verdict), .final_i(!fails || overflow),
    .fast_outcome_i(outcome_t'({id_q, 1'b0})), .strong_i(done), .strong_slot_i(strong_job.slot),
    .strong_outcome_i(outcome_t'({strong_job.header.frame[0], 1'b1})),
    .port_busy_i(port_busy_i || leaves_q), .leaves_o(leaves), .outcome_o(outcome)
  );

  queue_watcher #(.Most(Frames)) watcher (
    .clk_i, .clear_i(!rst_ni), .push_i(start), .pick_i, .pop_i(leaves), .entry_i(id_i),
    .count_o(count), .picks_o(picks), .watching_o(watching), .ahead_o(ahead), .due_o(due),
    .entry_o(watched_id)
  );

  // The rest is for lemmas: a slot is open while exactly one decoder owes it a result.
  function automatic logic [6:0] wrapped(logic [6:0] place, logic [6:0] size);
    return place < size ? place : place - size;
  endfunction

  slot_t head, newest, held;
  slot_t [Zeta:0] slots;  // Of the queued frames, the oldest first.
  logic [Zeta:0] ids;
  logic [Frames-1:0][15:0] lefts;

  assign {head, newest, held} = {u_ring.head_q, u_ring.newest_q, u_ring.held_slot_q};

  for (genvar q = 0; q <= Zeta; q++) begin : g_queued
    job_t job;
    assign job                = u_queue.job_q[wrapped(u_queue.head_q + q, Places)];
    assign {slots[q], ids[q]} = {slot_t'(job.slot), job.header.frame[0]};
    `LEMMA(has_a_slot, q < queued, slots[q] < Frames)
  end

  for (genvar f = 0; f < Frames; f++) begin : g_slot
    logic [Zeta+2:0] owed;
    assign lefts[f]        = u_ring.g_slot[f].left_q;
    assign owed[Zeta+2-:2] = {in_fast_q && newest == f, done_q != '0 && held == f};
    for (genvar q = 0; q <= Zeta; q++) assign owed[q] = q < queued && slots[q] == f;
    `LEMMA(used, 1, u_ring.used_q[f] == wrapped(f + Frames - head, Frames) < count)
    `LEMMA(open, 1, (owed & (owed - 1'b1)) == '0
           && (owed != '0) == (u_ring.used_q[f] && !u_ring.final_q[f]))
  end

  `LEMMA(ring, 1,
         count <= Frames && head < Frames && u_ring.tail_q == wrapped(head + count, Frames))
  `LEMMA(newest, in_fast_q || count != '0,
         newest < Frames && u_ring.tail_q == wrapped(newest + 1, Frames))
  `LEMMA(held, 1, u_ring.held_q == done_q && done_q != '1 && (done_q == '0 || held < Frames))
  `LEMMA(queue, 1, queued <= Zeta + 1 && u_queue.head_q < Places
         && u_queue.tail_q == wrapped(u_queue.head_q + queued, Places))
  `LEMMA(watched, watching, ahead < count && watched_q == wrapped(head + ahead, Frames))
endmodule
