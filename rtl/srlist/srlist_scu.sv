// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// One path's flexible multi-stage SC unit (section IV-B): 64 processing elements feed 32, and
// either rank can be the output. Combinational.
module srlist_scu import polar_pkg::*, srlist_pkg::*; #(
  parameter int unsigned NMax     = 1024,
  parameter int unsigned Contexts = 1,
  `POLAR_WIDTHS,
  parameter int unsigned HighLlrs = BeatLlrs / 2  // Enough if each single pass ends at a node.
) (
  input  logic                          en_i,       // While low, the outputs mean nothing.
  input  pass_t                         pass_i,
  input  row_t                          row_i,
  input  logic                          context_i,  // Whose pass it is.
  input  logic [Contexts-1:0][NMax-1:0] stored_i,   // The path's partial sums, from polar_psu.
  output beat_t                         llr_o,      // 0 beyond the end of the stage.
  output llr_t [HighLlrs-1:0]           high_o      // With pass_i.single: the upper half's beat.
);
  `include "polar_arithmetic.svh"

  localparam int unsigned OffsetW = $clog2(NMax);

  typedef logic [OffsetW-1:0] offset_t;

  offset_t quarter;
  assign quarter = offset_t'(1) << (pass_i.stage - 4'd1) >> 1;

  // This beat's sums, starting `quarters` quarters into the stage. They never straddle two words.
  function automatic bits_t sums_at(int unsigned quarters);
    bits_t sums = '0;
    for (int s = 1; s <= OffsetW; s++) begin
      if (pass_i.stage == 4'(s)) begin
        int unsigned length = ((1 << s) + 3) / 4;
        for (int beat = 0; beat * BeatLlrs < length; beat++) begin
          int unsigned from = (quarters << s) / 4 + beat * BeatLlrs;
          for (int c = 0; c < Contexts; c++) begin
            if (pass_i.beat == 3'(beat) && (Contexts == 1 || context_i == 1'(c))) begin
              sums |= stored_i[c][from/32*32+:32] >> from % 32 & ~(~bits_t'(0) << length);
            end
          end
        end
      end
    end
    return sums;
  endfunction

  function automatic beat_t [1:0] descend();
    bits_t low_sums = sums_at(2), high_sums = sums_at(3), second_sums = sums_at(1);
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
      2:       placed = high_half << LlrBits;
      3:       placed = high_half << LlrBits * 2;
      4:       placed = high_half << LlrBits * 4;
      5:       placed = high_half << LlrBits * 8;
      6:       placed = high_half << LlrBits * 16;
      default: ;  // A single leaf, or too large a stage to end at a node.
    endcase
    return {high_half, llr | placed};
  endfunction

  always_comb begin
    {high_o, llr_o} = 'x;
    if (en_i) {high_o, llr_o} = $bits({high_o, llr_o})'(descend());
  end
endmodule
