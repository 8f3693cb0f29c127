// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// Takes a configuration packet that gives a code by its leaves: the header, `Options` beats, then
// one beat for each 32 leaves. It hands those on, and holds the rest until the frame is taken.
// Throughput: 1 beat a cycle. Golden model: leaves_packet.unpack().
module polar_leaves_port import polar_pkg::*; #(
  parameter int unsigned NMax    = 1024,
  parameter int unsigned Options = 1
) (
  input  logic                     clk_i,
  input  logic                     rst_ni,
  input  logic                     cfg_tvalid_i,
  output logic                     cfg_tready_o,
  input  logic [63:0]              cfg_tdata_i,
  input  logic                     cfg_tlast_i,
  input  logic                     room_i,        // A packet may begin.
  output logic                     write_o,
  output logic [4:0]               index_o,
  output block_t                   block_o,
  output logic                     configured_o,  // A whole packet is in; the rest describe it.
  output header_t                  header_o,
  output status_e                  status_o,
  output logic [Options-1:0][63:0] options_o,
  output bits_t                    busy_o,        // Bit b: block b has a leaf to decode.
  output logic                     has_parity_o,
  input  logic                     taken_i
);
  typedef enum logic [1:0] {
    LeavesHeader,
    LeavesBody,
    LeavesHold
  } state_e;

  state_e state_q, state_d;
  logic fire, body, dropping;
  logic [5:0] beats_q, due;
  leaves_t leaves;
  bits_t info, parity, early;
  cursor_t cursor_q, cursor_d;
  status_e fault;

  assign cfg_tready_o = (state_q == LeavesHeader && room_i) || state_q == LeavesBody;
  assign configured_o = state_q == LeavesHold;
  assign fire         = cfg_tvalid_i && cfg_tready_o;
  assign body         = fire && state_q == LeavesBody;
  assign due          = 6'(Options) + 6'(16'd1 << header_o.log_n >> 5);
  assign dropping     = status_o != StatusOk || beats_q == due;
  assign write_o      = body && !dropping && beats_q >= 6'(Options);
  assign index_o      = 5'(beats_q - 6'(Options));

  // A parity-check bit with no information bit before it is always 0, so it is frozen.
  assign leaves  = cfg_tdata_i;
  assign info    = ~leaves.high & leaves.low;
  assign parity  = leaves.high & ~leaves.low;
  assign early   = cursor_q.offset == '0 ? parity & (info - 32'd1) & ~info : '0;
  assign block_o = '{cursor: cursor_q, leaves: {leaves.high & ~early, leaves.low}};

  always_comb begin
    residue_t weight, taps;
    logic [5:0] count;
    weight   = cursor_q.weight;
    taps     = residue_t'(crc_polynomial(header_o.crc) >> 1);
    count    = 6'($countones(info));
    cursor_d = cursor_q;
    if (write_o) begin
      cursor_d.offset += 11'(count);
      if (count != '0) cursor_d.weight = '0;
      for (int i = 0; i < BeatLlrs; i++) begin
        weight[0] = crc_look_ahead(cursor_q.weight, crc_reciprocal(header_o.crc), i);
        weight    = crc_step(weight, taps);
        cursor_d.weight |= weight & {24{count == 6'(i + 1)}};
      end
    end
  end

  always_comb begin
    state_d = state_q;
    case (state_q)
      LeavesHeader: if (fire) state_d = cfg_tlast_i ? LeavesHold : LeavesBody;
      LeavesBody:   state_d = fire && cfg_tlast_i ? LeavesHold : LeavesBody;
      LeavesHold:   state_d = taken_i ? LeavesHeader : LeavesHold;
      default:      state_d = LeavesHeader;
    endcase
  end

  logic reset;
  assign reset = !rst_ni;

  always_ff @(posedge clk_i) begin
    if (reset) state_q <= LeavesHeader;
    else state_q <= state_d;
  end

  always_comb begin
    fault = StatusOk;
    if (state_q == LeavesBody) begin
      if (status_o != StatusOk) fault = status_o;
      else if (dropping) fault = StatusTooLong;
      else if (cfg_tlast_i && beats_q + 6'd1 != due) fault = StatusBadCount;
      else if (cfg_tlast_i && cursor_d.offset != header_o.k) fault = StatusBadCount;
    end else begin
      if (!header_is_legal(cfg_tdata_i, 16'(NMax))) fault = StatusBadHeader;
      else if (cfg_tlast_i) fault = StatusBadCount;
    end
  end

  always_ff @(posedge clk_i) begin
    if (fire) status_o <= fault;
    if (body) begin
      beats_q  <= beats_q + 6'(!dropping);
      cursor_q <= cursor_d;
    end else if (fire) begin
      header_o     <= header_t'(cfg_tdata_i[$bits(header_t)-1:0]);
      beats_q      <= '0;
      cursor_q     <= Origin;
      busy_o       <= '0;
      has_parity_o <= 1'b0;
    end
    if (write_o) begin
      busy_o       <= busy_o | 32'((info | parity & ~early) != '0) << index_o;
      has_parity_o <= has_parity_o || parity != '0;
    end
  end

  for (genvar i = 0; i < Options; i++) begin : g_option
    always_ff @(posedge clk_i) if (body && beats_q == i) options_o[i] <= cfg_tdata_i;
  end

  `POLAR_ASSERT(caller_takes_configured, taken_i, configured_o)
  `POLAR_COVER(impl_waits_for_room, state_q == LeavesHeader && !room_i)
  `POLAR_COVER(impl_early_parity, write_o && early != '0)
  `POLAR_COVER_RESET(state_q, LeavesHeader)
  `POLAR_COVER_RESET(state_q, LeavesBody)
  `POLAR_COVER_RESET(state_q, LeavesHold)
  `POLAR_COVER_ARC(state_q, LeavesHeader, LeavesBody)
  `POLAR_COVER_ARC(state_q, LeavesHeader, LeavesHold)
endmodule
