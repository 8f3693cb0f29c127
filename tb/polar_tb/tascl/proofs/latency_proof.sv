`include "formal.svh"

// With the latency of docs/tascl.md, every result leaves after exactly that, whichever frames fail
// and whenever they arrive. The fast decoder takes up to the interval, and the strong one its period.
module latency_proof import polar_pkg::*, tascl_pkg::*; #(
  parameter int Zeta     = 1,
  parameter int Interval = 2,
  parameter int Period   = 5
) (
  input logic clk_i, reset_i, loaded_i, pick_i, fast_ends_i, crc_fails_i
);
  `FORMAL_RESET

  localparam int Latency = Interval + (Zeta + 1) * Period + 2;
  localparam int Frames = 4 * (Zeta + 1) + 1;

  logic start, in_fast, done, leaves, leaves_q, second_try, picks, watching, due, waited_q;
  logic [3:0] queued;
  logic [$clog2(Interval)-1:0] fast_q;
  logic [$clog2(Period)-1:0] strong_q;
  logic [$clog2(Latency+1)-1:0] age_q;  // Cycles since the watched frame started.

  adaptive_loop #(.Zeta(Zeta)) dut (
    .clk_i, .rst_ni, .loaded_i, .refused_i(1'b0), .timing_i({16'(Latency), 16'(Interval)}),
    .id_i(1'b0), .start_o(start), .in_fast_o(in_fast),
    .fast_ends_i(fast_ends_i || fast_q == Interval - 1), .crc_fails_i, .verdict_o(), .retries_o(),
    .queued_o(queued), .strong_ends_i(strong_q == Period - 1), .done_o(done),
    .port_busy_i(leaves_q), .leaves_o(leaves), .id_o(), .second_try_o(second_try)
  );

  queue_watcher #(.Most(Frames)) watcher (
    .clk_i, .clear_i(!rst_ni), .push_i(start), .pick_i, .pop_i(leaves), .entry_i(1'b0), .count_o(),
    .picks_o(picks), .watching_o(watching), .ahead_o(), .due_o(due), .entry_o()
  );

  always_ff @(posedge clk_i) begin
    fast_q   <= start ? 1 : fast_q + 1'b1;
    strong_q <= queued == '0 || done || !rst_ni ? '0 : strong_q + 1'b1;
    age_q    <= picks ? 1 : age_q + 1'b1;
    leaves_q <= rst_ni && leaves;
    waited_q <= watching && (waited_q || (done && age_q == Latency - 3));
  end

  `CLAIM(leaves_after_exactly_its_latency, watching, (due && leaves) == (age_q == Latency))
  `COVER(due && leaves && second_try && waited_q)
endmodule
