// SPDX-License-Identifier: MIT

// The one memory wrapper: replace its body with a RAM macro.
// One write port with an enable a bank, one read port. Read latency: 1 cycle. A read returns what
// is written to its address in the same cycle (write-first). The contents are not reset.
module polar_ram #(
  parameter  int unsigned Depth = 8,
  parameter  int unsigned Banks = 1,
  parameter  int unsigned Width = 8,
  localparam int unsigned AddrW = Depth > 1 ? $clog2(Depth) : 1
) (
  input  logic                        clk_i,
  input  logic [Banks-1:0]            write_i,
  input  logic [AddrW-1:0]            write_addr_i,
  input  logic [Banks-1:0][Width-1:0] write_data_i,
  input  logic [AddrW-1:0]            read_addr_i,
  output logic [Banks-1:0][Width-1:0] read_data_o
);
  logic [AddrW-1:0] read_addr_q;
  always_ff @(posedge clk_i) read_addr_q <= read_addr_i;

  for (genvar b = 0; b < Banks; b++) begin : g_bank
    logic [Width-1:0] words_q[Depth];
    always_ff @(posedge clk_i) if (write_i[b]) words_q[write_addr_i] <= write_data_i[b];
    assign read_data_o[b] = words_q[read_addr_q];
  end
endmodule
