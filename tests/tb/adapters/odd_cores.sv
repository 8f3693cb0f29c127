// small_list behind pins that differ from the adapters' defaults in every way that they can.

// Start, then two LLRs a beat: sign and magnitude, negated, bit-reversed, the first in the high bits.
// A 1 in the mask is information, and leaf 0 is on the left. The leaves come out one at a time.
module odd_serial (
  input  logic        clk, rst_n, go, in_valid,
  input  logic [13:0] soft_in,
  input  logic [0:31] info_mask,
  output logic        busy, in_ready, out_valid, out_bit
);
  logic [31:0][5:0] llrs;
  logic [31:0] frozen, info;
  logic loaded, done;
  int taken, leaf, sent;

  function automatic logic [4:0] reversed(logic [4:0] index);
    return {index[0], index[1], index[2], index[3], index[4]};
  endfunction
  function automatic logic [5:0] value(logic [6:0] word);
    return word[6] ? word[5:0] : -word[5:0];
  endfunction

  always_comb for (int i = 0; i < 32; i++) frozen[i] = !info_mask[i];
  assign out_bit = !frozen[leaf] && info[sent];
  always_ff @(posedge clk) begin
    in_ready <= busy && taken < 32 && !in_ready;
    loaded <= in_valid && in_ready && taken == 30;
    if (go) {busy, taken, leaf, sent} <= {1'b1, 96'd0};
    if (in_valid && in_ready) begin
      llrs[reversed(5'(taken))] <= value(soft_in[13:7]);
      llrs[reversed(5'(taken + 1))] <= value(soft_in[6:0]);
      taken <= taken + 2;
    end
    if (done) out_valid <= 1;
    if (out_valid) {leaf, sent} <= {leaf + 32'd1, sent + 32'(!frozen[leaf])};
    if (!rst_n || (out_valid && leaf == 31)) {busy, out_valid, in_ready, loaded} <= 0;
  end
  small_list #(.L(1)) core (.start(loaded), .llr(llrs), .info_count(), .crc_ok(), .*);
endmodule

// For one code of 16 leaves. It works while `start` is held, on unpacked arrays, and `done` stays.
module odd_arrays (
  input  logic              clk, rst_n, start,
  input  logic signed [5:0] llr[16],
  output logic              done,
  output logic              bits[16]  // The codeword.
);
  localparam logic [15:0] Frozen = 16'h017f;
  logic [15:0][5:0] llrs;
  logic [15:0] info, word;
  logic started, ends;

  always_comb begin
    automatic int next = 0;
    for (int i = 0; i < 16; i++) begin
      {llrs[i], word[i]} = {llr[i], !Frozen[i] && info[next]};
      next += int'(!Frozen[i]);
    end
    for (int s = 1; s < 16; s *= 2) for (int i = 0; i < 16; i++) if ((i & s) == 0) word[i] ^= word[i+s];
    for (int i = 0; i < 16; i++) bits[i] = word[i];
  end
  always_ff @(posedge clk) {started, done} <= {rst_n && start, rst_n && start && (done || ends)};
  small_list #(.N(16), .L(1)) core (
    .start(start && !started), .llr(llrs), .frozen(Frozen), .done(ends), .info_count(), .crc_ok(), .*
  );
endmodule

// The LLRs are written first, and start comes after them. It is told K, and has its own codes.
module odd_sized (
  input  logic        clk, rst_n, start, llr_valid,
  input  logic [5:0]  llr, k,
  output logic        done,
  output logic [31:0] bits
);
  logic [31:0][5:0] llrs;
  always_ff @(posedge clk) if (llr_valid) llrs <= {llr, llrs[31:1]};
  small_list #(.L(1)) core (
    .llr(llrs), .frozen(k == 16 ? 32'h0117177f : 32'h00000117), .info(bits), .info_count(), .crc_ok(), .*
  );
endmodule

// AXI4-Stream in capitals, with a tkeep and with no tlast. The mask is a plain port.
module odd_axis (
  input  logic            ACLK, ARESETN, S_AXIS_TVALID, M_AXIS_TREADY,
  input  logic [3:0][7:0] S_AXIS_TDATA,
  input  logic [3:0]      S_AXIS_TKEEP,
  input  logic [31:0]     FROZEN,
  output logic            S_AXIS_TREADY, M_AXIS_TVALID, M_AXIS_TDATA
);
  logic [31:0][7:0] llrs;
  logic [31:0] info;
  logic [5:0] count, beats, sent;
  logic done, loaded;

  assign {S_AXIS_TREADY, M_AXIS_TDATA} = {beats < 8, info[sent[4:0]]};
  always_ff @(posedge ACLK) begin
    loaded <= S_AXIS_TVALID && beats == 7;
    if (S_AXIS_TVALID && S_AXIS_TREADY && &S_AXIS_TKEEP) begin
      {llrs, beats} <= {S_AXIS_TDATA, llrs[31:4], beats + 6'd1};
    end
    if (done) M_AXIS_TVALID <= 1;
    if (M_AXIS_TVALID && M_AXIS_TREADY) sent <= sent + 1;
    if (!ARESETN || (M_AXIS_TVALID && M_AXIS_TREADY && sent == count - 1)) begin
      {M_AXIS_TVALID, beats, sent, loaded} <= 0;
    end
  end
  small_list #(.L(1), .LlrW(8)) core (
    .clk(ACLK), .rst_n(ARESETN), .start(loaded), .llr(llrs), .frozen(FROZEN), .info_count(count),
    .crc_ok(), .*
  );
endmodule
