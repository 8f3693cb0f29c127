`include "formal.svh"

// With the latency of docs/tascl.md, every result leaves after exactly that, whichever frames fail
// and whenever they arrive. The interval and the strong decoder's period are any numbers of TimeW
// bits. The fast decoder and the result port are each free again within an interval.
module latency_proof import polar_pkg::*, tascl_pkg::*; #(
  parameter int Zeta  = 2,
  parameter int TimeW = 10
) (
  input logic             clk_i, reset_i, loaded_i, pick_i, fast_ends_i, crc_fails_i, port_busy_i,
  input logic [TimeW-1:0] interval_i, period_i
);
  typedef logic [TimeW-1:0] time_t;
  typedef logic [TimeW+$clog2(Zeta+3)-1:0] span_t;

  `FORMAL_RESET
  `FORMAL_ANY(time_t, interval, interval_i < 2 ? 2 : interval_i)
  `FORMAL_ANY(time_t, period, period_i < 3 ? 3 : period_i)

  localparam int Frames = 4 * (Zeta + 1) + 1;

  time_t fast_q, strong_q, port_q;  // The most cycles that each still takes, with this one.
  span_t latency, age_q;            // The second counts from the watched frame's start.
  span_t [Zeta+1:0] periods;        // Multiples of the period.
  logic just_in_time_q;

  assign periods[0] = '0;
  for (genvar q = 0; q <= Zeta; q++) assign periods[q+1] = periods[q] + period;
  assign latency = interval + periods[Zeta+1] + 2;

  adaptive_loop #(.Zeta(Zeta)) loop (
    .clk_i, .rst_ni, .loaded_i, .refused_i(1'b0), .pick_i, .id_i(1'b0),
    .fast_ends_i(fast_ends_i || fast_q == 1), .crc_fails_i, .strong_ends_i(strong_q == 1),
    .port_busy_i(port_busy_i && port_q != '0), .timing_i({16'(latency), 16'(interval)})
  );

  always_ff @(posedge clk_i) begin
    fast_q   <= (loop.start ? interval : fast_q) - 1'b1;
    strong_q <= loop.queued == '0 || loop.done ? period : strong_q - 1'b1;
    port_q   <= !rst_ni ? '0 : loop.leaves ? interval - 1'b1 : port_q - (port_q != '0);
    age_q    <= loop.picks ? 1 : age_q + 1'b1;
    just_in_time_q <= loop.watching && (just_in_time_q
        || (loop.done && loop.slots[0] == loop.watched_q && age_q + 3 == latency));
  end

  `CLAIM(leaves_after_exactly_its_latency, loop.watching,
         (loop.due && loop.leaves) == (age_q == latency))
  `COVER(loop.due && loop.leaves && just_in_time_q)  // So no shorter latency would do.

  // Each lemma bounds what is left of a frame's latency.
  `LEMMA(chosen, 1, interval >= 2 && period >= 3 && port_q < interval)
  `LEMMA(age, loop.watching, age_q <= latency && loop.lefts[loop.watched_q] + age_q == latency + 1)
  `LEMMA(newest, loop.count != '0, loop.u_controller.left_q inside {[1 : interval]}
         && loop.lefts[loop.newest] <= periods[Zeta+1] + 2 + loop.u_controller.left_q)
  `LEMMA(in_fast, loop.in_fast_q,
         fast_q != '0 && loop.lefts[loop.newest] >= periods[Zeta+1] + 3 + fast_q)
  `LEMMA(in_strong, loop.queued != '0, strong_q inside {[1 : period]}
         && (!loop.done_q[0] || strong_q >= 3) && (!loop.done_q[1] || strong_q >= 2))
  `LEMMA(held, loop.done_q != '0, loop.lefts[loop.held] >= 2 + loop.done_q[0])
  `LEMMA(oldest, loop.count != '0,
         loop.lefts[loop.head] > port_q && (!loop.leaves_q || port_q != '0))
  for (genvar q = 0; q <= Zeta; q++) begin : g_queued
    `LEMMA(in_time, q < loop.queued, loop.lefts[loop.slots[q]] >= periods[q] + strong_q + 3)
  end
  for (genvar f = 0; f < Frames; f++) begin : g_slot
    localparam int Next = (f + 1) % Frames;
    `LEMMA(running, loop.u_ring.used_q[f], loop.lefts[f] != '0)
    `LEMMA(spaced, loop.u_ring.used_q[f] && loop.newest != f,
           17'(loop.lefts[Next]) >= 17'(loop.lefts[f]) + interval)
  end
endmodule
