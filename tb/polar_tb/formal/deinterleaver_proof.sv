`include "formal.svh"

// TS 38.212 clause 5.3.1.1 walks its table, skips the entries below 164 - K, and sends the message
// bit that each other entry names. polar_downlink_crc puts each bit back, for any slot and place.
module deinterleaver_proof #(
  parameter int L = 2
) (
  input logic [7:0]          k_i,
  input logic [L-1:0][163:0] bits_i,
  input logic [7:0]          place_i  // Bit n of the message is at place 164 - K + n.
);
  `FORMAL_NO_RESET

  // Table 5.3.1.1-1.
  localparam logic [7:0] Table[164] = '{
    0, 2, 4, 7, 9, 14, 19, 20, 24, 25, 26, 28, 31, 34, 42, 45, 49, 50, 51, 53, 54, 56, 58, 59, 61,
    62, 65, 66, 67, 69, 70, 71, 72, 76, 77, 81, 82, 83, 87, 88, 89, 91, 93, 95, 98, 101, 104, 106,
    108, 110, 111, 113, 115, 118, 119, 120, 122, 123, 126, 127, 129, 132, 134, 138, 139, 140, 1, 3,
    5, 8, 10, 15, 21, 27, 29, 32, 35, 43, 46, 52, 55, 57, 60, 63, 68, 73, 78, 84, 90, 92, 94, 96,
    99, 102, 105, 107, 109, 112, 114, 116, 121, 124, 128, 130, 133, 135, 141, 6, 11, 16, 22, 30, 33,
    36, 44, 47, 64, 74, 79, 85, 97, 100, 103, 117, 125, 131, 136, 142, 12, 17, 23, 37, 48, 75, 80,
    86, 137, 143, 13, 18, 38, 144, 39, 145, 40, 146, 41, 147, 148, 149, 150, 151, 152, 153, 154,
    155, 156, 157, 158, 159, 160, 161, 162, 163
  };

  logic [L-1:0][163:0] message;
  logic [7:0] first, sent;  // The first place in use, and the bits sent before that of place_i.
  logic found;

  polar_downlink_crc #(.L(L)) dut (
    .en_i(1'b1), .k_i, .masked_i(1'b0), .rnti_i('0), .bits_i, .message_o(message), .holds_o()
  );

  assign first = 8'd164 - k_i;

  always_comb begin
    {found, sent} = '0;
    for (int m = 0; m < 164; m++) begin
      found |= Table[m] == place_i;
      sent += 8'(!found && Table[m] >= first);
    end
  end

  `ASSUME(k_is_legal, k_i >= 25 && k_i <= 164)
  `ASSUME(place_exists, place_i < 164)

  for (genvar l = 0; l < L; l++) begin : g_slot
    `CLAIM(puts_each_bit_back, place_i >= first, found && message[l][place_i] == bits_i[l][sent])
    `CLAIM(clears_the_rest, place_i < first, !message[l][place_i])
  end
  `COVER(k_i == 140 && place_i == 41 && message[L-1][place_i])
endmodule
