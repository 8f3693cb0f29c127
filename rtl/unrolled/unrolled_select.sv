// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// The final selection: the first path of the sorted list whose CRC holds, or the first of all. Its
// codeword is turned into leaves, of which the payload is picked. A refused frame gets its id, its
// status and zeros. Golden model: choose().
module unrolled_select import polar_pkg::*, unrolled_pkg::*; #(
  parameter int unsigned             Paths   = 2,
  parameter int unsigned             N       = 32,
  parameter int unsigned             Width   = 6,     // Of the syndrome,
  parameter int unsigned             CrcW    = 6,     // and of its part that is the CRC's.
  parameter bit                      Masked  = 1'b0,  // The RNTI is part of the check.
  parameter int unsigned             Payload = 1,
  parameter logic [Payload-1:0][9:0] Leaves  = 10'd25, // Where each payload bit lies.
  `POLAR_WIDTHS
) (
  input  tag_t                        tag_i,
  input  pm_t  [Paths-1:0]            pm_i,
  input  logic [Paths-1:0][Width-1:0] syndrome_i,
  input  logic [Paths-1:0][N-1:0]     sums_i,
  output result_t                     result_o,
  output logic [Payload-1:0]          payload_o
);
  function automatic logic [N-1:0] transform(logic [N-1:0] x);
    logic [N-1:0] lower = '1;
    for (int half = N / 2; half > 0; half /= 2) begin
      lower ^= lower << half;
      x ^= x >> half & lower;
    end
    return x;
  endfunction

  logic [Paths-1:0] passes;
  logic [index_bits(Paths)-1:0] winner;

  always_comb begin
    winner = '0;
    for (int p = Paths - 1; p >= 0; p--) begin
      passes[p] = (32'(syndrome_i[p]) & ~(~32'd0 << CrcW)) == 32'({16{Masked}} & tag_i.rnti);
      if (passes[p]) winner = $bits(winner)'(p);
    end
  end

  always_comb begin
    logic [N-1:0] leaves;
    leaves    = transform(sums_i[winner]);
    result_o  = '{frame: tag_i.frame, status: tag_i.status, default: '0};
    payload_o = '0;
    if (tag_i.status == StatusOk) begin
      result_o.length  = 11'(Payload);
      result_o.crc_ok  = passes != '0;
      result_o.path    = 8'(winner);
      result_o.passing = 8'($countones(passes));
      result_o.metric  = 12'(pm_i[winner]);
      for (int j = 0; j < Payload; j++) payload_o[j] = leaves[Leaves[j][$clog2(N)-1:0]];
    end
  end
endmodule
