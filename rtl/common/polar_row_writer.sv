// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// Places one beat of a stage's LLRs in the four banks of a row memory. Combinational.
//
// Bank q holds the q-th quarter of the stage, 32 LLRs a row, so one read returns all four operands
// of two tree stages. A stage of two LLRs lies in banks 0 and 2. What lies beyond the end of a
// short quarter has no meaning.
module polar_row_writer import polar_pkg::*; #(`POLAR_WIDTHS) (
  input  logic       valid_i,
  input  logic [3:0] stage_i,  // The stage has 2**stage_i LLRs.
  input  logic [4:0] beat_i,   // llr_i starts at LLR 32 * beat_i.
  input  beat_t      llr_i,
  output logic [3:0] write_o,
  output logic [2:0] row_o,
  output row_t       data_o
);
  logic [3:0] log_rows;
  assign log_rows = stage_i > 7 ? stage_i - 4'd7 : '0;
  assign row_o    = beat_i[2:0] & ~(3'b111 << log_rows);

  for (genvar q = 0; q < 4; q++) begin : g_bank
    logic [4:0] first_beat;
    assign first_beat = 5'((12'(q) << stage_i) >> 7);
    assign write_o[q] = valid_i && beat_i >> log_rows == first_beat >> log_rows;

    always_comb begin
      data_o[q] = llr_i;
      case (stage_i)
        1:       data_o[q][0] = llr_i[q/2];
        2:       data_o[q][0] = llr_i[q];
        3:       data_o[q][1:0] = llr_i[q*2+:2];
        4:       data_o[q][3:0] = llr_i[q*4+:4];
        5:       data_o[q][7:0] = llr_i[q*8+:8];
        6:       data_o[q][15:0] = llr_i[q%2*16+:16];
        default: ;
      endcase
    end
  end
endmodule
