// Sends the exported frames one at a time, and compares each result and its latency.
module export_tb;
  `include "sizes.svh"
  localparam int Patience = 20000;

  logic [CfgBits+3:0] cfg[CfgBeats];  // The top digit is tlast.
  logic [LlrBits+3:0] llr[LlrBeats];
  logic [ResBits+3:0] res[ResBeats];
  logic [31:0] cycles[Frames];  // 0 where the model does not say.

  logic clk = 1'b0, rst_n = 1'b0, running = 1'b0, answering = 1'b0;
  logic cfg_valid, cfg_ready, llr_valid, llr_ready, res_valid, res_last;
  logic [ResBits-1:0] res_data;
  int cfg_at = 0, llr_at = 0, res_at = 0, configured = 0, loaded = 0, checked = 0, waited = 0;

  assign cfg_valid = running && configured == checked && checked < Frames;
  assign llr_valid = loaded < configured;

  `DECODER u_decoder (
    .clk_i       (clk),
    .rst_ni      (rst_n),
    .cfg_tvalid_i(cfg_valid),
    .cfg_tready_o(cfg_ready),
    .cfg_tdata_i (cfg[cfg_at%CfgBeats][CfgBits-1:0]),
    .cfg_tlast_i (cfg[cfg_at%CfgBeats][CfgBits]),
    .llr_tvalid_i(llr_valid),
    .llr_tready_o(llr_ready),
    .llr_tdata_i (llr[llr_at%LlrBeats][LlrBits-1:0]),
    .llr_tlast_i (llr[llr_at%LlrBeats][LlrBits]),
    .res_tvalid_o(res_valid),
    .res_tready_i(1'b1),
    .res_tdata_o (res_data),
    .res_tlast_o (res_last)
  );

  initial begin
    $readmemh("cfg.hex", cfg);
    $readmemh("llr.hex", llr);
    $readmemh("res.hex", res);
    $readmemh("cycles.hex", cycles);
    forever #1 clk = !clk;
  end

  always @(posedge clk) begin
    {running, rst_n} <= {rst_n, 1'b1};
    waited <= waited + 1;
    if (cfg_valid && cfg_ready) begin
      cfg_at <= cfg_at + 1;
      if (cfg[cfg_at][CfgBits]) configured <= configured + 1;
    end
    if (llr_valid && llr_ready) begin
      llr_at <= llr_at + 1;
      waited <= 0;
      if (llr[llr_at][LlrBits]) loaded <= loaded + 1;
    end
    if (rst_n && res_valid !== 1'b0) begin
      if (checked == loaded) $fatal(1, "FAIL frame %0d: a result before its LLRs", checked);
      if ({res_valid, res_last, res_data} !== {1'b1, res[res_at][ResBits:0]}) begin
        $fatal(1, "FAIL frame %0d: expected %h, got %h", checked, res[res_at],
               {res_last, res_data});
      end
      if (!answering && cycles[checked] != 0 && waited != cycles[checked]) begin
        $fatal(1, "FAIL frame %0d: expected %0d cycles, got %0d", checked, cycles[checked], waited);
      end
      res_at    <= res_at + 1;
      answering <= !res_last;
      if (res_last) checked <= checked + 1;
    end
    if (waited > Patience) $fatal(1, "FAIL frame %0d: no result", checked);
    if (checked == Frames) begin
      $display("PASS %0d frames", checked);
      $finish;
    end
  end
endmodule
