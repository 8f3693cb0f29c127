// SPDX-License-Identifier: MIT

// The two beta memories, of left and of right children, and the cascade of merged combines. Stage s
// is bits 2**s to 2**(s+1) - 1 of each, so all stages of up to Pe bits share one word of 2 Pe
// (section III). A cycle reads Pe sums of both children and writes 2 Pe of their parent.
module fastssc_sum_memory import polar_pkg::*, fastssc_pkg::*; #(
  parameter int unsigned Pe = 64
) (
  input  logic               clk_i,
`ifdef POLAR_TRACE
  output logic [1:0][NMax-1:0] stored_o,
`endif
  input  stage_t             stage_i,   // Of the parent.
  input  row_index_t         row_i,
  input  logic [1:0]         rise_i,    // Above 1, the right child is itself combined on the way.
  input  logic               zero_i,    // Left children count as 0.
  output logic [Pe-1:0]      left_o,
  output logic [Pe-1:0]      right_o,
  input  logic               write_i,
  input  logic               toggle_i,  // The write flips bits, and does not set them.
  input  logic               side_i,    // The node that is written is a right child,
  input  stage_t             write_stage_i,
  input  row_index_t         write_row_i,
  input  logic [1:0][Pe-1:0] sums_i     // and these belong to its two halves.
);
  for (genvar s = 2; s <= LastStage; s++) begin : g_stage
    localparam int unsigned Size = 2 ** s;
    localparam int unsigned Read = Size < Pe ? Size : Pe, Written = Size / 2 < Pe ? Size / 2 : Pe;

    logic [1:0][Size-1:0] sums_q;
    logic [Size/Read-1:0][Read-1:0] left, right;
    logic [index_bits(Size/Read)-1:0] row;
    logic [1:0][Read-1:0] own, read;  // `read` is of the stage asked for, if it is this or lower.

    for (genvar r = 0; r < Size / 2 / Written; r++) begin : g_row
      for (genvar part = 0; part < 4; part++) begin : g_part
        localparam int unsigned Side = part / 2, First = part % 2 * Size / 2 + r * Written;
        always_ff @(posedge clk_i) begin
          if (write_i && write_stage_i == s && write_row_i == r && side_i == 1'(Side)) begin
            sums_q[Side][First+:Written] <= sums_q[Side][First+:Written] & {Written{toggle_i}}
                ^ sums_i[part%2][Written-1:0];
          end
        end
      end
    end

    assign left = zero_i ? '0 : sums_q[0];
    if (s > 2 && Size <= Pe) begin : g_cascade
      logic [Size/2-1:0] below;
      assign below = g_stage[s-1].right;
      assign right = 5'(stage_i) < 5'(s) + 5'(rise_i) ? {below, below ^ g_stage[s-1].left}
                                                      : sums_q[1];
    end else begin : g_stored
      assign right = sums_q[1];
    end

    assign row = $bits(row)'(32'(row_i) % (Size / Read));
    assign own = {right[row], left[row]};
    if (s == 2) begin : g_lowest
      assign read = own;
    end else begin : g_above
      assign read = stage_i == s + 1 ? own
          : {Read'(g_stage[s-1].read[1]), Read'(g_stage[s-1].read[0])};
    end

`ifdef POLAR_TRACE
    assign {stored_o[1][Size+:Size], stored_o[0][Size+:Size]} = sums_q;
`endif
  end

  assign {right_o, left_o} = g_stage[LastStage].read;

`ifdef POLAR_TRACE
  assign {stored_o[1][3:0], stored_o[0][3:0]} = '0;
`endif
endmodule
