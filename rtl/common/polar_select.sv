// Forms a frame's result: the best path whose CRC holds, or the best of all if none does. Ties go
// to the lowest slot. A refused frame gets its id and status, and zeros. Combinational.
// Golden model: choose().
module polar_select import polar_pkg::*; #(
  parameter int unsigned L    = 8,
  parameter int unsigned NMax = 1024
) (
  input  logic                    en_i,
  input  header_t                 header_i,
  input  status_e                 status_i,
  input  path_t [L-1:0]           path_i,
  input  logic  [L-1:0][NMax-1:0] bits_i,
  input  logic  [L-1:0]           clean_i,  // The verdict of polar_crc.
  output result_t                 result_o,
  output logic  [NMax-1:0]        payload_o
);
  typedef struct packed {
    logic dead;
    logic fails;
    pm_t  pm;
  } merit_t;

  logic decoded;
  logic [7:0] dropped;
  logic [L-1:0][InterleavedBits-1:0] interleaved, message;
  logic [L-1:0] downlink_holds, passes;
  merit_t [L-1:0] merit;
  merit_t best;
  logic [index_bits(L)-1:0] winner;

  assign decoded = en_i && status_i == StatusOk;
  assign dropped = 8'(InterleavedBits) - header_i.k[7:0];

  polar_downlink_crc #(.L(L)) u_downlink_crc (
    .en_i     (decoded && header_i.interleaved),
    .dropped_i(dropped),
    .masked_i (header_i.masked),
    .rnti_i   (header_i.rnti),
    .bits_i   (interleaved),
    .message_o(message),
    .holds_o  (downlink_holds)
  );

  for (genvar l = 0; l < L; l++) begin : g_slot
    assign interleaved[l] = bits_i[l][InterleavedBits-1:0];
    assign passes[l] = !path_i[l].dead
        && (header_i.interleaved ? downlink_holds[l] : clean_i[l] || header_i.crc == CrcNone);
    assign merit[l] = '{dead: path_i[l].dead, fails: !passes[l], pm: path_i[l].pm};
  end

  if (L > 1) begin : g_list
    polar_rank_sorter #(.X(L), .Y(1), .KeyW($bits(merit_t))) u_best (
      .en_i   (decoded),
      .key_i  (merit),
      .key_o  (best),
      .index_o(winner)
    );
  end else begin : g_single
    assign {best, winner} = {merit[0], 1'b0};
  end

  always_comb begin
    result_o  = '{frame: header_i.frame, status: status_i, default: '0};
    payload_o = '0;
    if (decoded) begin
      result_o.length  = header_i.k - crc_length(header_i.crc);
      result_o.crc_ok  = !best.fails;
      result_o.path    = 8'(winner);
      result_o.passing = 8'($countones(passes));
      result_o.metric  = 12'(best.pm);
      payload_o        = header_i.interleaved ? NMax'(message[winner]) >> dropped : bits_i[winner];
    end
  end

  logic unused_bits;
  assign unused_bits = ^{best.dead, header_i.log_n};
endmodule
