// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// One bank of the pruned internal LLR memory (section IV-A). Only every second stage below the root
// is stored, so stages 2v+1 and 2v+2 share level v. The top level has whole rows, and each of the
// others one short row. Latency: 1 cycle from a write to row_o.
module srlist_llr_memory import polar_pkg::*; #(
  parameter int unsigned NMax = 1024,
  `POLAR_WIDTHS
) (
  input  logic       clk_i,
  input  logic       write_i,
  input  logic [3:0] write_stage_i,
  input  logic [2:0] write_beat_i,
  input  beat_t      llr_i,
  input  logic       read_row_i,    // For the top level, one cycle ahead.
  input  logic [1:0] read_level_i,
  output row_t       row_o
);
  localparam int unsigned Rows = NMax / 512;

  logic [3:0] write;
  logic [2:0] write_row;
  logic [1:0] write_level;
  row_t write_data, top_row;

  assign write_level = 2'((write_stage_i - 4'd1) >> 1);

  polar_row_writer #(`POLAR_SAME_WIDTHS) u_writer (
    .valid_i(write_i),
    .stage_i(write_stage_i),
    .beat_i (5'(write_beat_i)),
    .llr_i,
    .write_o(write),
    .row_o  (write_row),
    .data_o (write_data)
  );

  for (genvar v = 0; v < 3; v++) begin : g_level
    llr_t [4**v-1:0] llr_q[4];
    always_ff @(posedge clk_i) begin
      for (int q = 0; q < 4; q++) begin
        if (write[q] && write_level == v) llr_q[q] <= write_data[q][4**v-1:0];
      end
    end
  end

  for (genvar q = 0; q < 4; q++) begin : g_quarter
    always_comb begin
      row_o[q] = top_row[q];  // The SCU reads no further into a quarter than the stage is long.
      case (read_level_i)
        0:       row_o[q][0] = g_level[0].llr_q[q];
        1:       row_o[q][3:0] = g_level[1].llr_q[q];
        2:       row_o[q][15:0] = g_level[2].llr_q[q];
        default: ;
      endcase
    end
  end

  polar_register_file #(.Depth(Rows), .Banks(4), .Width($bits(beat_t))) u_top_level (
    .clk_i,
    .write_i     (write_level == 3 ? write : '0),
    .write_addr_i(write_row[0]),
    .write_data_i(write_data),
    .read_addr_i (read_row_i && Rows > 1),
    .read_data_o (top_row)
  );

  logic unused_rows;
  assign unused_rows = ^write_row[2:1];
endmodule
