// One path's flexible multi-stage SC unit (section IV-B): 64 processing elements feed 32, and
// either rank can be the output. Combinational.
module srlist_scu import polar_pkg::*, srlist_pkg::*; #(
  parameter int unsigned NMax = 1024
) (
  input  logic            en_i,      // While low, the output is 0.
  input  pass_t           pass_i,
  input  row_t            row_i,
  input  logic [NMax-1:0] stored_i,  // The path's partial sums, as polar_psu keeps them.
  output beat_t           llr_o,     // 0 beyond the end of the stage.
  output beat_t           high_o     // With pass_i.single: the same beat of the upper half.
);
  localparam int unsigned OffsetW = $clog2(NMax);

  typedef logic [OffsetW-1:0] offset_t;

  // The sums for this beat, from `offset` on. They never straddle two words.
  function automatic bits_t sums_at(offset_t offset);
    logic [OffsetW-6:0] word = offset[OffsetW-1:5] | (OffsetW - 5)'(pass_i.beat);
    return stored_i[{word, 5'd0}+:BeatLlrs] >> offset[4:0];
  endfunction

  offset_t half, quarter;
  assign half    = offset_t'(1) << (pass_i.stage - 4'd1);
  assign quarter = half >> 1;

  function automatic beat_t [1:0] descend();
    bits_t low_sums = sums_at(half), high_sums = sums_at(half | quarter);
    bits_t second_sums = sums_at(quarter);
    beat_t llr = '0, high_half = '0, placed = '0;
    for (int j = 0; j < BeatLlrs; j++) begin
      if (j == 0 || offset_t'(j) < quarter) begin
        llr_t low = llr_child(row_i[0][j], row_i[2][j], pass_i.right[1], low_sums[j]);
        llr_t high = llr_child(row_i[1][j], row_i[3][j], pass_i.right[1], high_sums[j]);
        if (pass_i.single) {high_half[j], llr[j]} = {high, low};
        else llr[j] = llr_child(low, high, pass_i.right[0], second_sums[j]);
      end
    end
    case (pass_i.stage)
      2:       placed = high_half << LlrW;
      3:       placed = high_half << LlrW * 2;
      4:       placed = high_half << LlrW * 4;
      5:       placed = high_half << LlrW * 8;
      6:       placed = high_half << LlrW * 16;
      default: ;  // A single leaf, or too large a stage to end at a node.
    endcase
    return {high_half, llr | placed};
  endfunction

  always_comb begin
    {high_o, llr_o} = '0;
    if (en_i) {high_o, llr_o} = descend();
  end
endmodule
