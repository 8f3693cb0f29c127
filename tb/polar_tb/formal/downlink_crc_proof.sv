`include "formal.svh"

// TS 38.212 clause 7.3.2 puts 24 ones before the payload, appends the parity bits that make the
// whole a multiple of CRC24C (clause 5.1), and adds the RNTI to the last 16. So a message is valid
// exactly if, after the ones, its remainder is the RNTI. Without the mask, the remainder is 0.
// deinterleaver_proof shows that message_o is that message.
module downlink_crc_proof import crc_definitions_pkg::*; #(
  parameter int L     = 2,
  parameter int Rntis = 2
) (
  input logic [7:0]             k_i,
  input logic                   masked_i,
  input logic [Rntis-1:0][15:0] rnti_i,
  input logic [L-1:0][163:0]    bits_i
);
  `FORMAL_NO_RESET

  localparam int Last = 164 + 24 - 1;  // The highest power of D in a message with its ones.

  // The coefficient of D**n has index Last - n, which gives each XOR the order that it has in the
  // RTL: a SAT solver cannot reorder a long XOR.
  typedef logic [Last:0] polynomial_t;

  // Entry b marks the powers of D whose remainder has bit b.
  function automatic polynomial_t [23:0] list_powers();
    polynomial_t [23:0] powers;
    logic [23:0] power = 24'd1;
    for (int n = 0; n <= Last; n++) begin
      for (int b = 0; b < 24; b++) powers[b][Last-n] = power[b];
      power = times_d(power, Polynomials[5]);
    end
    return powers;
  endfunction

  localparam polynomial_t [23:0] Powers = list_powers();

  logic [L-1:0][163:0] message;
  logic [L-1:0][Rntis-1:0] holds;

  polar_downlink_crc #(.L(L), .Rntis(Rntis)) dut (
    .en_i(1'b1), .k_i, .masked_i, .rnti_i, .bits_i, .message_o(message), .holds_o(holds)
  );

  `ASSUME(k_is_legal, k_i >= 25 && k_i <= 164)

  for (genvar l = 0; l < L; l++) begin : g_slot
    polynomial_t dividend;
    logic [23:0] remainder;

    // The last bit of the message is the coefficient of D**0, and the ones start at D**K.
    always_comb begin
      for (int n = 0; n <= Last; n++) begin
        dividend[Last-n] = masked_i && n >= int'(k_i) && n < int'(k_i) + 24;
      end
      for (int n = 0; n < 164; n++) if (n < int'(k_i)) dividend[Last-n] = message[l][163-n];
      for (int b = 0; b < 24; b++) remainder[b] = ^(dividend & Powers[b]);
    end

    for (genvar r = 0; r < Rntis; r++) begin : g_rnti
      `CLAIM(leaves_the_rnti, masked_i, holds[l][r] == (remainder == {8'd0, rnti_i[r]}))
      `CLAIM(leaves_nothing, !masked_i, holds[l][r] == (remainder == '0))
    end
  end
  `COVER(masked_i && k_i == 40 && holds[L-1] == 1 << (Rntis - 1))
endmodule
