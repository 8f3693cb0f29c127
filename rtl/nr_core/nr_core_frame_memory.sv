// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// The leaves and the channel LLRs of two jobs: one slot is filled while the decoder reads the
// other. Read latency: 1 cycle.
module nr_core_frame_memory import polar_pkg::*, nr_core_pkg::*; #(`POLAR_WIDTHS) (
  input  logic       clk_i,
  input  logic       rst_ni,
  input  logic       write_slot_i,
  input  logic [3:0] log_n_i,
  input  logic       write_leaves_i,  // The blocks come in order, from 0.
  input  logic [4:0] block_i,
  input  leaves_t    leaves_i,
  output leaves_t    settled_o,       // As they are stored.
  output bits_t      busy_o,          // Bit b: block b of the latest code has a leaf to decode.
  input  logic       write_llrs_i,
  input  logic [4:0] beat_i,
  input  beat_t      llr_i,
  input  logic       read_slot_i,
  input  logic       read_leaves_i,
  input  logic [4:0] read_block_i,
  output leaves_t    leaves_o,
  input  logic [2:0] read_row_i,
  output row_t       row_o
);
  localparam int unsigned Rows = NMax / (4 * BeatLlrs);

  bits_t info, early, busy;

  // A parity-check bit with no information bit before it is always 0, so it is frozen.
  assign busy      = block_i == '0 ? '0 : busy_o;
  assign info      = ~leaves_i.high & leaves_i.low;
  assign early     = busy == '0 ? ~leaves_i.low & (info - 32'd1) : '0;
  assign settled_o = '{high: leaves_i.high & ~early, low: leaves_i.low};

  always_ff @(posedge clk_i) begin
    if (write_leaves_i) busy_o <= busy | 32'(settled_o.high != settled_o.low) << block_i;
  end

  polar_ram #(.Depth(2 * NMax / BeatLlrs), .Width($bits(leaves_t))) u_leaves (
    .clk_i,
    .rst_ni,
    .write_i     (write_leaves_i),
    .write_addr_i({write_slot_i, block_i}),
    .write_data_i(settled_o),
    .read_i      (read_leaves_i),
    .read_addr_i ({read_slot_i, read_block_i}),
    .read_data_o (leaves_o)
  );

  logic [3:0] write;
  logic [2:0] write_row;
  row_t write_data;

  polar_row_writer #(`POLAR_SAME_WIDTHS) u_writer (
    .valid_i(write_llrs_i),
    .stage_i(log_n_i),
    .beat_i,
    .llr_i,
    .write_o(write),
    .row_o  (write_row),
    .data_o (write_data)
  );

  polar_register_file #(.Depth(2 * Rows), .Banks(4), .Width($bits(beat_t))) u_rows (
    .clk_i,
    .write_i     (write),
    .write_addr_i({write_slot_i, write_row}),
    .write_data_i(write_data),
    .read_addr_i ({read_slot_i, read_row_i}),
    .read_data_o (row_o)
  );

  `POLAR_ASSERT(caller_keeps_the_slots_apart, read_leaves_i && (write_leaves_i || write_llrs_i),
                write_slot_i != read_slot_i)
endmodule
