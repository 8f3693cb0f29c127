// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// The alpha memory (section III, fig. 7), in words of 2 Pe LLRs. All stages of up to Pe LLRs share
// one word, where stage s is LLRs 2**s to 2**(s+1) - 1. It is a register, since a merged operation
// writes two stages of it at once. A word of a higher stage holds Pe LLRs of each of its halves.
module fastssc_llr_memory import polar_pkg::*, fastssc_pkg::*; #(
  parameter int unsigned Pe = 64,
  `POLAR_WIDTHS
) (
  input  logic               clk_i,
  input  stage_t             next_stage_i,  // What the next cycle reads.
  input  row_index_t         next_row_i,
  input  stage_t             stage_i,       // What this cycle reads. It writes the children.
  input  row_index_t         row_i,
  output llr_t [1:0][Pe-1:0] llr_o,         // The two halves. Beyond a low stage's they are 0.
  output llr_t [31:4]        small_o,       // Stages 2 to 4, with no multiplexer on the way.
  input  logic               write_first_i,
  input  llr_t [Pe-1:0]      first_i,
  input  logic               write_second_i,
  input  llr_t [Pe/2-1:0]    second_i
);
  localparam int unsigned Low = $clog2(Pe), Words = NMax / (2 * Pe) - 1;
  localparam int unsigned AddrW = index_bits(Words);

  // The words of one stage, and 0 for a stage that is in the shared word.
  function automatic row_index_t words(stage_t stage);
    return row_index_t'((16'd1 << stage & 16'(NMax - 1)) >> Low + 1);
  endfunction

  function automatic logic [AddrW-1:0] address(stage_t stage, row_index_t row);
    return words(stage) == '0 ? '0 : AddrW'(words(stage) - 5'd1 + (row & words(stage) - 5'd1));
  endfunction

  stage_t child;
  logic high_child, second_half;
  llr_t [1:0][Pe-1:0] high;

  assign child       = stage_i - 4'd1;
  assign high_child  = write_first_i && child > stage_t'(Low);
  assign second_half = (row_i & words(child)) != '0;

  polar_register_file #(.Depth(Words), .Banks(2), .Width(Pe * LlrBits)) u_high_stages (
    .clk_i,
    .write_i     ({high_child && second_half, high_child && !second_half}),
    .write_addr_i(address(child, row_i)),
    .write_data_i({2{first_i}}),
    .read_addr_i (address(next_stage_i, next_row_i)),
    .read_data_o (high)
  );

  llr_t [2*Pe-1:4] low_q;

  for (genvar s = 2; s <= Low; s++) begin : g_low
    llr_t [1:0][Pe-1:0] read;  // The halves of the stage asked for, if it is this or a lower one.

    if (s < Low) begin : g_twice
      always_ff @(posedge clk_i) begin
        if (write_first_i && child == s) low_q[2**s+:2**s] <= first_i[2**s-1:0];
        if (write_second_i && child == s + 1) low_q[2**s+:2**s] <= second_i[2**s-1:0];
      end
    end else begin : g_once
      always_ff @(posedge clk_i) if (write_first_i && child == s) low_q[Pe+:Pe] <= first_i;
    end

    llr_t [1:0][Pe-1:0] own;
    assign own[0] = (Pe * LlrBits)'(low_q[2**s+:2**s/2]);
    assign own[1] = (Pe * LlrBits)'(low_q[3*2**s/2+:2**s/2]);

    if (s == 2) begin : g_lowest
      assign read = own;
    end else begin : g_above
      assign read = stage_i == s ? own : g_low[s-1].read;
    end
  end

  assign small_o = low_q[31:4];
  assign llr_o   = stage_i > stage_t'(Low) ? high : g_low[Low].read;
endmodule
