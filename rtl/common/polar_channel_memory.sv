`include "polar_assert.svh"

// The LLR port and the memory behind it. It takes one packet for each configuration, clips the
// LLRs and checks the packet's length. A frame can start in the cycle of its last beat, and the
// next frame's LLRs enter from the cycle after release_i.
module polar_channel_memory import polar_pkg::*; #(
  parameter int unsigned NMax = 1024
) (
  input  logic                     clk_i,
  input  logic                     rst_ni,
  input  logic                     llr_tvalid_i,
  output logic                     llr_tready_o,
  input  logic [BeatLlrs-1:0][7:0] llr_tdata_i,   // Two's complement.
  input  logic                     llr_tlast_i,
  input  logic                     configured_i,  // A configuration waits for its LLRs,
  input  logic [3:0]               log_n_i,       // and this is its length.
  output logic                     loaded_o,      // The packet has ended,
  output status_e                  status_o,      // and this is the verdict on its length.
  input  logic                     start_i,       // The decoder takes the frame,
  input  logic                     reject_i,      // or drops it.
  input  logic                     release_i,     // The decoder is reading its last row.
  input  logic [2:0]               read_row_i,    // row_o follows in the next cycle.
  output row_t                     row_o
);
  localparam int unsigned Rows = NMax / (4 * BeatLlrs);
  localparam int unsigned RowW = $clog2(Rows);

  logic fire, final_beat, overrun_q, loaded_q, in_use_q;
  logic [4:0] beat_q;
  status_e status_q;

  assign llr_tready_o = configured_i && !loaded_q && !in_use_q;
  assign fire         = llr_tvalid_i && llr_tready_o;
  assign final_beat   = beat_q == 5'(((16'd1 << log_n_i) - 16'd1) >> 5);
  assign loaded_o     = loaded_q || (fire && llr_tlast_i);

  always_comb begin
    if (loaded_q) status_o = status_q;
    else if (overrun_q) status_o = StatusLlrLong;
    else if (!final_beat) status_o = StatusLlrShort;
    else status_o = StatusOk;
  end

  always_ff @(posedge clk_i) begin
    status_q <= status_o;
    loaded_q <= rst_ni && loaded_o && !start_i && !reject_i;
    in_use_q <= rst_ni && (start_i || (in_use_q && !release_i));
    if (!rst_ni || loaded_o) begin
      beat_q    <= '0;
      overrun_q <= 1'b0;
    end else if (fire) begin
      if (final_beat) overrun_q <= 1'b1;
      else beat_q <= beat_q + 5'd1;
    end
  end

  function automatic llr_t clip(logic [7:0] value);
    logic [7:0] mag = value[7] ? -value : value;
    return '{neg: value[7], mag: mag > 8'(Certain.mag) ? Certain.mag : mag_t'(mag)};
  endfunction

  beat_t clipped;
  always_comb begin
    clipped = '0;
    if (fire) for (int j = 0; j < BeatLlrs; j++) clipped[j] = clip(llr_tdata_i[j]);
  end

  logic [3:0] write;
  logic [2:0] write_row;
  row_t write_data;

  polar_row_writer u_writer (
    .valid_i(fire),
    .stage_i(log_n_i),
    .beat_i (beat_q),
    .llr_i  (clipped),
    .write_o(write),
    .row_o  (write_row),
    .data_o (write_data)
  );

  polar_ram #(.Depth(Rows), .Banks(4), .Width($bits(beat_t))) u_ram (
    .clk_i,
    .write_i     (write),
    .write_addr_i(RowW'(write_row)),
    .write_data_i(write_data),
    .read_addr_i (RowW'(read_row_i)),
    .read_data_o (row_o)
  );

  logic unused_rows;  // A short memory has fewer.
  assign unused_rows = read_row_i[2] ^ write_row[2];

  `POLAR_ASSERT(caller_takes_loaded, start_i || reject_i, loaded_o && !(start_i && reject_i))
  `POLAR_ASSERT(caller_releases_once, release_i, in_use_q)
endmodule
