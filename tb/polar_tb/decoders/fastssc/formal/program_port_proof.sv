`include "formal.svh"

// Each beat of leaves and of the program is written once, in order, to the half of its memory that
// is not being read. A packet that is accepted has lost none, and is read once it is taken.
module program_port_proof import polar_pkg::*, fastssc_pkg::*; (
  input logic        clk_i, reset_i, valid_i, last_i, take_i,
  input logic [63:0] data_i,
  input logic [9:0]  counter_i,
  input logic [4:0]  block_i
);
  `FORMAL_RESET

  logic ready, fire, take, configured, held_q, half_q, writes_leaves, writes_program;
  logic [8:0] beats_q, program_q, due;  // The first two stop above the longest packet.
  logic [5:0] leaves_q, blocks;
  logic [10:0] length;
  header_t header;
  status_e status;

  assign fire           = valid_i && ready;
  assign take           = take_i && configured;
  assign blocks         = 6'((1 << header.log_n) >> 5);
  assign due            = 9'((length + 3) / 4);
  assign writes_leaves  = dut.u_info.write_i;
  assign writes_program = dut.u_program.write_i;

  fastssc_config_port dut (
    .clk_i, .rst_ni, .cfg_tvalid_i(valid_i), .cfg_tready_o(ready), .cfg_tdata_i(data_i),
    .cfg_tlast_i(last_i), .configured_o(configured), .header_o(header), .status_o(status),
    .length_o(length), .taken_i(take), .read_i(1'b1), .counter_i, .instr_o(), .block_i, .info_o()
  );

  always_ff @(posedge clk_i) begin
    half_q <= rst_ni && half_q != take;
    if (!rst_ni || take) {held_q, beats_q, leaves_q, program_q} <= '0;
    else if (fire) begin
      held_q    <= last_i;
      beats_q   <= beats_q + 9'(beats_q < 300 && program_q <= 256);
      leaves_q  <= leaves_q + 6'(writes_leaves);
      program_q <= program_q + 9'(writes_program && program_q <= 256);
    end
  end

  `CLAIM(holds_from_last_until_taken, 1, configured == held_q && ready == !held_q)
  `CLAIM(writes_the_leaves_in_order, writes_leaves,
         fire && beats_q == 2 + leaves_q && dut.u_info.write_addr_i == {half_q, 5'(leaves_q)}
         && dut.u_info.write_data_i == (data_i[31:0] & ~data_i[63:32]))
  `CLAIM(writes_the_program_in_order, writes_program,
         fire && beats_q == 2 + blocks + program_q && dut.u_program.write_data_i == data_i
         && dut.u_program.write_addr_i == {half_q, 8'(program_q)})
  `CLAIM(reads_the_frame_taken_last, 1, dut.u_info.read_addr_i == {half_q == take, block_i}
         && dut.u_program.read_addr_i == {half_q == take, counter_i[9:2]})
  `CLAIM(accepts_only_whole_packets, held_q && status == StatusOk,
         leaves_q == blocks && program_q == due && due <= 256 && beats_q == 2 + blocks + due)
  `LEMMA(state, 1, dut.half_q == half_q && !(held_q && dut.in_program_q)
         && dut.u_leaves_port.state_q == (held_q || dut.in_program_q ? 2 : beats_q != '0)
         && (dut.held || program_q == '0) && (beats_q != '0 || {dut.held, leaves_q} == '0))
  `LEMMA(leaves, beats_q != '0 && !dut.held && dut.status == StatusOk,
         header.log_n inside {[5 : 10]} && dut.u_leaves_port.beats_q + 1 == beats_q
         && leaves_q < blocks && leaves_q == (beats_q > 1 ? beats_q - 2 : 0))
  `LEMMA(instructions, dut.in_program_q || (held_q && dut.status == StatusOk), leaves_q == blocks
         && dut.beats_q == program_q && program_q <= 257 && beats_q == 2 + blocks + program_q)
  `COVER(take && half_q && status == StatusOk && program_q == 2)
endmodule
