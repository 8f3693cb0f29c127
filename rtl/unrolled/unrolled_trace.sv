// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// One lane of the trace port (docs/ports.md): the record of one node. Its inputs come from the
// kernels' own wires, each `Ages[i]` cycles before the record is due, in the order of the ports.
module unrolled_trace import polar_pkg::*; #(
  parameter  int unsigned     L        = 2,  // These three fix the record's layout.
  parameter  int unsigned     N        = 32,
  parameter  int unsigned     Largest  = 8,
  parameter  int unsigned     Position = 0,
  parameter  int unsigned     Size     = 4,
  parameter  int unsigned     Kind     = 0,
  parameter  int unsigned     Before   = 2,  // Paths that entered the node,
  parameter  int unsigned     Paths    = 2,  // and that left it.
  parameter  int unsigned     Span     = 4,  // Leaves of the subtree that it completes.
  parameter  int unsigned     Width    = 6,
  parameter  logic [6:0][7:0] Ages     = '0,
  parameter  int unsigned     Oldest   = 0,
  localparam int unsigned     RecordW  = 56 + L * (80 + 9 * Largest + N),
  `POLAR_WIDTHS
) (
  input  logic                                     clk_i,
  input  logic                                     live_i,
  input  logic [15:0]                              frame_i,
  input  llr_t [Before-1:0][Size-1:0]              llr_i,
  input  pm_t  [Before-1:0]                        entry_pm_i,
  input  pm_t  [Paths-1:0]                         pm_i,
  input  logic [Paths-1:0][index_bits(Before)-1:0] origin_i,
  input  logic [Paths-1:0][Size-1:0]               sums_i,
  input  logic [Paths-1:0][Width-1:0]              syndrome_i,
  input  logic [Paths-1:0][Span-1:0]               combined_i,
  output logic                                     valid_o,
  output logic [RecordW-1:0]                       record_o
);
  typedef struct packed {
    logic [L-1:0][N-1:0]            combined_partial_sums;
    logic [L-1:0][31:0]             syndrome;
    logic [L-1:0][Largest-1:0]      partial_sums;
    logic [L-1:0][7:0]              parent;
    logic [L-1:0][15:0]             path_metric;
    logic [L-1:0][7:0]              alive;
    logic [L-1:0][15:0]             entry_metric;
    logic [L-1:0][Largest-1:0][7:0] llr;
    logic [7:0]                     kind;
    logic [15:0]                    size;
    logic [15:0]                    position;
    logic [15:0]                    frame;
  } record_t;

  // Entry a is the record that is due in a cycles. Each field joins it on its way down.
  record_t line[Oldest+1], line_q[Oldest+1];

  always_comb begin
    line = line_q;
    line[Oldest] = 0;
    for (int p = 0; p < Before; p++) begin
      for (int j = 0; j < Size; j++) begin  // Two's complement. A negative zero would read -128.
        line[int'(Ages[0])].llr[p][j] = llr_i[p][j].neg ? 8'h80 | -8'(llr_i[p][j].mag)
                                                        : 8'(llr_i[p][j].mag);
      end
      line[int'(Ages[1])].entry_metric[p] = 16'(entry_pm_i[p]);
    end
    for (int p = 0; p < Paths; p++) begin
      line[int'(Ages[2])].path_metric[p]           = 16'(pm_i[p]);
      line[int'(Ages[3])].parent[p]                = 8'(origin_i[p]);
      line[int'(Ages[4])].partial_sums[p]          = Largest'(sums_i[p]);
      line[int'(Ages[5])].syndrome[p]              = 32'(syndrome_i[p]);
      line[int'(Ages[6])].combined_partial_sums[p] = N'(combined_i[p]);
      line[0].alive[p]                             = 8'd1;
    end
    {line[0].kind, line[0].size, line[0].position} = {8'(Kind), 16'(Size), 16'(Position)};
    line[0].frame = frame_i;
  end

  always_ff @(posedge clk_i) for (int a = 0; a < int'(Oldest); a++) line_q[a] <= line[a+1];

  assign valid_o  = live_i;
  assign record_o = line[0];
endmodule
