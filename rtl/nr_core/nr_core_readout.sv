// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// Walks through a codeword, and says which places of the circular buffer hold its bits (clauses
// 5.4.1.1 and 5.4.1.2). A step is eight bits, or one sub-block if that is shorter. It takes one
// read for each N places that the segment has reached. Golden model: sent_positions().
// Latency: 1 cycle from start_i to the first read.
module nr_core_readout import nr_core_pkg::*, nr_core_tables_pkg::*; (
  input  logic       clk_i,
  input  logic       rst_ni,
  input  logic       start_i,
  input  sizes_t     sizes_i,  // These two hold from start_i until the last read.
  input  logic       uplink_i,
  output logic       read_o,
  output place_t     place_o,     // Of the step's first bit. Its others follow.
  output logic [9:0] position_o,  // Of that bit in the codeword.
  output logic [3:0] count_o,
  output logic       opens_o,     // It is the step's first read,
  output logic       closes_o,    // or its last.
  output logic       last_o
);
  logic [10:0] n, reached, round_q, after;
  logic [9:0] scaled, selected;
  logic [3:0] scale;

  assign n        = 11'd1 << sizes_i.log_n;
  assign scale    = 4'd10 - sizes_i.log_n;
  assign reached  = sizes_i.e >> (uplink_i ? 10 : 9) == '0 ? 11'(sizes_i.e) : 11'd512 << uplink_i;
  assign scaled   = position_o << scale;
  assign selected = {SubBlockPlaces[scaled[9:5]], scaled[4:0]} >> scale;
  assign count_o  = n >= 256 ? 4'(Lanes) : 4'(n >> 5);
  assign after    = 11'(position_o) + 11'(count_o);
  assign opens_o  = round_q == '0;
  assign closes_o = round_q + n >= reached;
  assign last_o   = closes_o && after == n;

  // A punctured bit gets a place from below 0. That wraps to one from E up, which stays empty.
  assign place_o = selected + place_t'(round_q)
      - (sizes_i.mode == Puncturing ? place_t'(n - reached) : '0);

  always_ff @(posedge clk_i) begin
    read_o <= rst_ni && (start_i || (read_o && !last_o));
    if (start_i) {position_o, round_q} <= '0;
    else if (read_o && closes_o) {position_o, round_q} <= {after[9:0], 11'd0};
    else if (read_o) round_q <= round_q + n;
  end

  logic unused_k;
  assign unused_k = ^sizes_i.k;

  `POLAR_ASSERT(caller_reads_one_code, start_i, !read_o)
endmodule
