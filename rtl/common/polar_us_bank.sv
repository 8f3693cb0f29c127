// SPDX-License-Identifier: MIT

// One bank of polar_us_memory: a message in words of 32 bits. One even and one odd word are read
// and written together, since the bits of a node lie in two neighbours.
// Latency: 1 cycle from write_i; pair_o is combinational, and means nothing without write_i.
module polar_us_bank import polar_pkg::*; #(
  parameter  int unsigned Words = 32,
  localparam int unsigned RowW  = $clog2(Words / 2)
) (
  input  logic                 clk_i,
  input  logic [1:0][RowW-1:0] row_i,    // The even word is 2 * row_i[0], the odd 2 * row_i[1] + 1.
  output bits_t [1:0]          pair_o,
  input  logic [1:0]           write_i,
  input  bits_t [1:0]          pair_i,
  output bits_t [Words-1:0]    words_o
);
  always_comb begin
    pair_o = 'x;
    if (write_i != '0) begin
      pair_o = '0;
      for (int w = 0; w < Words; w++) if (row_i[w%2] == RowW'(w / 2)) pair_o[w%2] |= words_o[w];
    end
  end

  always_ff @(posedge clk_i) begin
    if (write_i != '0) begin
      for (int w = 0; w < Words; w++) begin
        if (write_i[w%2] && row_i[w%2] == RowW'(w / 2)) words_o[w] <= pair_i[w%2];
      end
    end
  end
endmodule
