`include "formal.svh"

// The FIFO is a queue of Depth entries.
module fifo_proof #(
  parameter int Depth = 8,
  parameter int Width = 2
) (
  input logic             clk_i, reset_i, clear_i, push_i, pick_i, pop_i,
  input logic [Width-1:0] entry_i
);
  `FORMAL_RESET

  typedef logic [Width-1:0] entry_t;
  typedef logic [$clog2(Depth)-1:0] place_t;

  logic push, pop, full, picks, watching, due, was_full_q;
  logic [$clog2(Depth):0] count, ahead;
  entry_t head, entry;
  place_t place_q;

  assign push = push_i && !full && !clear_i;
  assign pop  = pop_i && count != '0;

  polar_fifo #(.entry_t(entry_t), .Depth(Depth)) dut (
    .clk_i, .rst_ni, .clear_i, .push_i(push), .entry_i, .full_o(full), .pop_i(pop), .head_o(head)
  );

  queue_watcher #(.entry_t(entry_t), .Most(Depth)) watcher (
    .clk_i, .clear_i(clear_i || !rst_ni), .push_i(push), .pick_i, .pop_i(pop), .entry_i,
    .count_o(count), .picks_o(picks), .watching_o(watching), .ahead_o(ahead), .due_o(due),
    .entry_o(entry)
  );

  always_ff @(posedge clk_i) begin
    if (picks) place_q <= place_t'(dut.write_q);
    was_full_q <= watching && (was_full_q || count == 8);
  end

  `CLAIM(full_at_depth, 1, full == (count == Depth))
  `CLAIM(leaves_in_order, due, head == entry)
  `LEMMA(pointers, 1, count <= Depth && dut.write_q == dut.read_q + count)
  `LEMMA(place, watching, ahead < count && place_q == place_t'(dut.read_q + ahead)
         && dut.u_ram.read_addr_q == place_t'(dut.read_q))
  `LEMMA(stored, watching, dut.u_ram.g_bank[0].words_q[place_q] == entry)
  `COVER(due && pop && push && was_full_q)
endmodule
