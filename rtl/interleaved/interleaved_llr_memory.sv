// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// One bank of the pruned LLR memory, for both contexts. Stages 8 and 7 are three rows for each,
// and stages 4 and 1 one short row. Latency: 1 cycle from a write to row_o.
module interleaved_llr_memory import polar_pkg::*; #(`POLAR_WIDTHS) (
  input  logic       clk_i,
  input  logic       rst_ni,
  input  logic       next_owner_i,  // These three are about the next cycle's pass.
  input  logic [3:0] next_stage_i,
  input  logic       next_beat_i,
  input  logic       read_i,
  input  logic       owner_i,
  input  logic [3:0] stage_i,       // The pass reads this stage,
  input  logic [2:0] beat_i,
  input  logic       write_i,       // and writes the stored one below it.
  input  beat_t      llr_i,
  input  beat_t      high_i,        // From stage 8, the upper half of stage 7 comes beside it.
  output row_t       row_o
);
  function automatic logic [2:0] address(logic owner, logic stage_8, logic row);
    return stage_8 ? {1'b0, owner, row} : {2'b10, owner};
  endfunction

  logic [3:0] banks;
  logic [2:0] read_address;
  row_t upper;
  llr_t [3:0][3:0] stage_4_q[2];
  llr_t [1:0] stage_1_q[2];

  assign read_address = address(next_owner_i, next_stage_i == 8, next_beat_i);

  always_comb begin
    case (stage_i)
      10:      banks = 4'b0001 << beat_i[2:1];
      9:       banks = 4'b0001 << beat_i[1:0];
      8:       banks = 4'b0101 << beat_i[0];
      default: banks = '0;
    endcase
  end

  polar_register_file #(.Depth(6), .Banks(4), .Width($bits(beat_t))) u_upper_stages (
    .clk_i,
    .write_i     (write_i ? banks : '0),
    .write_addr_i(address(owner_i, stage_i == 10, beat_i[0])),
    .write_data_i({{2{stage_i == 8 ? high_i : llr_i}}, {2{llr_i}}}),
    .read_addr_i (read_address),
    .read_data_o (upper)
  );

  always_ff @(posedge clk_i) begin
    if (write_i && stage_i inside {[5 : 7]}) stage_4_q[owner_i] <= llr_i[15:0];
    if (write_i && stage_i == 4) stage_1_q[owner_i] <= llr_i[1:0];
  end

  // The SCU reads no further into a quarter than the stage is long.
  always_comb begin
    row_o = upper;
    if (stage_i == 4) for (int q = 0; q < 4; q++) row_o[q][3:0] = stage_4_q[owner_i][q];
    if (stage_i == 1) {row_o[2][0], row_o[0][0]} = stage_1_q[owner_i];
  end

  logic unused_in_synthesis;
  assign unused_in_synthesis = read_i;

  `POLAR_ASSERT(impl_reads_its_own_rows, read_i && stage_i inside {7, 8},
                $past(read_address) == address(owner_i, stage_i == 8, beat_i[0]))
endmodule
