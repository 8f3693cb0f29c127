// small_list with start and done pins, built for one code: 32 leaves, 10 payload bits and CRC6.
// It takes `LlrsABeat` LLRs in each cycle with llr_valid, and starts once it has them all.
module small_pins #(
  parameter int          L         = 2,
  parameter int          LlrsABeat = 32,
  parameter logic [31:0] Frozen    = 32'h0117177f
) (
  input  logic                      clk,
  input  logic                      rst,
  input  logic                      start,  // With the first LLRs.
  input  logic                      llr_valid,
  input  logic [LlrsABeat-1:0][5:0] llr,
  output logic                      done,
  output logic [9:0]                payload,
  output logic                      crc_ok
);
  localparam int N = 32, Beats = N / LlrsABeat;

  logic [Beats-1:0][LlrsABeat-1:0][5:0] llrs_q;
  logic [N-1:10] unused_info;
  logic [5:0] beat, beat_q, unused_count;
  logic loaded_q;

  assign beat = start ? '0 : beat_q;

  always_ff @(posedge clk) begin
    if (llr_valid) begin
      llrs_q[int'(beat)] <= llr;
      beat_q <= beat + 1'b1;
    end
    loaded_q <= !rst && llr_valid && int'(beat) == Beats - 1;
  end

  small_list #(.N(N), .L(L), .Crc6(1'b1)) u_core (
    .clk,
    .rst_n     (!rst),
    .start     (loaded_q),
    .llr       (llrs_q),
    .frozen    (Frozen),
    .done,
    .info      ({unused_info, payload}),
    .info_count(unused_count),
    .crc_ok
  );
endmodule
