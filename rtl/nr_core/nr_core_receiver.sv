// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// The LLR port. It descrambles the G LLRs of a frame and hands them to the circular buffer, a run
// in each cycle, so a beat stays for as many cycles as it has runs. The beats of a refused frame,
// and those from a wrong tlast on, are dropped at one a cycle.
// Latency: 1 cycle from a run to add_o.
module nr_core_receiver import polar_pkg::*, nr_core_pkg::*; (
  input  logic                     clk_i,
  input  logic                     rst_ni,
  input  logic                     llr_tvalid_i,
  output logic                     llr_tready_o,
  input  logic [BeatLlrs-1:0][7:0] llr_tdata_i,
  input  logic                     llr_tlast_i,
  input  logic                     start_i,    // A frame begins,
  input  status_e                  status_i,   // with this verdict on its configuration.
  input  request_t                 request_i,  // It holds until ends_o.
  input  logic                     enable_i,   // The circular buffer is free for a segment.
  output logic                     pauses_o,   // The first of two segments is complete.
  output logic                     ends_o,     // The packet is. status_o is final a cycle later.
  output status_e                  status_o,
  output logic                     whole_o,    // With ends_o: the frame has no fault.
  output logic   [Lanes-1:0]       add_o,
  output place_t [Lanes-1:0]       place_o,
  output logic   [Lanes-1:0][7:0]  llr_o
);
  logic [BeatLlrs-1:0][7:0] beat_q;
  logic full_q, last_q, fault, step, spent, scrambler_ready, ends_beat, ends_segment, split;
  logic [9:0] beats_q;     // Those that are due after this one.
  logic [1:0] segments_q;  // Those that are not complete.
  logic [4:0] lane;
  logic [Lanes-1:0] valid;
  place_t [Lanes-1:0] place;
  bits_t scrambling;

  assign split    = is_split(request_i.link, request_i.a, request_i.g);
  assign fault    = status_o != StatusOk || last_q != (beats_q == '0);
  assign step     = enable_i && full_q && !fault && segments_q != '0;
  assign spent    = enable_i && full_q && !last_q && (fault || (step && ends_beat));
  assign pauses_o = step && ends_segment && segments_q == 2;
  assign ends_o   = enable_i && full_q && last_q && !step;
  assign whole_o  = !fault;

  assign llr_tready_o = enable_i && scrambler_ready && (!full_q || spent) && !pauses_o;

  always_ff @(posedge clk_i) begin
    full_q <= rst_ni && ((llr_tvalid_i && llr_tready_o) || (full_q && !spent && !ends_o));
    if (llr_tready_o) {last_q, beat_q} <= {llr_tlast_i, llr_tdata_i};
    if (start_i) begin
      status_o   <= status_i;
      beats_q    <= 10'((request_i.g - 15'd1) >> 5);
      segments_q <= split ? 2'd2 : 2'd1;
    end else begin
      if (status_o == StatusOk && fault && (spent || ends_o)) begin
        status_o <= last_q ? StatusLlrShort : StatusLlrLong;
      end
      if (spent) beats_q <= beats_q - 10'd1;
      if (step && ends_segment) segments_q <= segments_q - 2'd1;
    end
  end

  nr_core_gold u_gold (
    .clk_i,
    .start_i,
    .c_init_i(request_i.c_init),
    .skips_i (request_i.ssb),
    .ready_o (scrambler_ready),
    .next_i  (spent),
    .bits_o  (scrambling)
  );

  nr_core_deinterleaver u_deinterleaver (
    .clk_i,
    .rst_ni,
    .start_i,
    .e_i           (14'(request_i.g >> split)),
    .link_i        (request_i.link),
    .step_i        (step),
    .lane_o        (lane),
    .valid_o       (valid),
    .place_o       (place),
    .ends_beat_o   (ends_beat),
    .ends_segment_o(ends_segment)
  );

  always_ff @(posedge clk_i) add_o <= rst_ni && step ? valid : '0;

  for (genvar i = 0; i < Lanes; i++) begin : g_lane
    logic [4:0] own;
    logic [7:0] llr;

    assign own = lane + 5'(i);
    assign llr = beat_q[own] | 8'(beat_q[own] == 8'h80);  // -128 cannot be negated, so it is -127.

    always_ff @(posedge clk_i) begin
      if (step) begin
        llr_o[i]   <= request_i.descramble && scrambling[own] ? -llr : llr;
        place_o[i] <= place[i];
      end
    end
  end

  logic unused_fields;
  assign unused_fields = ^request_i;

  `POLAR_ASSERT(impl_uses_every_llr, ends_o && whole_o, segments_q == '0)
  `POLAR_COVER(impl_segments_share_a_beat, pauses_o && !ends_beat)
  `POLAR_COVER(impl_segment_ends_with_its_beat, pauses_o && ends_beat)
endmodule
