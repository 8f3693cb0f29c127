`include "formal.svh"

// A path's syndrome is its parent's, plus one column for each of its partial sums that is set.
// The generator derives the columns from the code. Here, column i is D**(Width + i) modulo a CRC's
// polynomial.
module syndrome_proof import polar_pkg::*, crc_definitions_pkg::*; #(
  parameter  int Before = 4,
  parameter  int Paths  = 4,
  parameter  int Size   = 8,
  parameter  int Crc    = 1,
  localparam int Width  = degree(Polynomials[Crc])
) (
  input logic [Before-1:0][Width-1:0]             syndrome_i,
  input logic [Paths-1:0][index_bits(Before)-1:0] origin_i,
  input logic [Paths-1:0][Size-1:0]               sums_i
);
  `FORMAL_NO_RESET

  function automatic logic [Width-1:0] column(int i);
    logic [23:0] power = 24'd1;
    for (int n = 0; n < Width + i; n++) power = times_d(power, Polynomials[Crc]);
    return Width'(power);
  endfunction

  function automatic logic [Width-1:0][Size-1:0] list_rows();
    logic [Width-1:0][Size-1:0] rows;
    for (int i = 0; i < Size; i++) begin
      for (int b = 0; b < Width; b++) rows[b][i] = 1'(column(i) >> b);
    end
    return rows;
  endfunction

  logic [Paths-1:0][Width-1:0] syndrome;

  unrolled_crc #(
    .Before(Before), .Paths(Paths), .Size(Size), .Width(Width), .Taps(list_rows())
  ) dut (
    .syndrome_i, .origin_i, .sums_i, .syndrome_o(syndrome)
  );

  for (genvar p = 0; p < Paths; p++) begin : g_path
    logic [Size:0][Width-1:0] partial;  // After each partial sum.

    // A single path is the parent of all, whatever their origins say.
    assign partial[0] = syndrome_i[Before == 1 ? 0 : origin_i[p]];

    for (genvar i = 0; i < Size; i++) begin : g_sum
      localparam logic [Width-1:0] Column = column(i);
      assign partial[i+1] = sums_i[p][i] ? partial[i] ^ Column : partial[i];
    end

    `CLAIM(adds_its_columns, 1, syndrome[p] == partial[Size])
  end
  `COVER(syndrome_i[Before-1] != '0 && origin_i[0] == '1 && syndrome[0] == '0)
endmodule
