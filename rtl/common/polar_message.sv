// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// From the partial sums of each node to a frame's result: the decoded bits, parity-check registers
// and CRC of every slot, and the choice of the winner. Up to two contexts share the logic.
// Latency: 1 cycle from commit_i; the result is combinational, and valid only with select_i. With
// ChecksAhead, a frame with the input interleaver needs check_i in an earlier cycle, for its CRC.
module polar_message import polar_pkg::*; #(
  parameter int unsigned L           = 8,
  parameter int unsigned NMax        = 1024,
  parameter int unsigned Contexts    = 1,
  parameter bit          ChecksAhead = 1'b0,
  `POLAR_WIDTHS,
  parameter int unsigned Rntis       = 1
) (
  input  logic                             clk_i,
  input  logic                             rst_ni,
  input  logic  [Contexts-1:0]             start_i,
  input  logic  [Contexts-1:0]             commit_i,  // The next seven belong to this node.
  input  crc_e                             crc_i,
  input  logic  [2:0]                      stage_i,
  input  bits_t                            info_i,
  input  logic  [L-1:0][index_bits(L)-1:0] parent_i,
  input  bits_t [L-1:0]                    sums_i,
  input  cursor_t                          cursor_i,  // Before the node,
  output cursor_t                          cursor_o,  // and after it.
  output cyclic_t [Contexts-1:0][L-1:0]    cyclic_o,
  input  logic  [Contexts-1:0]             select_i,  // The rest belong to this frame.
  input  header_t                          header_i,
  input  status_e                          status_i,
  input  path_t [L-1:0]                    path_i,
  output result_t                          result_o,
  output logic  [NMax-1:0]                 payload_o,
  input  logic  [Contexts-1:0]             check_i = '0,
  input  logic  [2:0][15:0]                other_rntis_i = '0
);
  bits_t [L-1:0] leaves, fresh;
  logic [5:0] count;
  logic [L-1:0][InterleavedBits-1:0] heads;
  logic [index_bits(L)-1:0] winner;
  logic [NMax-1:0] bits;
  logic [Contexts-1:0][L-1:0] clean;
  logic reader;

  assign cursor_o.offset = cursor_i.offset + 11'(count);
  assign reader          = check_i[Contexts-1] || select_i[Contexts-1];

  polar_leaf_packer #(.L(L)) u_packer (
    .en_i    (commit_i != '0),
    .info_i,
    .sums_i,
    .leaves_o(leaves),
    .fresh_o (fresh),
    .count_o (count)
  );

  polar_us_memory #(.L(L), .NMax(NMax), .Contexts(Contexts)) u_us_memory (
    .clk_i,
    .start_i,
    .commit_i,
    .offset_i(cursor_i.offset),
    .parent_i,
    .fresh_i (fresh),
    .reader_i(reader),
    .head_o  (heads),
    .read_i  ({check_i, select_i} != '0),
    .slot_i  (winner),
    .bits_o  (bits)
  );

  for (genvar c = 0; c < Contexts; c++) begin : g_context
    polar_parity_bits #(.L(L)) u_parity_bits (
      .clk_i,
      .start_i (start_i[c]),
      .commit_i(commit_i[c]),
      .stage_i,
      .parent_i,
      .leaves_i(leaves),
      .cyclic_o(cyclic_o[c])
    );
  end

  polar_crc #(.L(L), .Contexts(Contexts)) u_crc (
    .clk_i,
    .start_i,
    .commit_i,
    .crc_i,
    .parent_i,
    .fresh_i (fresh),
    .count_i (count),
    .weight_i(cursor_i.weight),
    .weight_o(cursor_o.weight),
    .clean_o (clean)
  );

  polar_select #(
    .L(L), .NMax(NMax), .ChecksAhead(ChecksAhead), .Rntis(Rntis), `POLAR_SAME_WIDTHS
  ) u_select (
    .clk_i,
    .check_i (check_i != '0),
    .en_i    (select_i != '0),
    .header_i,
    .status_i,
    .path_i,
    .head_i  (heads),
    .clean_i (reader ? clean[Contexts-1] : clean[0]),
    .winner_o(winner),
    .bits_i  (bits),
    .result_o,
    .payload_o,
    .other_rntis_i
  );

  `POLAR_ASSERT(caller_one_context, {commit_i, select_i} != '0,
                $onehot0(commit_i) && $onehot0({check_i, select_i}))
  `POLAR_ASSERT(caller_no_overflow, commit_i != '0, cursor_o.offset <= 11'(NMax))
endmodule
