`include "formal.svh"

// Each frame leaves once and in the order of the starts, with the result of its last decoder, and
// never before its latency. It leaves as soon as that is over, if its result is stored, it is the
// oldest and the port is free. The decoders take any time, and the timings are any.
module order_proof import polar_pkg::*, tascl_pkg::*; #(
  parameter int Zeta = 2
) (
  input logic    clk_i, reset_i, loaded_i, refused_i, pick_i, id_i,
  input logic    fast_ends_i, crc_fails_i, strong_ends_i, port_busy_i,
  input timing_t timing_i
);
  `FORMAL_RESET

  localparam int Frames = 4 * (Zeta + 1) + 1, Places = Zeta + 2;

  logic start, in_fast, verdict, retries, done, leaves, id, second_try, picks, watching, due;
  logic watched_id, verdict_q, leaves_q;
  logic [3:0] queued;
  logic [$clog2(Frames+1)-1:0] count, ahead;
  logic [1:0] done_q;

  // The strong decoder's period is at least 3 cycles.
  adaptive_loop #(.Zeta(Zeta)) dut (
    .clk_i, .rst_ni, .loaded_i, .refused_i, .timing_i, .id_i, .start_o(start), .in_fast_o(in_fast),
    .fast_ends_i, .crc_fails_i, .verdict_o(verdict), .retries_o(retries), .queued_o(queued),
    .strong_ends_i(strong_ends_i && done_q == '0), .done_o(done), .port_busy_i, .leaves_o(leaves),
    .id_o(id), .second_try_o(second_try)
  );

  queue_watcher #(.Most(Frames)) watcher (
    .clk_i, .clear_i(!rst_ni), .push_i(start), .pick_i, .pop_i(leaves), .entry_i(id_i),
    .count_o(count), .picks_o(picks), .watching_o(watching), .ahead_o(ahead), .due_o(due),
    .entry_o(watched_id)
  );

  // Where the watched frame is. The strong decoder's result is stored 3 cycles after it ends.
  typedef enum logic [2:0] {Fast, Queued, Storing1, Storing2, Stored} where_e;

  where_e where_q;
  logic retried_q, overtaken_q;
  logic [3:0] before_q;  // Frames before it in the LLR buffer.
  logic [15:0] left_q;   // Of its latency.
  logic [$clog2(Frames)-1:0] slot_q;

  always_ff @(posedge clk_i) begin
    done_q <= rst_ni ? {done_q[0], done} : '0;
    {verdict_q, leaves_q} <= {verdict, leaves};
    left_q <= left_q - 16'(left_q > 1);
    case (where_q)
      Fast: if (verdict) begin
        where_q   <= retries ? Queued : Stored;
        retried_q <= retries;
        before_q  <= queued - 4'(done);
      end
      Queued: if (done) begin
        where_q  <= before_q == '0 ? Storing1 : Queued;
        before_q <= before_q - 4'd1;
      end
      Storing1: where_q <= Storing2;
      default:  where_q <= Stored;
    endcase
    overtaken_q <= watching && (overtaken_q || (where_q == Queued && verdict && !crc_fails_i));
    if (picks) {where_q, left_q, slot_q} <= {Fast, timing_i.latency, dut.u_ring.tail_q};
  end

  `ASSUME(a_result_takes_the_port_for_a_cycle, !leaves_q || port_busy_i)

  `CLAIM(loses_no_frame, 1, count <= Frames && !(leaves && count == '0))
  `CLAIM(leaves_in_order, due && leaves, id == watched_id && second_try == retried_q)
  `CLAIM(leaves_when_it_is_due, due, leaves == (where_q == Stored && left_q <= 1 && !port_busy_i))
  `COVER(due && leaves && second_try && overtaken_q && queued == 2)

`ifdef FORMAL_PROOF
  function automatic int wrapped(int place, int size);
    return place < size ? place : place - size;
  endfunction

  // The distance of a slot from the oldest.
  function automatic logic [5:0] age(logic [5:0] slot);
    return slot < dut.u_ring.head_q ? slot + Frames - dut.u_ring.head_q : slot - dut.u_ring.head_q;
  endfunction

  function automatic logic is_open(logic [5:0] slot);
    return slot < Frames && dut.u_ring.used_q[slot] && !dut.u_ring.final_q[slot];
  endfunction

  logic holds;
  logic [5:0] newest, held;
  logic [Zeta:0][5:0] slots;  // Of the queued frames, the oldest first.
  logic [Zeta:0] ids;
  logic [Frames-1:0][15:0] lefts;
  logic [1:0] word;

  assign holds  = done_q != '0;
  assign newest = dut.u_ring.newest_q;
  assign held   = dut.u_ring.held_slot_q;
  assign word   = 2'(dut.u_ring.u_ram.g_bank[0].words_q[slot_q]);

  for (genvar f = 0; f < Frames; f++) begin : g_slot
    assign lefts[f] = dut.u_ring.g_slot[f].left_q;
    `LEMMA(used, 1, dut.u_ring.used_q[f] == age(f) < count)
  end

  for (genvar q = 0; q <= Zeta; q++) begin : g_queued
    job_t job;
    assign job = dut.u_queue.job_q[wrapped(dut.u_queue.head_q + q, Places)];
    assign {slots[q], ids[q]} = {job.slot, job.header.frame[0]};
    `LEMMA(open, q < queued,
           is_open(job.slot) && !(in_fast && job.slot == newest) && !(holds && job.slot == held))
    `LEMMA(watched, q < queued && watching,
           (job.slot == slot_q) == (where_q == Queued && before_q == q))
    for (genvar p = 0; p < q; p++) begin : g_other
      `LEMMA(distinct, q < queued, slots[p] != job.slot)
    end
  end

  `LEMMA(ring, 1, dut.u_ring.head_q < Frames && dut.u_ring.held_q == done_q && done_q != '1
         && dut.u_ring.tail_q == wrapped(dut.u_ring.head_q + count, Frames))
  `LEMMA(queue, 1, queued <= Zeta + 1 && dut.u_queue.head_q < Places
         && dut.u_queue.tail_q == wrapped(dut.u_queue.head_q + queued, Places))
  `LEMMA(in_fast, in_fast, is_open(newest) && !(holds && newest == held))
  `LEMMA(held, holds, is_open(held))
  `LEMMA(slot, watching, ahead < count && slot_q == wrapped(dut.u_ring.head_q + ahead, Frames)
         && lefts[slot_q] == left_q && dut.u_ring.final_q[slot_q] == (where_q == Stored))
  `LEMMA(where, watching, where_q <= Stored
         && (where_q == Fast) == (in_fast && newest == slot_q)
         && (where_q == Storing1) == (done_q[0] && held == slot_q)
         && (where_q == Storing2) == (done_q[1] && held == slot_q))
  `LEMMA(id_in_fast, watching && where_q == Fast, dut.id_q == watched_id)
  `LEMMA(id_in_queue, watching && where_q == Queued,
         retried_q && before_q < queued && ids[before_q] == watched_id)
  `LEMMA(id_held, watching && where_q inside {Storing1, Storing2},
         retried_q && 2'(dut.u_ring.held_outcome_q) == {watched_id, 1'b1})
  `LEMMA(id_stored, watching && (where_q == Stored || (where_q == Storing2 && !verdict_q)),
         word == {watched_id, retried_q})
  `LEMMA(fast_rests, verdict_q, !in_fast)
  `LEMMA(reads_the_head, count != '0 && !leaves_q,
         dut.u_ring.u_ram.read_addr_q == dut.u_ring.head_q)
`endif
endmodule
