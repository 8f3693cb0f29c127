`include "formal.svh"

// A result leaves as one packet: the header, then the payload padded with zeros. One bit of it,
// which may be any, is followed.
module result_port_proof import polar_pkg::*; #(
  parameter int NMax = 1024
) (
  input logic            clk_i, reset_i, load_i, ready_i,
  input result_t         header_i,
  input logic [NMax-1:0] payload_i,
  input logic [4:0]      beat_i,
  input logic [5:0]      lane_i
);
  `FORMAL_RESET
  `FORMAL_ANY(logic [4:0], beat, beat_i > NMax / 64 ? '0 : beat_i)
  `FORMAL_ANY(logic [5:0], lane, lane_i)

  logic load, valid, last, busy_q, bit_q, expected, stalled_q;
  logic [63:0] data;
  logic [64:0] shown_q;
  logic [NMax/64:0][63:0] packet;
  logic [10:0] length_q;
  logic [4:0] sent_q;

  assign load     = load_i && !valid && header_i.length <= NMax;
  assign packet   = {payload_i, header_i};
  assign expected = bit_q && {beat, lane} < length_q + 64;

  polar_result_port #(.NMax(NMax)) dut (
    .clk_i, .rst_ni, .load_i(load), .header_i, .payload_i, .res_tvalid_o(valid),
    .res_tready_i(ready_i), .res_tdata_o(data), .res_tlast_o(last)
  );

  always_ff @(posedge clk_i) begin
    busy_q <= rst_ni && (load || (busy_q && !(ready_i && 64 * sent_q >= length_q)));
    sent_q <= load ? '0 : sent_q + 5'(ready_i);
    if (load) {length_q, bit_q} <= {header_i.length, packet[beat][lane]};
    {stalled_q, shown_q} <= {rst_ni && valid && !ready_i, last, data};
  end

  `CLAIM(valid_until_the_last_beat, 1, valid == busy_q)
  `CLAIM(last_ends_the_payload, busy_q, last == (64 * sent_q >= length_q))
  `CLAIM(every_bit_is_in_place, busy_q && sent_q == beat, data[lane] == expected)
  `CLAIM(holds_under_stall, stalled_q, valid && {last, data} == shown_q)
  `LEMMA(chosen, 1, beat <= NMax / 64)
  `LEMMA(unsent, busy_q, length_q <= NMax && 64 * sent_q < length_q + 64
         && dut.unsent_q == (last ? 0 : length_q - 64 * sent_q))
  `LEMMA(stored, busy_q && sent_q < beat, dut.words_q[beat-sent_q][lane] == bit_q)
  `COVER(stalled_q && ready_i && last && sent_q == 2 && beat == 2 && bit_q && !expected)
endmodule
