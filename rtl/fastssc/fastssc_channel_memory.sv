// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// The LLR port and the channel memory, whose LLRs have one bit less than all others. One read gives
// Pe LLRs of each half of the root. Read latency: 1 cycle.
module fastssc_channel_memory import polar_pkg::*, fastssc_pkg::*; #(
  parameter int unsigned Pe = 64,
  `POLAR_WIDTHS
) (
  input  logic                     clk_i,
  input  logic                     rst_ni,
  input  logic                     llr_tvalid_i,
  output logic                     llr_tready_o,
  input  logic [BeatLlrs-1:0][7:0] llr_tdata_i,
  input  logic                     llr_tlast_i,
  input  logic                     configured_i,  // A configuration waits for its LLRs,
  input  logic [3:0]               log_n_i,       // and this is its length.
  input  logic                     in_use_i,      // The frame before still needs its own.
  output logic                     loaded_o,      // The packet has ended,
  output status_e                  status_o,      // and this is the verdict on its length.
  input  logic                     taken_i,
  input  row_index_t               read_row_i,
  output llr_t [1:0][Pe-1:0]       llr_o
);
  localparam int unsigned Span = Pe > BeatLlrs ? Pe : BeatLlrs;  // LLRs of one half in a word.
  localparam int unsigned Beats = Span / BeatLlrs, Parts = Span / Pe, Depth = NMax / 2 / Span;
  localparam int unsigned AddrW = $clog2(Depth);

  typedef logic [LlrBits-2:0] narrow_t;

  logic fire;
  logic [4:0] beat;
  beat_t clipped;

  polar_llr_intake #(`POLAR_SAME_WIDTHS) u_intake (
    .clk_i,
    .rst_ni,
    .llr_tvalid_i,
    .llr_tready_o,
    .llr_tdata_i,
    .llr_tlast_i,
    .room_i  (configured_i && !in_use_i),
    .log_n_i,
    .write_o (fire),
    .beat_o  (beat),
    .llr_o   (clipped),
    .loaded_o,
    .status_o,
    .taken_i
  );

  logic shortest;  // Its one beat holds both halves.
  logic [4:0] within_half, half_beats;
  logic [1:0][Beats-1:0] write;
  narrow_t [BeatLlrs-1:0] narrow, second;
  narrow_t [1:0][Parts-1:0][Pe-1:0] word;

  assign shortest    = log_n_i == 4'd5;
  assign half_beats  = 5'(16'd1 << log_n_i >> 6);
  assign within_half = beat & (half_beats - 5'd1);
  assign second      = shortest ? narrow >> BeatLlrs / 2 * $bits(narrow_t) : narrow;
  assign write[0]    = Beats'(fire && (beat & half_beats) == '0) << within_half % 5'(Beats);
  assign write[1]    = Beats'(fire && beat >= half_beats) << within_half % 5'(Beats);

  always_comb begin
    narrow = 'x;
    if (fire) begin
      for (int j = 0; j < BeatLlrs; j++) begin
        narrow[j] = narrow_t'(clipped[j].mag) | -narrow_t'(clipped[j].mag[LlrBits-2]);
        narrow[j][LlrBits-2] = clipped[j].neg;
      end
    end
  end

  polar_register_file #(
    .Depth(Depth), .Banks(2 * Beats), .Width(BeatLlrs * $bits(narrow_t))
  ) u_rows (
    .clk_i,
    .write_i     (write),
    .write_addr_i(AddrW'(within_half / 5'(Beats))),
    .write_data_i({{Beats{second}}, {Beats{narrow}}}),
    .read_addr_i (AddrW'(read_row_i / 5'(Parts))),
    .read_data_o (word)
  );

  logic part_q;
  always_ff @(posedge clk_i) part_q <= Parts > 1 && read_row_i[0];

  always_comb begin
    llr_o = 'x;
    if (in_use_i) begin
      for (int h = 0; h < 2; h++) begin
        for (int j = 0; j < Pe; j++) begin
          llr_o[h][j] = {word[h][part_q][j][LlrBits-2], 1'b0, word[h][part_q][j][LlrBits-3:0]};
        end
      end
    end
  end

  `POLAR_ASSERT(caller_takes_loaded, taken_i, loaded_o)
endmodule
