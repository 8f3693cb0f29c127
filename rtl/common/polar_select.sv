// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// Forms a frame's result from the path that wins. A refused frame gets its id and status, and
// zeros. Combinational, but that with ChecksAhead the downlink's CRC is that of the last check_i.
// A path may pass with any of the RNTIs. The result's attempt is the first that fits the winner.
// Golden model: choose().
module polar_select import polar_pkg::*; #(
  parameter int unsigned L           = 8,
  parameter int unsigned NMax        = 1024,
  parameter bit          ChecksAhead = 1'b0,
  `POLAR_WIDTHS,
  parameter int unsigned Rntis       = 1  // Up to 4: the header's, then those of other_rntis_i.
) (
  input  logic                               clk_i,
  input  logic                               check_i,
  input  logic                               en_i,      // While low, the outputs mean nothing.
  input  header_t                            header_i,
  input  status_e                            status_i,
  input  path_t [L-1:0]                      path_i,
  input  logic  [L-1:0][InterleavedBits-1:0] head_i,    // The first decoded bits of each slot.
  input  logic  [L-1:0]                      clean_i,   // The verdict of polar_crc.
  output logic  [index_bits(L)-1:0]          winner_o,
  input  logic  [NMax-1:0]                   bits_i,    // All bits of that slot.
  output result_t                            result_o,
  output logic  [NMax-1:0]                   payload_o,
  input  logic  [2:0][15:0]                  other_rntis_i = '0
);
  logic [7:0] dropped;
  logic [L-1:0][InterleavedBits-1:0] message;
  logic [L-1:0][Rntis-1:0] downlink_checks, downlink_holds;
  logic [L-1:0] passes;

  assign dropped = 8'(InterleavedBits) - header_i.k[7:0];

  polar_downlink_crc #(.L(L), .Rntis(Rntis)) u_downlink_crc (
    .en_i     (header_i.interleaved && (check_i || en_i)),
    .k_i      (header_i.k[7:0]),
    .masked_i (header_i.masked),
    .rnti_i   ((16 * Rntis)'({other_rntis_i, header_i.rnti})),
    .bits_i   (head_i),
    .message_o(message),
    .holds_o  (downlink_checks)
  );

  for (genvar l = 0; l < L; l++) begin : g_slot
    assign passes[l] = !path_i[l].dead
        && (header_i.interleaved ? |downlink_holds[l] : clean_i[l] || header_i.crc == CrcNone);
  end

  if (ChecksAhead) begin : g_ahead
    always_ff @(posedge clk_i) if (check_i) downlink_holds <= downlink_checks;
  end else begin : g_at_once
    logic unused_clock;
    assign unused_clock   = clk_i;
    assign downlink_holds = downlink_checks;
  end

  if (L > 1) begin : g_list
    polar_best_path #(.L(L), `POLAR_SAME_WIDTHS) u_best (
      .en_i,
      .path_i,
      .passes_i(passes),
      .slot_o  (winner_o)
    );
  end else begin : g_single
    assign winner_o = 1'b0;
  end

  always_comb begin
    {result_o, payload_o} = 'x;
    if (en_i) begin
      result_o  = '{frame: header_i.frame, status: status_i, default: '0};
      payload_o = '0;
      if (status_i == StatusOk) begin
        result_o.length  = header_i.k - crc_length(header_i.crc);
        result_o.crc_ok  = passes != '0;
        result_o.path    = 8'(winner_o);
        result_o.passing = 8'($countones(passes));
        result_o.metric  = 12'(path_i[winner_o].pm);
        payload_o        = header_i.interleaved ? NMax'(message[winner_o]) >> dropped : bits_i;
        for (int r = Rntis - 1; r >= 0; r--) begin
          if (header_i.masked && downlink_holds[winner_o][r]) result_o.attempt = 3'(r);
        end
      end
    end
  end

  logic unused_bits;
  assign unused_bits = ^{header_i.log_n, other_rntis_i};
endmodule
