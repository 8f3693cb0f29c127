// One path's flexible multi-stage SC unit (section IV-B): 64 processing elements feed 32, and
// either rank can be the output. Combinational.
module srlist_scu import polar_pkg::*, srlist_pkg::*; #(
  parameter int unsigned NMax = 1024
) (
  input  logic            en_i,      // While low, the output is 0.
  input  pass_t           pass_i,
  input  row_t            row_i,
  input  logic [NMax-1:0] stored_i,  // The path's partial sums, as polar_psu keeps them.
  output beat_t           llr_o      // 0 beyond the end of the stage.
);
  localparam int unsigned OffsetW = $clog2(NMax);

  typedef logic [OffsetW-1:0] offset_t;

  // The sums for this beat, from `offset` on. They never straddle two words.
  function automatic bits_t sums_at(offset_t offset);
    logic [OffsetW-6:0] word = offset[OffsetW-1:5] | (OffsetW - 5)'(pass_i.beat);
    return stored_i[{word, 5'd0}+:BeatLlrs] >> offset[4:0];
  endfunction

  function automatic llr_t element(llr_t a, llr_t b, logic right, logic left_sum);
    return right ? llr_g(a, b, left_sum) : llr_f(a, b);
  endfunction

  offset_t half, quarter;
  assign half    = offset_t'(1) << (pass_i.stage - 4'd1);
  assign quarter = half >> 1;

  function automatic beat_t descend();
    bits_t low_sums = sums_at(half), high_sums = sums_at(half | quarter);
    bits_t second_sums = sums_at(quarter);
    beat_t llr = '0, high_half = '0;
    for (int j = 0; j < BeatLlrs; j++) begin
      if (j == 0 || offset_t'(j) < quarter) begin
        llr_t low = element(row_i[0][j], row_i[2][j], pass_i.right[1], low_sums[j]);
        llr_t high = element(row_i[1][j], row_i[3][j], pass_i.right[1], high_sums[j]);
        if (pass_i.single) {high_half[j], llr[j]} = {high, low};
        else llr[j] = element(low, high, pass_i.right[0], second_sums[j]);
      end
    end
    case (pass_i.stage)
      2:       high_half <<= LlrW;
      3:       high_half <<= LlrW * 2;
      4:       high_half <<= LlrW * 4;
      5:       high_half <<= LlrW * 8;
      6:       high_half <<= LlrW * 16;
      default: high_half = '0;  // A single leaf, or too large a stage to end at a node.
    endcase
    return llr | high_half;
  endfunction

  always_comb begin
    llr_o = '0;
    if (en_i) llr_o = descend();
  end
endmodule
