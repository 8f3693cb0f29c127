`include "formal.svh"

// The n-th configuration and the n-th LLR packet start one frame, with that header's ids, the
// first fault of the two packets and the clipped LLRs.
module intake_proof import polar_pkg::*, unrolled_pkg::*, definitions_pkg::*; #(
  parameter int N = 32
) (
  input logic              clk_i, reset_i, room_i,
  input logic              cfg_valid_i, cfg_last_i, llr_valid_i, llr_last_i,
  input logic [63:0]       cfg_data_i,
  input logic [N-1:0][7:0] llr_data_i
);
  `FORMAL_RESET

  localparam logic [31:0] Code = 32'h0000_a816;

  logic cfg_ready, llr_ready, cfg_fire, llr_fire, starts, started_q;
  logic in_config_q, waiting_q, long_config_q, long_llrs_q;
  logic [63:0] header_q;
  llr_t [N-1:0] llr, llr_q;
  status_e config_status, status;
  tag_t tag;

  assign cfg_fire      = cfg_valid_i && cfg_ready;
  assign llr_fire      = llr_valid_i && llr_ready;
  assign config_status = header_q[63:32] != Code ? StatusBadHeader
                       : long_config_q ? StatusTooLong : StatusOk;
  assign status        = config_status == StatusOk && long_llrs_q ? StatusLlrLong : config_status;

  unrolled_intake #(.N(N), .Code(Code)) dut (
    .clk_i, .rst_ni, .cfg_tvalid_i(cfg_valid_i), .cfg_tready_o(cfg_ready), .cfg_tdata_i(cfg_data_i),
    .cfg_tlast_i(cfg_last_i), .llr_tvalid_i(llr_valid_i), .llr_tready_o(llr_ready),
    .llr_tdata_i(llr_data_i), .llr_tlast_i(llr_last_i), .room_i, .starts_o(starts), .tag_o(tag),
    .llr_o(llr)
  );

  always_ff @(posedge clk_i) begin
    if (llr_fire) long_llrs_q <= !llr_last_i;
    if (llr_fire && llr_last_i) waiting_q <= 1'b0;
    if (cfg_fire) {in_config_q, waiting_q} <= {!cfg_last_i, cfg_last_i};
    if (cfg_fire && !in_config_q) {header_q, long_config_q} <= {cfg_data_i, !cfg_last_i};
    if (!rst_ni) {in_config_q, waiting_q, long_llrs_q} <= '0;
    started_q <= rst_ni && starts;
    for (int j = 0; j < N; j++) llr_q[j] <= received(llr_data_i[j]);
  end

  `CLAIM(llrs_follow_a_configuration, 1, llr_ready == (waiting_q && room_i))
  `CLAIM(overwrites_no_configuration, 1, cfg_ready == (!waiting_q || starts))
  `CLAIM(starts_once_a_packet, 1, starts == (llr_fire && llr_last_i))
  `CLAIM(tags_the_frame, starts, tag == {status, header_q[31:0]})
  for (genvar j = 0; j < N; j++) begin : g_llr
    `CLAIM(is_clipped, started_q, llr[j] == llr_q[j])
  end
  `LEMMA(state, 1, dut.state_q == {waiting_q, in_config_q} && !(waiting_q && in_config_q)
         && dut.overrun_q == long_llrs_q)
  `LEMMA(tag, waiting_q || in_config_q, dut.tag_q == {config_status, header_q[31:0]})
  `COVER(started_q && starts && cfg_fire && status == StatusOk)
endmodule
