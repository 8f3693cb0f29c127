// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// Makes the decoder's N LLRs of the sums in the circular buffer, in beats of 32. Golden model:
// recover(). Latency: 3 cycles from a read of nr_core_readout to the beat that it completes.
//
// The copies of a bit are summed exactly. The sum is rounded to the decoder's steps, ties to even,
// and then saturates. A punctured bit is 0, and a shortened bit is certain.
module nr_core_recovery import polar_pkg::*, nr_core_pkg::*; #(`POLAR_WIDTHS) (
  input  logic             clk_i,
  input  logic             rst_ni,
  input  logic             start_i,
  input  sizes_t           sizes_i,  // These two hold from start_i until the last beat.
  input  logic             uplink_i,
  output logic             read_o,   // The next four are the circular buffer's.
  output place_t           first_o,
  input  sum_t [Lanes-1:0] sum_i,
  input  logic [Lanes-1:0] reached_i,
  output logic             valid_o,
  output logic [4:0]       beat_o,
  output beat_t            llr_o,
  output logic             last_o
);
  typedef logic signed [13:0] total_t;  // Of up to 32 LLRs.

  typedef struct packed {
    logic       opens, closes, last;
    logic [3:0] count;
    logic [9:0] position;
  } step_t;

  // The port's LLRs have finer steps the more often a bit is repeated.
  function automatic llr_t rounded(total_t total, logic [1:0] finer);
    logic [20:0] size = 21'({total < 0 ? -total : total, 7'd0}) >> (8 - LlrBits) >> finer;
    logic [13:0] whole = size[20:7] + 14'(size[6] && (size[7] || size[5:0] != '0));
    return '{neg: total < 0 && whole != '0, mag: whole > 14'(mag_t'('1)) ? '1 : mag_t'(whole)};
  endfunction

  step_t step, read_q, summed_q;
  logic reads_q, sums_q;
  logic [1:0] finer_q;
  logic [2:0] turn_q;  // From the bank of a place to the lane of its bit.
  total_t total_q[Lanes];
  logic [Lanes-1:0] shortened_q;
  bits_t written;

  nr_core_readout u_readout (
    .clk_i,
    .rst_ni,
    .start_i,
    .sizes_i,
    .uplink_i,
    .read_o,
    .place_o   (first_o),
    .position_o(step.position),
    .count_o   (step.count),
    .opens_o   (step.opens),
    .closes_o  (step.closes),
    .last_o    (step.last)
  );

  assign written = sums_q ? ~(~bits_t'(0) << summed_q.count) << summed_q.position[4:0] : '0;

  always_ff @(posedge clk_i) begin
    reads_q <= rst_ni && read_o;
    sums_q  <= rst_ni && reads_q && read_q.closes;
    valid_o <= rst_ni && written[BeatLlrs-1];
    if (start_i) begin
      finer_q <= 2'(sizes_i.e >> sizes_i.log_n >= 4) + 2'(sizes_i.e >> sizes_i.log_n >= 16);
    end
    if (read_o) {read_q, turn_q} <= {step, first_o[2:0] - step.position[2:0]};
    if (reads_q) summed_q <= read_q;
    if (sums_q) {beat_o, last_o} <= {summed_q.position[9:5], summed_q.last};
  end

  for (genvar i = 0; i < Lanes; i++) begin : g_lane
    logic [2:0] bank;
    llr_t llr;

    assign bank = 3'(i) + turn_q;
    assign llr  = shortened_q[i] ? '{neg: 1'b0, mag: '1} : rounded(total_q[i], finer_q);

    always_ff @(posedge clk_i) begin
      if (reads_q) begin
        total_q[i]     <= (read_q.opens ? '0 : total_q[i]) + total_t'(sum_i[bank]);
        shortened_q[i] <= sizes_i.mode == Shortening && !reached_i[bank];
      end
    end

    for (genvar j = i; j < BeatLlrs; j += Lanes) begin : g_llr
      always_ff @(posedge clk_i) if (written[j]) llr_o[j] <= llr;
    end
  end

  logic unused_step;
  assign unused_step = ^{summed_q.opens, summed_q.closes};
endmodule
