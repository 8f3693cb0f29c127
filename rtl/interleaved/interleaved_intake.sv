// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// Both input ports. It fills one frame buffer, and judges the frame's options.
// The LLRs enter after the configuration, and the next configuration after the LLRs.
module interleaved_intake import polar_pkg::*, interleaved_pkg::*; #(`POLAR_WIDTHS) (
  input  logic         clk_i,
  input  logic         rst_ni,
  input  logic         cfg_tvalid_i,
  output logic         cfg_tready_o,
  input  logic [63:0]  cfg_tdata_i,
  input  logic         cfg_tlast_i,
  input  logic         llr_tvalid_i,
  output logic         llr_tready_o,
  input  logic [255:0] llr_tdata_i,
  input  logic         llr_tlast_i,
  input  logic         room_i,  // A buffer is free.
  output logic         block_write_o,
  output logic [4:0]   block_index_o,
  output block_t       block_o,
  output logic         llr_write_o,
  output logic [4:0]   llr_index_o,
  output beat_t        llr_o,
  output logic         arrives_o,
  output frame_t       frame_o
);
  header_t header;
  status_e config_status, llr_status;
  logic [7:0][15:0] lanes;
  bits_t busy;
  logic has_parity;

  polar_leaves_port #(.NMax(NMax), .Options(2)) u_leaves_port (
    .clk_i,
    .rst_ni,
    .cfg_tvalid_i,
    .cfg_tready_o,
    .cfg_tdata_i,
    .cfg_tlast_i,
    .room_i,
    .write_o     (block_write_o),
    .index_o     (block_index_o),
    .block_o,
    .configured_o(llr_tready_o),
    .header_o    (header),
    .status_o    (config_status),
    .options_o   (lanes),
    .busy_o      (busy),
    .has_parity_o(has_parity),
    .taken_i     (arrives_o)
  );

  assign llr_write_o = llr_tvalid_i && llr_tready_o;

  polar_llr_port #(`POLAR_SAME_WIDTHS) u_llr_port (
    .clk_i,
    .rst_ni,
    .fire_i  (llr_write_o),
    .tdata_i (llr_tdata_i),
    .tlast_i (llr_tlast_i),
    .log_n_i (header.log_n),
    .beat_o  (llr_index_o),
    .llr_o,
    .ends_o  (arrives_o),
    .status_o(llr_status)
  );

  // A graph permutes the code's own upper stages, and leaves the others where they are.
  function automatic logic graph_is_legal(logic [15:0] lane);
    graph_t graph = lane[14:0];
    logic [7:0] used = '0;
    logic legal = !lane[15];
    for (int s = 0; s < 5; s++) begin
      used[graph[s]] = 1'b1;
      legal &= 4'(s + 5) < header.log_n || graph[s] == 3'(s);
    end
    return legal && used == 8'h1f;
  endfunction

  always_comb begin
    options_t options;
    logic bad_option, bad_graph;
    options    = lanes[0][6:0];
    bad_option = lanes[0][15:7] != '0 || options.mode == ModeNone
        || (options.mode == ModeFrames && options.last_graph != '0);
    // A parity-check bit depends on the bits before it, so their order has to stay.
    bad_graph  = has_parity && options.last_graph != '0;
    frame_o    = 'x;
    if (arrives_o) begin
      frame_o = '{header: header, status: llr_status, options: options, graphs: '0, busy: busy};
      for (int g = 1; g < 8; g++) begin
        frame_o.graphs[g] = lanes[g][14:0];
        bad_graph |= 3'(g) <= options.last_graph ? !graph_is_legal(lanes[g]) : lanes[g] != '0;
      end
      if (config_status != StatusOk) frame_o.status = config_status;
      else if (bad_option) frame_o.status = StatusBadOption;
      else if (bad_graph) frame_o.status = StatusBadGraph;
      if (frame_o.status != StatusOk) frame_o.options = '0;
    end
  end
endmodule
