// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// Sums the LLRs of one segment by their place in the circular buffer (clause 5.4.1.2). Place p lies
// in bank p % 8, so a cycle can add to, or read, one place of each bank.
// Latency: 1 cycle from read_i to sum_o, which has all that was added before read_i.
module nr_core_circular_buffer import nr_core_pkg::*; (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  input  logic                  clear_i,
  input  logic   [Lanes-1:0]    add_i,     // By lane. No two may be in one bank.
  input  place_t [Lanes-1:0]    place_i,
  input  logic [Lanes-1:0][7:0] llr_i,     // Two's complement, from -127 up.
  input  logic                  read_i,    // Eight places, from first_i up.
  input  place_t                first_i,
  output sum_t   [Lanes-1:0]    sum_o,     // By bank, and 0 for a place that no LLR has reached,
  output logic   [Lanes-1:0]    reached_o  // as this tells.
);
  localparam int unsigned Rows = NMax / Lanes;

  for (genvar b = 0; b < Lanes; b++) begin : g_bank
    logic [Lanes-1:0] chosen;
    logic adds, adds_q, again, again_q;
    logic [6:0] row, row_q;
    logic [7:0] llr, llr_q;
    logic [Rows-1:0] reached_q;
    sum_t stored, sum_d, sum_q;

    always_comb begin
      {row, llr} = '0;
      for (int i = 0; i < Lanes; i++) begin
        chosen[i] = add_i[i] && place_i[i][2:0] == 3'(b);
        {row, llr} |= {place_i[i][9:3], llr_i[i]} & {15{chosen[i]}};
      end
      if (read_i) row = 7'((first_i + place_t'(Lanes - 1 - b)) >> 3);
    end

    assign adds     = chosen != '0;
    assign again    = adds_q && row == row_q;  // The RAM is about to get the sum that is wanted.
    assign sum_o[b] = !reached_o[b] ? '0 : again_q ? sum_q : stored;
    assign sum_d    = sum_o[b] + sum_t'($signed(llr_q));

    always_ff @(posedge clk_i) begin
      adds_q <= rst_ni && adds;
      if (adds || read_i) {row_q, llr_q, again_q} <= {row, llr, again};
      if (adds || read_i) reached_o[b] <= reached_q[row];
      if (adds_q) sum_q <= sum_d;
      if (clear_i) reached_q <= '0;
      else if (adds) reached_q[row] <= 1'b1;
    end

    polar_ram #(.Depth(Rows), .Width($bits(sum_t))) u_sums (
      .clk_i,
      .rst_ni,
      .write_i     (adds_q),
      .write_addr_i(row_q),
      .write_data_i(sum_d),
      .read_i      ((adds || read_i) && !again),
      .read_addr_i (row),
      .read_data_o (stored)
    );

    `POLAR_ASSERT(caller_one_llr_a_bank, adds, $onehot(chosen) && !read_i && !clear_i)
    `POLAR_COVER(impl_adds_to_one_place_twice, adds && again)
  end
endmodule
