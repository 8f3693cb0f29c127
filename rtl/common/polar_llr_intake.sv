// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// The LLR port of a decoder that takes one packet, and then no other until that frame has gone on.
// The frame can go on in the cycle of its last beat.
module polar_llr_intake import polar_pkg::*; #(`POLAR_WIDTHS) (
  input  logic                     clk_i,
  input  logic                     rst_ni,
  input  logic                     llr_tvalid_i,
  output logic                     llr_tready_o,
  input  logic [BeatLlrs-1:0][7:0] llr_tdata_i,
  input  logic                     llr_tlast_i,
  input  logic                     room_i,    // A configuration waits, and the memory is free.
  input  logic [3:0]               log_n_i,
  output logic                     write_o,   // Store llr_o as beat beat_o.
  output logic [4:0]               beat_o,
  output beat_t                    llr_o,
  output logic                     loaded_o,  // The packet has ended,
  output status_e                  status_o,  // and this is the verdict on its length.
  input  logic                     taken_i
);
  logic ends, loaded_q;
  status_e status, status_q;

  assign llr_tready_o = room_i && !loaded_q;
  assign write_o      = llr_tvalid_i && llr_tready_o;
  assign loaded_o     = loaded_q || ends;
  assign status_o     = loaded_q ? status_q : status;

  polar_llr_port #(`POLAR_SAME_WIDTHS) u_port (
    .clk_i,
    .rst_ni,
    .fire_i  (write_o),
    .tdata_i (llr_tdata_i),
    .tlast_i (llr_tlast_i),
    .log_n_i,
    .beat_o,
    .llr_o,
    .ends_o  (ends),
    .status_o(status)
  );

  always_ff @(posedge clk_i) begin
    status_q <= status_o;
    loaded_q <= rst_ni && loaded_o && !taken_i;
  end
endmodule
