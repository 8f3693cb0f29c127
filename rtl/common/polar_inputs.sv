// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// The registers behind both input ports of a decoder. Latency: 1 cycle.
// Within a packet a *_ready_i may fall only if cfg_fills_i has said so a cycle before.
module polar_inputs (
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
  output logic         cfg_valid_o,
  input  logic         cfg_ready_i,
  input  logic         cfg_fills_i,  // The beat on cfg_data_o takes the last place.
  output logic [63:0]  cfg_data_o,
  output logic         cfg_last_o,
  output logic         llr_valid_o,
  input  logic         llr_ready_i,
  output logic [255:0] llr_data_o,
  output logic         llr_last_o
);
  // A port rests while a packet's last beat is here, since that beat decides what may follow.
  assign cfg_tready_o = cfg_ready_i && !(cfg_valid_o && cfg_last_o) && !cfg_fills_i;
  assign llr_tready_o = llr_ready_i && !(llr_valid_o && llr_last_o);

  always_ff @(posedge clk_i) begin
    cfg_valid_o <= rst_ni && cfg_tvalid_i && cfg_tready_o;
    llr_valid_o <= rst_ni && llr_tvalid_i && llr_tready_o;
    if (cfg_tready_o) {cfg_last_o, cfg_data_o} <= {cfg_tlast_i, cfg_tdata_i};
    if (llr_tready_o) {llr_last_o, llr_data_o} <= {llr_tlast_i, llr_tdata_i};
  end

  `POLAR_ASSERT(caller_takes_each_cfg_beat, cfg_valid_o, cfg_ready_i)
  `POLAR_ASSERT(caller_takes_each_llr_beat, llr_valid_o, llr_ready_i)
endmodule
