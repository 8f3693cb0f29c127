// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// The wrapper of a RAM macro with one write port and one read port: replace its body with yours.
// Read latency: 1 cycle, and the data holds until the next read. No address is read in the cycle
// in which it is written, so the macro needs no rule for that. The contents are not reset.
module polar_ram #(
  parameter  int unsigned Depth = 32,
  parameter  int unsigned Width = 8,
  localparam int unsigned AddrW = $clog2(Depth)
) (
  input  logic             clk_i,
  input  logic             rst_ni,  // Only for the assertion.
  input  logic             write_i,
  input  logic [AddrW-1:0] write_addr_i,
  input  logic [Width-1:0] write_data_i,
  input  logic             read_i,
  input  logic [AddrW-1:0] read_addr_i,
  output logic [Width-1:0] read_data_o
);
  logic [Width-1:0] words_q[Depth];

  always_ff @(posedge clk_i) begin
    if (write_i) words_q[write_addr_i] <= write_data_i;
    if (read_i) read_data_o <= words_q[read_addr_i];
  end

  `POLAR_ASSERT(caller_reads_elsewhere, write_i, !read_i || read_addr_i != write_addr_i)
endmodule
