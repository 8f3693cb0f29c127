// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// Wagner decoding of a right child of any size (equations 7 to 10), one row of Pe LLRs a cycle. The
// hard decisions are stored as they come, and this finds the one to flip.
// Latency from the last row: 0 cycles for up to 8 LLRs, 1 for one row of up to 64, and else 2.
module fastssc_spc import polar_pkg::*, fastssc_pkg::*; #(
  parameter int unsigned Pe = 64,
  `POLAR_WIDTHS
) (
  input  logic          clk_i,
  input  logic          en_i,     // In each of the operation's cycles.
  input  logic          feeds_i,  // llr_i is a row,
  input  row_index_t    row_i,    // and this is its number.
  input  stage_t        stage_i,  // Of the parent.
  input  llr_t [Pe-1:0] llr_i,
  input  logic [Pe-1:0] hard_i,
  output logic          odd_o,    // These two hold in the operation's last cycle.
  output logic [8:0]    weakest_o
);
  localparam int unsigned Eights = Pe / 8, Fan = Eights < 8 ? Eights : 8, Last = Eights / Fan;

  typedef struct packed {
    mag_t       mag;
    logic [8:0] index;
  } key_t;

  key_t [Pe-1:0] key;
  key_t [Eights-1:0] of_8, of_8_q;
  key_t [Last-1:0] of_64, of_64_q;
  key_t of_row, best, best_q;
  logic [1:0] first_row_q;  // Row 0 is in of_8_q, and in of_64_q.
  logic odd_q;

  // What lies beyond the child is the largest, and so loses every tie.
  always_comb begin
    key = 'x;
    if (en_i && feeds_i) begin
      for (int j = 0; j < Pe; j++) begin
        key[j] = {llr_i[j].mag | -mag_t'(2 * j >= 1 << stage_i), 9'(32'(row_i) * Pe + j)};
      end
    end
  end

  fastssc_least #(.Count(Pe), .Fan(8), .IndexW(9), .ValueW($bits(mag_t))) u_of_8 (
    .en_i (en_i && feeds_i),
    .key_i(key),
    .key_o(of_8)
  );

  fastssc_least #(.Count(Eights), .Fan(Fan), .IndexW(9), .ValueW($bits(mag_t))) u_of_64 (
    .en_i,
    .key_i(of_8_q),
    .key_o(of_64)
  );

  if (Last > 1) begin : g_wide
    fastssc_least #(.Count(Last), .Fan(Last), .IndexW(9), .ValueW($bits(mag_t))) u_of_row (
      .en_i,
      .key_i(of_64_q),
      .key_o(of_row)
    );
  end else begin : g_narrow
    assign of_row = of_64_q;
  end

  assign best  = first_row_q[1] || of_row.mag < best_q.mag ? of_row : best_q;
  assign odd_o = feeds_i ? (row_i != '0 && odd_q) ^ (^hard_i) : odd_q;

  always_comb begin
    if (stage_i <= 4) weakest_o = of_8[0].index;
    else if (32'd1 << stage_i <= 16 * Fan) weakest_o = of_64[0].index;
    else weakest_o = best.index;
  end

  always_ff @(posedge clk_i) begin
    if (en_i) begin
      {of_8_q, of_64_q, best_q, odd_q} <= {of_8, of_64, best, odd_o};
      first_row_q <= {first_row_q[0], feeds_i && row_i == '0};
    end
  end
endmodule
