`include "formal.svh"

// Every frame that has started finds a place, and results leave once and in order.
module outlet_proof import polar_pkg::*; #(
  parameter int Payload = 12,
  parameter int Depth   = 8
) (
  input logic                clk_i, reset_i, start_i, push_i, pick_i, ready_i,
  input logic [Payload+63:0] entry_i
);
  `FORMAL_RESET

  typedef logic [Payload+63:0] entry_t;
  typedef logic [$clog2(Depth)-1:0] place_t;

  logic room, start, push, pop, valid, last, picks, watching, due, stalled_q;
  logic [$clog2(Depth):0] count, ahead, under_way_q;
  logic [64*(1+(Payload+63)/64)-1:0] data, shown_q;
  entry_t entry;
  place_t place_q;

  assign start = start_i && room;
  assign push  = push_i && under_way_q != '0;
  assign pop   = valid && ready_i;

  unrolled_outlet #(.Payload(Payload), .Depth(Depth)) dut (
    .clk_i, .rst_ni, .room_o(room), .starts_i(start), .push_i(push), .result_i(entry_i[63:0]),
    .payload_i(entry_i[Payload+63:64]), .res_tvalid_o(valid), .res_tready_i(ready_i),
    .res_tdata_o(data), .res_tlast_o(last)
  );

  queue_watcher #(.entry_t(entry_t), .Most(Depth)) watcher (
    .clk_i, .clear_i(!rst_ni), .push_i(push), .pick_i, .pop_i(pop), .entry_i, .count_o(count),
    .picks_o(picks), .watching_o(watching), .ahead_o(ahead), .due_o(due), .entry_o(entry)
  );

  always_ff @(posedge clk_i) begin
    under_way_q <= rst_ni ? under_way_q + start - push : '0;
    {stalled_q, shown_q} <= {rst_ni && valid && !ready_i, data};
    if (picks) place_q <= place_t'(dut.u_queue.write_q);
  end

  `CLAIM(has_a_place_for_each, 1, count + under_way_q <= Depth)
  `CLAIM(room_until_it_is_full, 1, room == (count + under_way_q < Depth))
  `CLAIM(valid_while_one_waits, 1, valid == (count != '0) && last)
  `CLAIM(leaves_in_order, due, data == $bits(data)'(entry))
  `CLAIM(holds_under_stall, stalled_q, valid && data == shown_q)
  `LEMMA(pointers, 1, dut.stored_q == count && dut.open_q == count + under_way_q
         && dut.u_queue.write_q == dut.u_queue.read_q + count)
  `LEMMA(head, valid,
         dut.u_queue.g_registers.u_words.selected_q == Depth'(1) << place_t'(dut.u_queue.read_q))
  `LEMMA(place, watching, ahead < count && place_q == place_t'(dut.u_queue.read_q + ahead))
  `LEMMA(stored, watching, dut.u_queue.g_registers.u_words.g_bank[0].words_q[place_q] == entry)
  `COVER(due && pop && stalled_q && count == 8)
endmodule
