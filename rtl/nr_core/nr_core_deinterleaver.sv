// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// Says where in the circular buffer each received LLR belongs, for a run of up to eight a cycle.
// On two links it undoes the triangle of clause 5.4.1.3. Golden model: runs().
//
// A run goes down one column of the triangle. A row of length r starts r (r + 1) / 2 before the
// triangle's end, and these numbers differ modulo 8 while r / 8 is the same. So a run ends where
// r / 8 changes, and its LLRs fall into different banks. It also ends with its beat.
module nr_core_deinterleaver import polar_pkg::*, nr_core_pkg::*; (
  input  logic               clk_i,
  input  logic               rst_ni,   // Only for the assertion.
  input  logic               start_i,  // A frame begins. The next two are taken.
  input  logic [13:0]        e_i,
  input  link_e              link_i,
  input  logic               step_i,   // The run is taken.
  output logic [4:0]         lane_o,   // Its first LLR in the beat.
  output logic [Lanes-1:0]   valid_o,  // From bit 0 up, with no gap.
  output place_t [Lanes-1:0] place_o,
  output logic               ends_beat_o,
  output logic               ends_segment_o  // The next run is the first of another.
);
  // The least T with T (T + 1) / 2 >= E.
  function automatic logic [7:0] side_of(logic [13:0] e);
    logic [7:0] side = '0;
    for (int t = 1; t <= 128; t++) begin
      side |= 8'(t) & {8{e > 14'(t * (t - 1) / 2) && e <= 14'(t * (t + 1) / 2)}};
    end
    return side;
  endfunction

  logic interleaved_q, uplink_q, ends_column;
  logic [13:0] e_q;
  logic [12:0] first_q;
  logic [7:0] side_q, row_q, column_q;  // The second is the length of the run's first row.
  logic [Lanes:0][13:0] index;  // Of each LLR among the E that were selected.
  logic [Lanes:0] in_column;
  logic [3:0] count;

  always_comb begin
    for (int i = 0; i <= Lanes; i++) begin
      index[i]     = 14'(first_q)
          + (interleaved_q ? 14'(i) * 14'(row_q) - 14'(i * (i - 1) / 2) : 14'(i));
      in_column[i] = index[i] < e_q && (!interleaved_q || row_q > column_q + 8'(i));
    end
    for (int i = 0; i < Lanes; i++) begin
      valid_o[i] = in_column[i] && 6'(lane_o) + 6'(i) < 6'(BeatLlrs)
          && (!interleaved_q || 4'(i) <= 4'(row_q[2:0]));
      place_o[i] = {index[i][9] && uplink_q, index[i][8:0]};
    end
  end

  assign count          = 4'($countones(valid_o));
  assign ends_column    = !in_column[count];
  assign ends_beat_o    = 6'(lane_o) + 6'(count) == 6'(BeatLlrs);
  assign ends_segment_o = ends_column && (!interleaved_q || column_q + 8'd1 == side_q);

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      {interleaved_q, uplink_q}   <= {link_i inside {LinkUl, LinkSci2}, link_i == LinkUl};
      {e_q, side_q, row_q}        <= {e_i, {2{side_of(e_i)}}};
      {lane_o, column_q, first_q} <= '0;
    end else if (step_i) begin
      lane_o <= lane_o + 5'(count);
      row_q  <= ends_column ? side_q : row_q - 8'(count);
      if (ends_segment_o) {column_q, first_q} <= '0;
      else if (ends_column) {column_q, first_q} <= {column_q + 8'd1, 13'(column_q) + 13'd1};
      else first_q <= index[count][12:0];
    end
  end

  `POLAR_ASSERT(impl_makes_progress, step_i, valid_o[0] && (valid_o & (valid_o + 1'b1)) == '0)
endmodule
