`include "formal.svh"

// Each beat of a configuration goes to one place: the header, an option or a block of leaves. A
// packet that is accepted has lost none, and all is held until the frame is taken.
module leaves_port_proof import polar_pkg::*; #(
  parameter int Options = 1
) (
  input logic        clk_i, reset_i, valid_i, last_i, room_i, take_i,
  input logic [63:0] data_i
);
  `FORMAL_RESET

  logic ready, fire, write, configured, held_q, was_held_q;
  logic [4:0] index;
  logic [5:0] beats_q, written_q;  // The first stops above the longest packet.
  logic [Options-1:0][63:0] options, options_q;
  bits_t parity;
  block_t block;
  header_t header, header_q;
  status_e status, status_q;
  int blocks;

  assign fire   = valid_i && ready;
  assign blocks = (1 << header_q.log_n) >> 5;
  assign parity = data_i[63:32] & ~data_i[31:0];  // An early parity-check bit becomes frozen.

  polar_leaves_port #(.Options(Options)) dut (
    .clk_i, .rst_ni, .cfg_tvalid_i(valid_i), .cfg_tready_o(ready), .cfg_tdata_i(data_i),
    .cfg_tlast_i(last_i), .room_i, .write_o(write), .index_o(index), .block_o(block),
    .configured_o(configured), .header_o(header), .status_o(status), .options_o(options),
    .busy_o(), .has_parity_o(), .taken_i(take_i && configured)
  );

  always_ff @(posedge clk_i) begin
    {was_held_q, status_q} <= {held_q, status};
    if (!rst_ni || (take_i && held_q)) {held_q, beats_q, written_q} <= '0;
    else if (fire) begin
      held_q    <= last_i;
      beats_q   <= beats_q + 6'(beats_q < 40);
      written_q <= written_q + 6'(write);
      if (beats_q == '0) header_q <= header_t'(data_i);
      for (int i = 0; i < Options; i++) if (beats_q == i + 1) options_q[i] <= data_i;
    end
  end

  `CLAIM(holds_from_last_until_taken, 1, configured == held_q)
  `CLAIM(ready_unless_it_holds, 1, ready == (!held_q && (room_i || beats_q != '0)))
  `CLAIM(keeps_the_header, beats_q != '0, header == header_q)
  `CLAIM(keeps_the_status, held_q && was_held_q, status == status_q)
  `CLAIM(writes_in_order, write,
         fire && index == written_q && beats_q == 1 + Options + written_q && written_q < blocks)
  `CLAIM(writes_the_beat, write, (block.leaves | {parity, 32'd0}) == data_i)
  `CLAIM(accepts_only_whole_packets, held_q && status == StatusOk,
         written_q == blocks && beats_q == 1 + Options + blocks)
  for (genvar i = 0; i < Options; i++) begin : g_option
    `CLAIM(keeps_it, beats_q > i + 1 && status == StatusOk, options[i] == options_q[i])
  end
  `LEMMA(state, 1, dut.state_q == (held_q ? 2 : beats_q != '0)
         && (beats_q != '0 || written_q == '0))
  `LEMMA(counts, beats_q != '0 && status == StatusOk, header_q.log_n inside {[5 : 10]}
         && dut.beats_q + 1 == beats_q && written_q <= blocks
         && written_q == (beats_q > Options ? beats_q - 1 - Options : 0))
  `COVER(held_q && was_held_q && status == StatusOk && written_q == 2)
endmodule
