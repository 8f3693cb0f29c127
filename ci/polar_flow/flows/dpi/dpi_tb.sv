// Checks a decoder against its golden model through polar_dpi_pkg, on random frames with noise.
// +frames=, +seed= and +code= choose them. A difference or an error ends the run with $fatal.
module dpi_tb;
  import polar_dpi_pkg::*;
  `include "sizes.svh"  // `DECODER, LlrBits and ResBits
  `include "model.svh"  // Model
  localparam int TimeoutCycles = 20000;

  logic clk = 1'b0, rst_n = 1'b0;
  logic cfg_valid = 1'b0, cfg_ready, cfg_last;
  logic llr_valid = 1'b0, llr_ready, llr_last;
  logic res_valid, res_last;
  logic [63:0] cfg_data;
  logic [LlrBits-1:0] llr_data;
  logic [ResBits-1:0] res_data;

  `DECODER u_decoder (
    .clk_i(clk), .rst_ni(rst_n),
    .cfg_tvalid_i(cfg_valid), .cfg_tready_o(cfg_ready), .cfg_tdata_i(cfg_data), .cfg_tlast_i(cfg_last),
    .llr_tvalid_i(llr_valid), .llr_tready_o(llr_ready), .llr_tdata_i(llr_data), .llr_tlast_i(llr_last),
    .res_tvalid_o(res_valid), .res_tready_i(1'b1), .res_tdata_o(res_data), .res_tlast_o(res_last)
  );

  always #1 clk = !clk;

  // Inputs change at the falling edge, so the rising edge is seen through these registers.
  logic cfg_taken, llr_taken;
  int idle = 0;
  always @(posedge clk) begin
    cfg_taken <= cfg_valid && cfg_ready;
    llr_taken <= llr_valid && llr_ready;
    idle <= llr_valid && llr_ready ? 0 : idle + 1;
    if (idle > TimeoutCycles) $fatal(1, "FAIL: no progress for %0d cycles", TimeoutCycles);
  end

  function automatic void must(bit succeeded);
    if (!succeeded) $fatal(1, "%s", polar_error());
  endfunction

  task automatic send(polar_bytes_t cfg, polar_bytes_t llrs);
    for (int at = 0; at < cfg.size(); at += 8) begin
      for (int i = 0; i < 8; i++) cfg_data[8*i+:8] = cfg[at+i];
      {cfg_valid, cfg_last} = {1'b1, at + 8 == cfg.size()};
      do @(negedge clk); while (!cfg_taken);
    end
    cfg_valid = 1'b0;
    for (int at = 0; at < llrs.size(); at += LlrBits / 8) begin
      for (int i = 0; i < LlrBits / 8; i++) llr_data[8*i+:8] = llrs[at+i];
      {llr_valid, llr_last} = {1'b1, at + LlrBits / 8 == llrs.size()};
      do @(negedge clk); while (!llr_taken);
    end
    llr_valid = 1'b0;
  endtask

  task automatic check(string frame, polar_bytes_t result, int cycles);
    logic [ResBits-1:0] expected;
    while (res_valid === 1'b0) @(negedge clk);
    if (cycles != 0 && idle != cycles) begin
      $fatal(1, "FAIL %s: expected %0d cycles, got %0d", frame, cycles, idle);
    end
    for (int at = 0; at < result.size(); at += ResBits / 8) begin
      for (int i = 0; i < ResBits / 8; i++) expected[8*i+:8] = result[at+i];
      while (res_valid === 1'b0) @(negedge clk);
      if ({res_valid, res_last, res_data} !== {1'b1, at + ResBits / 8 == result.size(), expected}) begin
        $fatal(1, "FAIL %s, byte %0d on: expected %h, got %h with tlast %b", frame, at, expected,
               res_data, res_last);
      end
      @(negedge clk);
    end
    if (res_valid !== 1'b0) $fatal(1, "FAIL %s: a result too many", frame);
  endtask

  // One payload through the encoder, the channel, the quantiser, and both decoders.
  task automatic run_frame(int index, string code);
    polar_sizes_t sizes;
    polar_bits_t payload, coded;
    polar_llrs_t received;
    polar_bytes_t quantised, cfg, llrs, result;
    int rnti = $urandom_range(65535), cycles;

    must(polar_sizes(code, sizes));
    payload = new[sizes.a];
    foreach (payload[i]) payload[i] = 1'($urandom);
    must(polar_encode(code, rnti, payload, coded));
    must(polar_awgn(code, sizes.threshold_db + 1.0, $urandom, coded, received));
    must(polar_quantise(Model, code, received, quantised));
    must(polar_configure(Model, code, rnti, index % 65536, cfg));
    for (int segment = 0; segment < sizes.segments; segment++) begin
      llrs = new[sizes.n];
      foreach (llrs[i]) llrs[i] = quantised[segment*sizes.n+i];
      must(polar_predict(Model, cfg, llrs, result, cycles));
      send(cfg, llrs);
      check($sformatf("frame %0d (%s)", index, code), result, cycles);
    end
  endtask

  initial begin
    automatic int frames = 20, seed = 1;
    automatic string chosen = "", code;
    void'($value$plusargs("frames=%d", frames));
    void'($value$plusargs("seed=%d", seed));
    void'($value$plusargs("code=%s", chosen));
    if (frames < 1) $fatal(1, "+frames must be at least 1");
    void'($urandom(seed));
    repeat (ResetCycles + 1) @(negedge clk);
    rst_n = 1'b1;
    @(negedge clk);
    for (int index = 0; index < frames; index++) begin
      code = chosen;
      if (code == "") must(polar_random_code(Model, $urandom, code));
      run_frame(index, code);
    end
    $display("PASS %0d frames", frames);
    $finish;
  end
endmodule
