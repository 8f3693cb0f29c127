// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// Makes one result packet of the packets of a frame's jobs. Two segments are joined, without the
// filler bit, under the header of the first that failed, or else of the second. Of the sizes of a
// blind frame, the first that passed is kept, or else the last.
// Latency: 2 cycles from the last beat of the last job to res_tvalid_o.
module nr_core_joiner import polar_pkg::*, nr_core_pkg::*; (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        valid_i,  // A job's packet, as polar_result_port sends it.
  output logic        ready_o,
  input  logic [63:0] data_i,
  input  logic        last_i,
  input  part_t       part_i,   // It holds during the packet.
  output logic        res_tvalid_o,
  input  logic        res_tready_i,
  output logic [63:0] res_tdata_o,
  output logic        res_tlast_o
);
  typedef enum logic [1:0] {
    JoinHeader,
    JoinPayload,
    JoinFlush,
    JoinSend
  } state_e;

  state_e state_q, state_d;
  result_t header, header_q;
  logic opens, appends, replaces, takes, keeps_q, drops_q, word_is_full, sends_header_q, sent;
  logic [10:0] left_q;   // Payload bits of the job that are still to come, or of the frame to go.
  logic [5:0] fill_q;    // The bits in pending_q.
  logic [6:0] fill;
  logic [63:0] pending_q, head;
  logic [127:0] joined;
  logic unused_full, unused_nearly_full;

  assign header       = data_i;
  assign ready_o      = state_q inside {JoinHeader, JoinPayload};
  assign opens        = valid_i && state_q == JoinHeader;
  assign appends      = part_i.segment && !part_i.first;
  assign replaces     = part_i.first || header_q.crc_ok == part_i.segment;
  assign takes        = valid_i && state_q == JoinPayload && keeps_q;
  assign fill         = 7'(fill_q) + (left_q < 64 ? 7'(left_q) : 7'd64);
  assign word_is_full = fill[6];
  assign joined       = 128'(pending_q) | 128'(data_i) << fill_q;

  assign res_tvalid_o = state_q == JoinSend;
  assign res_tdata_o  = sends_header_q ? header_q : head;
  assign res_tlast_o  = left_q == '0;
  assign sent         = res_tvalid_o && res_tready_i;

  polar_fifo #(.entry_t(logic [63:0]), .Depth(32), .InRam(1'b1)) u_words (
    .clk_i,
    .rst_ni,
    .clear_i      (opens && replaces && !appends),
    .push_i       ((takes && word_is_full && !drops_q) || state_q == JoinFlush),
    .entry_i      (state_q == JoinFlush ? pending_q : joined[63:0]),
    .full_o       (unused_full),
    .nearly_full_o(unused_nearly_full),
    .pop_i        (sent && !sends_header_q),
    .head_o       (head)
  );

  always_comb begin
    state_d = state_q;
    case (state_q)
      JoinHeader:  if (valid_i) state_d = last_i ? JoinFlush : JoinPayload;
      JoinPayload: if (valid_i && last_i) state_d = part_i.last ? JoinFlush : JoinHeader;
      JoinFlush:   state_d = JoinSend;
      JoinSend:    state_d = res_tready_i && res_tlast_o ? JoinHeader : JoinSend;
    endcase
  end

  logic reset;
  assign reset = !rst_ni;

  always_ff @(posedge clk_i) begin
    if (reset) state_q <= JoinHeader;
    else state_q <= state_d;
  end

  // The filler bit completes a word of its own, which is dropped.
  logic has_filler;
  assign has_filler = part_i.segment && part_i.a[0];

  always_ff @(posedge clk_i) begin
    if (opens) begin
      {keeps_q, left_q} <= {replaces || appends, header.length};
      if (replaces) begin
        header_q        <= header;
        header_q.length <= part_i.a;
      end
      if (replaces && !appends) {drops_q, fill_q, pending_q} <= {{7{has_filler}}, 64'd0};
    end else if (takes) begin
      {drops_q, fill_q, left_q} <= {1'b0, fill[5:0], left_q - 11'd64};
      pending_q <= word_is_full ? joined[127:64] : joined[63:0];
    end else if (state_q == JoinFlush) {sends_header_q, left_q} <= {1'b1, header_q.length};
    else if (sent) {sends_header_q, left_q} <= {1'b0, left_q < 64 ? '0 : left_q - 11'd64};
  end

  `POLAR_ASSERT(impl_result_holds, $past(rst_ni && res_tvalid_o && !res_tready_i),
                res_tvalid_o && $stable({res_tlast_o, res_tdata_o}))
  `POLAR_COVER(impl_job_waits_for_the_port, valid_i && !ready_o)
  `POLAR_COVER_RESET(state_q, JoinHeader)
  `POLAR_COVER_RESET(state_q, JoinPayload)
  `POLAR_COVER_RESET(state_q, JoinFlush)
  `POLAR_COVER_RESET(state_q, JoinSend)
  `POLAR_COVER_ARC(state_q, JoinHeader, JoinFlush)
  `POLAR_COVER_ARC(state_q, JoinHeader, JoinPayload)
  `POLAR_COVER_ARC(state_q, JoinPayload, JoinFlush)
  `POLAR_COVER_ARC(state_q, JoinPayload, JoinHeader)
endmodule
