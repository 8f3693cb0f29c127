// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// Decides when a frame starts. One that comes too early waits, and holds both input ports back.
//
// A latency covers the work that frames of the same timing can leave in the LLR buffer. So a frame
// whose timing differs from the last one's waits for every result, unless it asks for no latency.
module tascl_controller import tascl_pkg::*; (
  input  logic    clk_i,
  input  logic    rst_ni,
  input  logic    loaded_i,
  input  logic    refused_i,
  input  timing_t timing_i,
  input  logic    idle_i,   // The fast decoder.
  input  logic    full_i,   // The output buffer.
  input  logic    empty_i,
  output logic    start_o
);
  timing_t timing_q;    // Of the last frame that was not refused.
  logic [15:0] left_q;  // Of its interval.
  logic early, drains;

  assign early   = left_q > 16'd1;
  assign drains  = timing_i.latency != '0 && timing_i != timing_q && !empty_i;
  assign start_o = loaded_i && idle_i && !early && !full_i && !drains;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) left_q <= '0;
    else if (start_o) left_q <= timing_i.interval;
    else left_q <= left_q - 16'(early);
    if (!rst_ni) timing_q <= '0;
    else if (start_o && !refused_i) timing_q <= timing_i;
  end

  `POLAR_COVER(impl_holds_an_early_frame, loaded_i && idle_i && early)
  `POLAR_COVER(impl_holds_for_the_output, loaded_i && idle_i && !early && full_i)
  `POLAR_COVER(impl_holds_for_a_new_timing, loaded_i && idle_i && !early && drains)
endmodule
