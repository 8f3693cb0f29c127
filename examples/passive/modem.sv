// A small parent design around srlist. It makes its own reset and frames, and takes the results.
// Every frame is a code of N=32 with no frozen leaf and no CRC, and has the id 0.
module modem #(
  parameter int unsigned Frames = 40
) (
  input  logic clk_i,
  input  logic rst_ni,
  output logic done_o  // Every result has been taken.
);
  // The header (K=32, N=2**5), then a Rate-1 node of 16 leaves at 0 and another at 16.
  localparam logic [2:0][63:0] Packet = {64'h501000000000, 64'h500000000000, 64'h282000000000};

  logic reset_nq;
  logic [1:0] beat_q;
  logic [7:0] configured_q, loaded_q, answered_q;  // Frames.
  logic [255:0] llrs_q;
  logic [15:0] noise_q;
  logic running_q, cfg_valid, cfg_ready, llr_valid, llr_ready, res_valid, res_ready, res_last;

  assign cfg_valid = running_q && configured_q != 8'(Frames);
  assign llr_valid = running_q && loaded_q != 8'(Frames);
  assign res_ready = noise_q[0];
  assign done_o    = reset_nq && answered_q == 8'(Frames);

  always_ff @(posedge clk_i) begin
    reset_nq  <= rst_ni;
    running_q <= rst_ni && reset_nq;
    noise_q   <= {noise_q[14:0], ^(noise_q & 16'hd008)};
    if (cfg_valid && cfg_ready) begin
      beat_q       <= beat_q == 2 ? '0 : beat_q + 2'd1;
      configured_q <= configured_q + 8'(beat_q == 2);
    end
    if (llr_valid && llr_ready) begin
      llrs_q   <= {llrs_q[238:0], llrs_q[255], noise_q};
      loaded_q <= loaded_q + 8'd1;
    end
    if (res_valid && res_ready && res_last) answered_q <= answered_q + 8'd1;
    if (!rst_ni || !reset_nq) begin
      {beat_q, configured_q, loaded_q, answered_q} <= '0;
      llrs_q  <= {8{32'h05f30be9}};
      noise_q <= 16'h1;
    end
  end

  srlist #(.L(2)) u_decoder (
    .clk_i,
    .rst_ni      (reset_nq),
    .cfg_tvalid_i(cfg_valid),
    .cfg_tready_o(cfg_ready),
    .cfg_tdata_i (Packet[beat_q]),
    .cfg_tlast_i (beat_q == 2),
    .llr_tvalid_i(llr_valid),
    .llr_tready_o(llr_ready),
    .llr_tdata_i (llrs_q),
    .llr_tlast_i (1'b1),
    .res_tvalid_o(res_valid),
    .res_tready_i(res_ready),
    .res_tdata_o (),
    .res_tlast_o (res_last)
  );
endmodule
