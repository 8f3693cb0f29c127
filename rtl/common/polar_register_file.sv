// SPDX-License-Identifier: MIT

// A memory of plain registers, for shapes that are too shallow or too wide for a RAM macro.
// One write port with an enable a bank, one read port. The read address is registered, so the data
// follows a cycle later and shows a write of the same cycle. The contents are not reset.
module polar_register_file #(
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
  logic [Depth-1:0] selected_q;  // The address that is read, one-hot.
  always_ff @(posedge clk_i) selected_q <= Depth'(1) << read_addr_i;

  for (genvar b = 0; b < Banks; b++) begin : g_bank
    logic [Width-1:0] words_q[Depth];
    always_ff @(posedge clk_i) if (write_i[b]) words_q[write_addr_i] <= write_data_i[b];

    if (Depth > 2) begin : g_one_hot
      polar_one_hot_mux #(.Inputs(Depth), .Width(Width)) u_read (
        .en_i    (1'b1),
        .select_i(selected_q),
        .data_i  (words_q),
        .data_o  (read_data_o[b])
      );
    end else begin : g_two_way
      logic unused_select;
      assign unused_select  = selected_q[Depth-1];
      assign read_data_o[b] = selected_q[0] ? words_q[0] : words_q[Depth-1];
    end
  end
endmodule
