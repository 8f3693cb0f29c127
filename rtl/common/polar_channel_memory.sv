// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// The LLR port and the memory behind it. It takes one packet for each configuration. A frame can
// start in the cycle of its last beat, and the next frame's LLRs enter from the cycle after
// release_i.
module polar_channel_memory import polar_pkg::*; #(
  parameter int unsigned NMax = 1024,
  `POLAR_WIDTHS
) (
  input  logic                     clk_i,
  input  logic                     rst_ni,
  input  logic                     llr_tvalid_i,
  output logic                     llr_tready_o,
  input  logic [BeatLlrs-1:0][7:0] llr_tdata_i,   // Two's complement.
  input  logic                     llr_tlast_i,
  input  logic                     configured_i,  // A configuration waits for its LLRs,
  input  logic [3:0]               log_n_i,       // and this is its length.
  output logic                     loaded_o,      // The packet has ended,
  output status_e                  status_o,      // and this is the verdict on its length.
  input  logic                     start_i,       // The decoder takes the frame,
  input  logic                     reject_i,      // or drops it.
  input  logic                     release_i,     // The decoder is reading its last row.
  input  logic [2:0]               read_row_i,    // row_o follows in the next cycle.
  output row_t                     row_o
);
  localparam int unsigned Rows = NMax / (4 * BeatLlrs);
  localparam int unsigned RowW = $clog2(Rows);

  logic fire, in_use_q;
  logic [4:0] beat;
  beat_t clipped;

  polar_llr_intake #(`POLAR_SAME_WIDTHS) u_intake (
    .clk_i,
    .rst_ni,
    .llr_tvalid_i,
    .llr_tready_o,
    .llr_tdata_i,
    .llr_tlast_i,
    .room_i  (configured_i && !in_use_q),
    .log_n_i,
    .write_o (fire),
    .beat_o  (beat),
    .llr_o   (clipped),
    .loaded_o,
    .status_o,
    .taken_i (start_i || reject_i)
  );

  always_ff @(posedge clk_i) begin
    in_use_q <= rst_ni && (start_i || (in_use_q && !release_i));
  end

  logic [3:0] write;
  logic [2:0] write_row;
  row_t write_data;

  polar_row_writer #(`POLAR_SAME_WIDTHS) u_writer (
    .valid_i(fire),
    .stage_i(log_n_i),
    .beat_i (beat),
    .llr_i  (clipped),
    .write_o(write),
    .row_o  (write_row),
    .data_o (write_data)
  );

  polar_register_file #(.Depth(Rows), .Banks(4), .Width($bits(beat_t))) u_rows (
    .clk_i,
    .write_i     (write),
    .write_addr_i(RowW'(write_row)),
    .write_data_i(write_data),
    .read_addr_i (RowW'(read_row_i)),
    .read_data_o (row_o)
  );

  logic unused_rows;  // A short memory has fewer.
  assign unused_rows = read_row_i[2] ^ write_row[2];

  `POLAR_ASSERT(caller_takes_loaded, start_i || reject_i, loaded_o && !(start_i && reject_i))
  `POLAR_ASSERT(caller_releases_once, release_i, in_use_q)
endmodule
