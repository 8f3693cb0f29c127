// Takes a frame's two packets, and then gives its LLRs and its frozen mask to a core, each as a
// stream. A stream of one beat is a parallel port: its data hold until the next frame begins.
// If the packets had gaps and `Gaps` is set, the LLR stream has gaps too.
module polardv_feeder #(
  parameter int NMax          = 32,
  parameter int LlrMax        = 31,  // Larger magnitudes saturate.
  parameter int LlrW          = 6,
  parameter int LlrsABeat     = 1,
  parameter bit LlrHigh       = 0,   // The first of a beat lies in its high bits.
  parameter bit BitReversed   = 0,
  parameter bit SignMagnitude = 0,
  parameter bit Negated       = 0,   // A positive LLR means 1.
  parameter int MaskABeat     = 32,
  parameter bit MaskHigh      = 0,
  parameter bit MaskOfInfo    = 0,   // A 1 marks an information bit.
  parameter int Start         = 0,   // 0 with the first beat, 1 before, 2 after the last, 3 held.
  parameter int InFlight      = 1,
  parameter bit Gaps          = 0
) (
  input  logic                           clk_i,
  input  logic                           rst_ni,
  input  logic                           cfg_tvalid_i,
  output logic                           cfg_tready_o,
  input  logic [63:0]                    cfg_tdata_i,
  input  logic                           cfg_tlast_i,
  input  logic                           llr_tvalid_i,
  output logic                           llr_tready_o,
  input  logic [31:0][7:0]               llr_tdata_i,
  input  logic                           llr_tlast_i,
  input  logic                           room_i,    // The core and the collector can take a frame.
  input  logic                           ended_i,   // The core has answered one.
  output logic [63:0]                    header_o,  // Of the latest frame.
  output logic [10:0]                    n_o,
  output logic                           start_o,
  output logic                           llr_valid_o,
  input  logic                           llr_ready_i,
  output logic [LlrsABeat-1:0][LlrW-1:0] llr_o,
  output logic                           llr_last_o,
  output logic                           mask_valid_o,
  input  logic                           mask_ready_i,
  output logic [MaskABeat-1:0]           mask_o,
  output logic                           mask_last_o
);
  localparam int Blocks = (NMax + 31) / 32;

  typedef enum logic [2:0] {
    Header,
    Leaves,
    Llrs,
    Waiting,
    Starting,
    Feeding,
    Fed
  } state_e;

  state_e state_q;
  logic [Blocks*32-1:0][7:0] llrs_q;
  logic [Blocks*32-1:0] info_q;
  logic [15:0] random_q;
  integer beat_q, llr_next_q, mask_next_q, open_q, n;
  logic gaps_q, first_q, llr_left_q, begins, llr_moves, mask_moves, llrs_end, mask_ends;

  function automatic logic [LlrW-1:0] converted(logic signed [7:0] value);
    int clipped = int'(value) > LlrMax ? LlrMax : int'(value) < -LlrMax ? -LlrMax : int'(value);
    int turned = Negated ? -clipped : clipped;
    return LlrW'(SignMagnitude && turned < 0 ? (1 << (LlrW - 1)) - turned : turned);
  endfunction

  function automatic int place(int index);
    int reversed = 0;
    for (int b = 0; b < 10; b++) if ((1 << b) < n) reversed = 2 * reversed + ((index >> b) & 1);
    return BitReversed ? reversed : index;
  endfunction

  assign n            = NMax < 32 ? NMax : 1 << header_o[46:43];
  assign n_o          = 11'(n);
  assign cfg_tready_o = (state_q == Header && open_q < InFlight) || state_q == Leaves;
  assign llr_tready_o = state_q == Llrs;
  assign begins       = state_q == Waiting && room_i;
  assign llr_moves    = llr_valid_o && llr_ready_i;
  assign mask_moves   = mask_valid_o && mask_ready_i;
  assign llrs_end     = !llr_left_q || (llr_moves && llr_last_o);
  assign mask_ends    = !mask_valid_o || (mask_moves && mask_last_o);
  assign llr_last_o   = llr_next_q >= n;
  assign mask_last_o  = mask_next_q >= n;

  always_comb begin
    case (Start)
      0:       start_o = first_q && llr_valid_o;
      1:       start_o = state_q == Starting;
      2:       start_o = state_q == Fed;
      default: start_o = open_q > 0;
    endcase
  end

  always_ff @(posedge clk_i) begin
    case (state_q)
      Header:   if (cfg_tvalid_i && cfg_tready_o) state_q <= Leaves;
      Leaves:   if (cfg_tvalid_i && cfg_tlast_i) state_q <= Llrs;
      Llrs:     if (llr_tvalid_i && llr_tlast_i) state_q <= Waiting;
      Waiting:  if (begins) state_q <= Start == 1 ? Starting : Feeding;
      Starting: state_q <= Feeding;
      Feeding:  if (llrs_end && mask_ends) state_q <= Fed;
      default:  state_q <= Header;
    endcase
    open_q   <= open_q + int'(begins) - int'(ended_i && open_q > 0);
    random_q <= {random_q[14:0], ^(random_q & 16'hb400)};
    if (!rst_ni) {state_q, open_q, random_q} <= {Header, 32'd0, 16'd1};
  end

  // The beat after the header holds options, and is skipped.
  always_ff @(posedge clk_i) begin
    if (state_q == Header && cfg_tvalid_i && cfg_tready_o) begin
      {header_o, beat_q, gaps_q} <= {cfg_tdata_i, -32'sd1, 1'b0};
    end else if (state_q == Leaves && cfg_tvalid_i) begin
      if (beat_q >= 0) info_q[32*beat_q+:32] <= cfg_tdata_i[31:0] & ~cfg_tdata_i[63:32];
      beat_q <= cfg_tlast_i ? 0 : beat_q + 1;
    end else if (state_q == Llrs && llr_tvalid_i) begin
      llrs_q[32*beat_q+:32] <= llr_tdata_i;
      beat_q <= beat_q + 1;
    end else if (state_q == Leaves || state_q == Llrs) begin
      gaps_q <= Gaps;
    end
    if (!rst_ni) header_o <= '0;
  end

  always_ff @(posedge clk_i) begin
    if (begins || (llr_moves && !llr_last_o)) begin
      for (int lane = 0; lane < LlrsABeat; lane++) begin
        automatic int index = (begins ? 0 : llr_next_q) + (LlrHigh ? LlrsABeat - 1 - lane : lane);
        llr_o[lane] <= index < n ? converted(llrs_q[place(index)]) : '0;
      end
      llr_next_q <= (begins ? 0 : llr_next_q) + LlrsABeat;
    end
    if (begins) {llr_valid_o, llr_left_q, first_q} <= {Start != 1, 2'b11};
    else if (llr_moves && llr_last_o) {llr_valid_o, llr_left_q, first_q} <= '0;
    else if (llr_moves) {llr_valid_o, first_q} <= {!(gaps_q && random_q[0]), 1'b0};
    else if (llr_left_q && !llr_valid_o) llr_valid_o <= state_q == Starting || random_q[0];
    if (!rst_ni) {llr_valid_o, llr_left_q, first_q, llr_next_q, llr_o} <= '0;
  end

  always_ff @(posedge clk_i) begin
    if (begins || (mask_moves && !mask_last_o)) begin
      for (int lane = 0; lane < MaskABeat; lane++) begin
        automatic int index = (begins ? 0 : mask_next_q) + (MaskHigh ? MaskABeat - 1 - lane : lane);
        mask_o[lane] <= (index < n && info_q[index]) == MaskOfInfo;
      end
      mask_next_q <= (begins ? 0 : mask_next_q) + MaskABeat;
    end
    mask_valid_o <= begins || !mask_ends;
    if (!rst_ni) {mask_valid_o, mask_next_q, mask_o} <= '0;
  end
endmodule
