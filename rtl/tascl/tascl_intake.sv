// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// Both input ports, and the fast decoder's channel and leaf memories. From a frame's start its LLRs
// are copied to the LLR buffer, one beat a cycle; then the next frame's may enter.
module tascl_intake import polar_pkg::*, tascl_pkg::*; #(`POLAR_WIDTHS) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            cfg_tvalid_i,
  output logic            cfg_tready_o,
  input  logic [63:0]     cfg_tdata_i,
  input  logic            cfg_tlast_i,
  input  logic            llr_tvalid_i,
  output logic            llr_tready_o,
  input  logic [255:0]    llr_tdata_i,
  input  logic            llr_tlast_i,
  output logic            loaded_o,  // The next frame has arrived; the next four describe it.
  output header_t         header_o,
  output status_e         status_o,
  output timing_t         timing_o,  // 0 if it is refused.
  output bits_t           busy_o,
  input  logic            start_i,
  input  logic [3:0]      log_n_i,   // The rest is about the frame that has started.
  output llr_t [NMax-1:0] channel_o,
  input  logic            read_i,
  input  logic [4:0]      block_i,
  output leaves_t         leaves_o,
  output logic            copy_o,
  output logic [4:0]      copy_index_o,
  output beat_t           copy_beat_o
);
  logic write, configured, fire, half_q, unused_has_parity;
  logic [4:0] block_index, beat_index;
  logic [63:0] option;
  block_t block;
  beat_t beat;
  beat_t [31:0] channel_q;
  status_e config_status, llr_status;

  polar_leaves_port #(.NMax(NMax), .Options(1)) u_leaves_port (
    .clk_i,
    .rst_ni,
    .cfg_tvalid_i,
    .cfg_tready_o,
    .cfg_tdata_i,
    .cfg_tlast_i,
    .room_i      (1'b1),
    .write_o     (write),
    .index_o     (block_index),
    .block_o     (block),
    .configured_o(configured),
    .header_o,
    .status_o    (config_status),
    .options_o   (option),
    .busy_o,
    .has_parity_o(unused_has_parity),
    .taken_i     (start_i)
  );

  // One half holds the leaves of the frame that decodes, the other those of the next.
  polar_ram #(.Depth(64), .Width($bits(leaves_t))) u_leaves (
    .clk_i,
    .rst_ni,
    .write_i     (write),
    .write_addr_i({!half_q, block_index}),
    .write_data_i(block.leaves),
    .read_i,
    .read_addr_i ({half_q, block_i}),
    .read_data_o (leaves_o)
  );

  assign timing_o    = status_o == StatusOk ? option[31:0] : '0;
  assign channel_o   = channel_q;
  assign copy_beat_o = channel_q[copy_index_o];

  polar_llr_intake #(`POLAR_SAME_WIDTHS) u_intake (
    .clk_i,
    .rst_ni,
    .llr_tvalid_i,
    .llr_tready_o,
    .llr_tdata_i,
    .llr_tlast_i,
    .room_i  (configured && !copy_o),
    .log_n_i (header_o.log_n),
    .write_o (fire),
    .beat_o  (beat_index),
    .llr_o   (beat),
    .loaded_o,
    .status_o(llr_status),
    .taken_i (start_i)
  );

  always_comb begin
    if (config_status != StatusOk) status_o = config_status;
    else if (option[63:32] != '0) status_o = StatusBadOption;
    else status_o = llr_status;
  end

  logic copied;
  assign copied = copy_index_o == 5'((11'd1 << log_n_i >> 5) - 11'd1);

  always_ff @(posedge clk_i) begin
    half_q       <= rst_ni && half_q != start_i;
    copy_o       <= rst_ni && ((start_i && status_o == StatusOk) || (copy_o && !copied));
    copy_index_o <= copy_o ? copy_index_o + 5'd1 : '0;
    if (fire) channel_q[beat_index] <= beat;
  end

  logic unused_cursor;
  assign unused_cursor = ^block.cursor;

  `POLAR_ASSERT(caller_starts_loaded, start_i, loaded_o && !copy_o)
endmodule
