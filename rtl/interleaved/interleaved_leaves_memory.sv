// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// The leaves of every held frame, in one RAM for both contexts. Each keeps its present block.
//
// A context's first block is read at once. A later one may wait a cycle for the other context,
// since no node takes less than three. Latency: 1 cycle from first_i to block_o, and 3 from
// next_i.
module interleaved_leaves_memory import polar_pkg::*, interleaved_pkg::*; (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            write_i,
  input  logic [6:0]      write_address_i,
  input  block_t          block_i,
  input  logic [1:0]      first_i,
  input  logic [1:0]      next_i,          // The address may change with this cycle's end.
  input  logic [1:0][6:0] read_address_i,
  output block_t [1:0]    block_o
);
  logic [1:0] stale_q, reads, read_q;
  block_t read;
  block_t [1:0] kept_q;

  assign reads = first_i != '0 ? first_i : {stale_q[1] && !stale_q[0], stale_q[0]};

  polar_ram #(.Depth(Buffers * 32), .Width($bits(block_t))) u_ram (
    .clk_i,
    .rst_ni,
    .write_i,
    .write_addr_i(write_address_i),
    .write_data_i(block_i),
    .read_i      (reads != '0),
    .read_addr_i (read_address_i[reads[1]]),
    .read_data_o (read)
  );

  always_ff @(posedge clk_i) begin
    stale_q <= rst_ni ? next_i | stale_q & ~reads : '0;
    read_q  <= reads;
  end

  for (genvar c = 0; c < 2; c++) begin : g_context
    assign block_o[c] = read_q[c] ? read : kept_q[c];
    always_ff @(posedge clk_i) if (read_q[c]) kept_q[c] <= read;
  end

  `POLAR_ASSERT(impl_reads_in_time, next_i != '0, (next_i & stale_q) == '0)
  `POLAR_COVER(impl_both_want_a_block, stale_q == '1 || (stale_q & ~first_i) != '0 && first_i != '0)
endmodule
