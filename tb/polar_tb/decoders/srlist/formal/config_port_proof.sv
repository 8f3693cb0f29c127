`include "formal.svh"

// Each node beat of a configuration is queued once, in its own cycle, and never into a full FIFO. A
// packet that is accepted has lost none, and the header is held until the frame is taken.
module config_port_proof import polar_pkg::*, srlist_pkg::*; #(
  parameter int MaxNodes = 128
) (
  input logic        clk_i, reset_i, valid_i, last_i, full_i, take_i,
  input logic [63:0] data_i
);
  `FORMAL_RESET

  logic ready, fire, push, configured, held_q, was_held_q, begun_q, lost_q, waited_q;
  logic [8:0] pushed_q;
  instr_t instr;
  header_t header, header_q;
  status_e status, status_q;

  assign fire = valid_i && ready;

  srlist_config_port #(.MaxNodes(MaxNodes)) dut (
    .clk_i, .rst_ni, .cfg_tvalid_i(valid_i), .cfg_tready_o(ready), .cfg_tdata_i(data_i),
    .cfg_tlast_i(last_i), .push_o(push), .instr_o(instr), .full_i, .configured_o(configured),
    .header_o(header), .status_o(status), .last_position_o(), .taken_i(take_i && configured)
  );

  always_ff @(posedge clk_i) begin
    {was_held_q, status_q} <= {held_q, status};
    if (valid_i && !ready && !held_q) waited_q <= 1'b1;
    if (!rst_ni || (take_i && held_q)) {held_q, begun_q, lost_q, pushed_q, waited_q} <= '0;
    else if (fire) begin
      {held_q, begun_q} <= {last_i, 1'b1};
      lost_q   <= lost_q || (begun_q && !push);
      pushed_q <= pushed_q + 9'(push);
      if (!begun_q) header_q <= header_t'(data_i);
    end
  end

  `CLAIM(holds_from_last_until_taken, 1, configured == held_q)
  `CLAIM(ready_unless_it_holds, held_q || !full_i, ready == !held_q)
  `CLAIM(keeps_the_header, begun_q, header == header_q)
  `CLAIM(keeps_the_status, held_q && was_held_q, status == status_q)
  `CLAIM(queues_the_beat, push, fire && begun_q && instr == {last_i, node_t'(data_i)})
  `CLAIM(never_overflows, push, !full_i && pushed_q < MaxNodes)
  `CLAIM(accepts_only_whole_packets, held_q && status == StatusOk, !lost_q && pushed_q != '0)
  `LEMMA(state, 1, dut.state_q == (held_q ? 2 : begun_q)
         && (begun_q || {held_q, lost_q, pushed_q} == '0))
  `LEMMA(counts, begun_q, dut.nodes_q == pushed_q && pushed_q <= MaxNodes
         && (!lost_q || status != StatusOk))
  `COVER(held_q && was_held_q && status == StatusOk && pushed_q == 2 && waited_q)
endmodule
