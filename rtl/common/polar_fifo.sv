// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// A FIFO whose oldest entry is on head_o. Latency: 1 cycle from push_i to head_o, or 2 in a RAM.
module polar_fifo #(
  parameter type         entry_t = logic,
  parameter int unsigned Depth   = 128,    // A power of two.
  parameter bit          InRam   = 1'b0    // Else the entries are in registers.
) (
  input  logic   clk_i,
  input  logic   rst_ni,
  input  logic   clear_i,  // Drops every entry.
  input  logic   push_i,
  input  entry_t entry_i,
  output logic   full_o,
  output logic   nearly_full_o,  // One place is left.
  input  logic   pop_i,
  output entry_t head_o
);
  localparam int unsigned AddrW = $clog2(Depth);

  // The extra top bit tells a full FIFO from an empty one.
  logic [AddrW:0] write_q, read_q, read_d;

  assign read_d        = clear_i ? write_q : read_q + (AddrW + 1)'(pop_i);
  assign full_o        = (write_q ^ read_q) == (AddrW + 1)'(Depth);
  assign nearly_full_o = write_q - read_q == (AddrW + 1)'(Depth - 1);

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      write_q <= '0;
      read_q  <= '0;
    end else begin
      write_q <= write_q + (AddrW + 1)'(push_i);
      read_q  <= read_d;
    end
  end

  if (InRam) begin : g_ram
    logic stored, shown_q;  // The next cycle's oldest entry is in the RAM; this one's is on head_o.

    assign stored = read_d != write_q;
    always_ff @(posedge clk_i) shown_q <= rst_ni && stored;

    polar_ram #(.Depth(Depth), .Width($bits(entry_t))) u_ram (
      .clk_i,
      .rst_ni,
      .write_i     (push_i),
      .write_addr_i(write_q[AddrW-1:0]),
      .write_data_i(entry_i),
      .read_i      (stored && (pop_i || !shown_q)),
      .read_addr_i (read_d[AddrW-1:0]),
      .read_data_o (head_o)
    );

    `POLAR_ASSERT(caller_waits_for_the_ram, pop_i, shown_q)
  end else begin : g_registers
    polar_register_file #(.Depth(Depth), .Width($bits(entry_t))) u_words (
      .clk_i,
      .write_i     (push_i),
      .write_addr_i(write_q[AddrW-1:0]),
      .write_data_i(entry_i),
      .read_addr_i (read_d[AddrW-1:0]),
      .read_data_o (head_o)
    );
  end

  `POLAR_ASSERT(caller_no_overflow, push_i, !full_o && !clear_i)
  `POLAR_ASSERT(caller_no_underflow, pop_i, write_q != read_q)
  `POLAR_COVER(impl_full, full_o)
endmodule
