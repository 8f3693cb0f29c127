// Collects the bits that a core gives for one frame, and sends them on as they came. The header has
// the number of beats in bits 15:0, `crc_ok` in bit 31, and in bit 16 that a stalled beat changed
// and in bit 17 that the core answered again too soon. results.py makes a result packet of that.
// While the result port is being stalled, a core that can be stalled is too.
module polardv_collector #(
  parameter int NMax      = 32,
  parameter int BitsABeat = 1,
  parameter bit High      = 0,  // The first of a beat lies in its high bit.
  parameter bit Serial    = 0,  // Else the bits are taken when the frame ends.
  parameter bit Stallable = 0,
  parameter int End       = 0   // A frame ends: 0 as end_i rises, 1 with a beat with end_i, 2 by count.
) (
  input  logic                 clk_i,
  input  logic                 rst_ni,
  input  logic                 valid_i,
  output logic                 ready_o,
  input  logic [BitsABeat-1:0] bits_i,
  input  logic                 end_i,
  input  logic                 crc_ok_i,
  input  logic [10:0]          count_i,  // Of the frame's bits.
  output logic                 ended_o,
  output logic                 res_tvalid_o,
  input  logic                 res_tready_i,
  output logic [63:0]          res_tdata_o,
  output logic                 res_tlast_o
);
  localparam int Words = (NMax + 63) / 64;

  logic [Words:0][63:0] packet_q;
  logic [64*Words-1:0] bits_q, bits_d;
  logic [BitsABeat+1:0] held_q;
  logic [15:0] random_q, beats_q, beats_d;
  logic moves, end_q, waited_q, stalls_q, changed_q, changed_d, crowded_q;
  integer left_q;

  assign ready_o   = !Stallable || (!res_tvalid_o && (!stalls_q || (waited_q && random_q[0])));
  assign moves     = Serial ? valid_i && ready_o : end_i && !end_q;
  assign beats_d   = beats_q + 16'(moves && beats_q != '1);
  assign changed_d = changed_q || (waited_q && held_q != {valid_i, end_i, bits_i});

  always_comb begin
    case (End)
      0:       ended_o = end_i && !end_q;
      1:       ended_o = moves && end_i;
      default: ended_o = moves && int'(beats_d) * BitsABeat >= int'(count_i);
    endcase
  end

  always_comb begin
    logic [BitsABeat-1:0] beat;
    {bits_d, beat} = {bits_q, bits_i};
    if (moves) begin
      if (High) for (int lane = 0; lane < BitsABeat; lane++) beat[lane] = bits_i[BitsABeat-1-lane];
      bits_d = bits_q | (64 * Words)'(beat) << int'(beats_q) * BitsABeat;
    end
  end

  assign res_tvalid_o = left_q > 0;
  assign res_tlast_o  = left_q == 1;
  assign res_tdata_o  = packet_q[0];

  always_ff @(posedge clk_i) begin
    {bits_q, beats_q} <= ended_o ? '0 : {bits_d, beats_d};
    if (res_tvalid_o && res_tready_i) {packet_q, left_q} <= {packet_q >> 64, left_q - 32'sd1};
    if (res_tvalid_o) stalls_q <= !res_tready_i || (stalls_q && left_q <= Words);
    if (ended_o && !res_tvalid_o) begin
      packet_q <= {bits_d, 32'd0, crc_ok_i, 13'd0, crowded_q, changed_d, beats_d};
      left_q   <= Words + 1;
    end
    {end_q, waited_q, held_q} <= {end_i, valid_i && !ready_o, valid_i, end_i, bits_i};
    changed_q <= changed_d;
    crowded_q <= crowded_q || (ended_o && res_tvalid_o);
    random_q  <= {random_q[14:0], ^(random_q & 16'hb400)};
    if (!rst_ni) begin
      {bits_q, beats_q, left_q, waited_q, stalls_q, changed_q, crowded_q} <= '0;
      {end_q, random_q} <= {1'b1, 16'hace1};
    end
  end
endmodule
