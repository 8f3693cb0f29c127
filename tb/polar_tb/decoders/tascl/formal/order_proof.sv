`include "formal.svh"

// Each frame leaves once and in the order of the starts, with the result of its last decoder. The
// oldest leaves in the first cycle in which its latency is over, its result is stored and the port
// is free. The decoders take any time, and each frame has any timing.
module order_proof import polar_pkg::*, tascl_pkg::*; #(
  parameter int Zeta = 2
) (
  input logic    clk_i, reset_i, loaded_i, refused_i, pick_i, id_i,
  input logic    fast_ends_i, crc_fails_i, strong_ends_i, port_busy_i,
  input timing_t timing_i
);
  `FORMAL_RESET

  adaptive_loop #(.Zeta(Zeta)) loop (.*);

  // Where the watched frame is. The strong decoder's result is stored 3 cycles after it ends.
  typedef enum logic [2:0] {Fast, Queued, Storing1, Storing2, Stored} where_e;

  where_e where_q;
  logic retries, retried_q, overtaken_q, verdict_q;
  logic [3:0] before_q;  // Frames before it in the LLR buffer.
  logic [15:0] left_q;   // Of its latency.
  logic [1:0] expected;

  assign retries  = loop.fails && !loop.overflow;
  assign expected = {loop.watched_id, retried_q};

  always_ff @(posedge clk_i) begin
    case (where_q)
      Fast: if (loop.verdict) begin
        where_q   <= retries ? Queued : Stored;
        retried_q <= retries;
        before_q  <= loop.queued - 4'(loop.done);
      end
      Queued: if (loop.done) begin
        where_q  <= before_q == '0 ? Storing1 : Queued;
        before_q <= before_q - 4'd1;
      end
      Storing1: where_q <= Storing2;
      default:  where_q <= Stored;
    endcase
    left_q <= left_q - 16'(left_q > 1);
    if (loop.picks) {where_q, left_q} <= {Fast, timing_i.latency};
    verdict_q   <= loop.verdict;
    overtaken_q <= loop.watching
        && (overtaken_q || (where_q == Queued && loop.verdict && !retries));
  end

  `CLAIM(invents_no_frame, loop.leaves, loop.count != '0)
  `CLAIM(leaves_in_order, loop.due && loop.leaves, loop.outcome[1:0] == expected)
  `CLAIM(leaves_when_it_is_due, loop.due,
         loop.leaves == (where_q == Stored && left_q <= 1 && !port_busy_i && !loop.leaves_q))
  `LEMMA(left, loop.watching, loop.lefts[loop.watched_q] == left_q)
  `LEMMA(where, loop.watching, where_q <= Stored
         && (where_q == Stored) == loop.u_ring.final_q[loop.watched_q])
  `LEMMA(in_fast, loop.watching && where_q == Fast,
         loop.in_fast_q && loop.newest == loop.watched_q && loop.id_q == loop.watched_id)
  `LEMMA(in_queue, loop.watching && where_q == Queued, before_q < loop.queued
         && loop.slots[before_q] == loop.watched_q && {loop.ids[before_q], 1'b1} == expected)
  `LEMMA(held, loop.watching && where_q inside {Storing1, Storing2},
         loop.done_q == (where_q == Storing1 ? 1 : 2) && loop.held == loop.watched_q
         && loop.u_ring.held_outcome_q[1:0] == expected)
  `LEMMA(stored, loop.watching && (where_q == Stored || (where_q == Storing2 && !verdict_q)),
         loop.u_ring.u_slots.g_bank[0].words_q[loop.watched_q][1:0] == expected)
  `LEMMA(fast_rests, verdict_q, !loop.in_fast_q)
  `LEMMA(reads_the_head, loop.count != '0 && !loop.leaves_q,
         loop.u_ring.u_slots.selected_q == 1 << loop.head)
  `COVER(loop.due && loop.leaves && retried_q && overtaken_q && loop.queued == 2)
endmodule
