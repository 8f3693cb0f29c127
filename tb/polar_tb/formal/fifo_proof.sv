`include "formal.svh"

// The FIFO is a queue of Depth entries. In a RAM, an entry is shown a cycle later.
module fifo_proof #(
  parameter int Depth = 8,
  parameter int Width = 2,
  parameter bit InRam = 0
) (
  input logic             clk_i, reset_i, clear_i, push_i, pick_i, pop_i,
  input logic [Width-1:0] entry_i
);
  `FORMAL_RESET

  typedef logic [Width-1:0] entry_t;
  typedef logic [$clog2(Depth)-1:0] place_t;

  logic push, pop, full, nearly_full, shown, pushed_q, picks, watching, due, was_full_q;
  logic [$clog2(Depth):0] count, ahead;
  entry_t head, entry;
  place_t place_q;

  assign push  = push_i && !full && !clear_i;
  assign shown = count > (InRam && pushed_q);
  assign pop   = pop_i && shown;

  polar_fifo #(.entry_t(entry_t), .Depth(Depth), .InRam(InRam)) dut (
    .clk_i, .rst_ni, .clear_i, .push_i(push), .entry_i, .full_o(full),
    .nearly_full_o(nearly_full), .pop_i(pop), .head_o(head)
  );

  queue_watcher #(.entry_t(entry_t), .Most(Depth)) watcher (
    .clk_i, .clear_i(clear_i || !rst_ni), .push_i(push), .pick_i, .pop_i(pop), .entry_i,
    .count_o(count), .picks_o(picks), .watching_o(watching), .ahead_o(ahead), .due_o(due),
    .entry_o(entry)
  );

  always_ff @(posedge clk_i) begin
    if (picks) place_q <= place_t'(dut.write_q);
    pushed_q   <= push;
    was_full_q <= watching && (was_full_q || count == (Depth < 8 ? Depth : 8));
  end

  `CLAIM(full_at_depth, 1, full == (count == Depth) && nearly_full == (count == Depth - 1))
  `CLAIM(leaves_in_order, due && shown, head == entry)
  `LEMMA(pointers, 1, count <= Depth && dut.write_q == dut.read_q + count)
  `LEMMA(place, watching, ahead < count && place_q == place_t'(dut.read_q + ahead))
  if (InRam) begin : g_ram
    `CLAIM(reads_elsewhere, push && dut.g_ram.u_ram.read_i,
           dut.g_ram.u_ram.read_addr_i != dut.g_ram.u_ram.write_addr_i)
    `LEMMA(shown, 1, dut.g_ram.shown_q == shown)
    `LEMMA(stored, watching, dut.g_ram.u_ram.words_q[place_q] == entry)
  end else begin : g_registers
    `LEMMA(read, watching,
           dut.g_registers.u_words.selected_q == Depth'(1) << place_t'(dut.read_q))
    `LEMMA(stored, watching, dut.g_registers.u_words.g_bank[0].words_q[place_q] == entry)
  end
  `COVER(due && pop && push && was_full_q)
endmodule
