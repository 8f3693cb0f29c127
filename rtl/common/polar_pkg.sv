// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// The packets of docs/ports.md, and the numbers at their default widths. Two macros set those.
`ifndef POLAR_LLR_W
`define POLAR_LLR_W 6
`endif
`ifndef POLAR_PM_W
`define POLAR_PM_W 7
`endif

package polar_pkg;
  localparam int unsigned LlrW = `POLAR_LLR_W;  // 4 to 8.
  localparam int unsigned PmW = `POLAR_PM_W;  // LlrW to 12.
  localparam int unsigned BeatLlrs = 32;  // LLRs in a beat of the LLR port, and in a full node.

  localparam type `POLAR_NUMBER_TYPES(LlrW, PmW);
  typedef logic [BeatLlrs-1:0] bits_t;

  `include "polar_arithmetic.svh"

  // For a design at the default widths. A module with POLAR_WIDTHS calls the functions.
  localparam int unsigned CostW = $bits(cost_t);
  localparam llr_t Certain = '{neg: 1'b0, mag: '1};
  localparam path_t Dead = '1;
  localparam logic unused_defaults = ^{CostW, Certain, Dead};

  // Of two or four entries, the first with the least key. An entry is a key above `tag_bits` other
  // bits. Comparing all six pairs side by side is faster than two rounds.
  function automatic logic [31:0] least_of_2(logic [31:0] a, b, int tag_bits);
    return a ^ (a ^ b) & -32'(b >> tag_bits < a >> tag_bits);
  endfunction

  function automatic logic [31:0] least_of_4(logic [31:0] a, b, c, d, int tag_bits);
    logic ba = b >> tag_bits < a >> tag_bits, ca = c >> tag_bits < a >> tag_bits;
    logic da = d >> tag_bits < a >> tag_bits, cb = c >> tag_bits < b >> tag_bits;
    logic db = d >> tag_bits < b >> tag_bits, dc = d >> tag_bits < c >> tag_bits;
    logic [3:0] wins = {da & db & dc, ca & cb & !dc, ba & !cb & !db, !ba & !ca & !da};
    return a & -32'(wins[0]) | b & -32'(wins[1]) | c & -32'(wins[2]) | d & -32'(wins[3]);
  endfunction

  // One bit for each leaf of a node at `stage`.
  function automatic bits_t leaf_mask(logic [2:0] stage);
    return ~(~bits_t'(0) << (32'd1 << stage));
  endfunction

  // Bits of a number below `count`.
  function automatic int unsigned index_bits(int unsigned count);
    return $clog2(count + 32'(count == 1));
  endfunction

  // Bit i is the XOR of the information bits that lie a multiple of five before leaf next + i.
  typedef logic [4:0] cyclic_t;

  // The roles of 32 leaves, as {high, low}: 0 frozen, 1 information, 2 parity check, 3 shortened.
  typedef struct packed {
    bits_t high;
    bits_t low;
  } leaves_t;

  typedef enum logic [2:0] {
    CrcNone,
    Crc6,
    Crc8,
    Crc11,
    Crc16,
    Crc24c
  } crc_e;

  // The generator polynomial; bit i is the coefficient of D**i.
  function automatic logic [24:0] crc_polynomial(crc_e crc);
    case (crc)
      Crc6:    return 25'h61;
      Crc8:    return 25'h19b;
      Crc11:   return 25'he21;
      Crc16:   return 25'h11021;
      Crc24c:  return 25'h1b2b117;
      default: return 25'h1;
    endcase
  endfunction

  function automatic logic [10:0] crc_length(crc_e crc);
    case (crc)
      Crc6:    return 6;
      Crc8:    return 8;
      Crc11:   return 11;
      Crc16:   return 16;
      Crc24c:  return 24;
      default: return 0;
    endcase
  endfunction

  typedef logic [23:0] residue_t;

  // Divides by D, modulo the polynomial whose upper coefficients are `taps`.
  function automatic residue_t crc_step(residue_t weight, residue_t taps);
    return (weight >> 1) ^ (taps & {24{weight[0]}});
  endfunction

  // The power series of 1 over the polynomial; bit 31 - i is the coefficient of D**i.
  function automatic bits_t crc_reciprocal(crc_e crc);
    case (crc)
      Crc6:    return 32'h8629e8e4;
      Crc8:    return 32'he275a0ab;
      Crc11:   return 32'h84513f0f;
      Crc16:   return 32'h84298ae6;
      Crc24c:  return 32'hd10f893c;
      default: return 32'h80000000;
    endcase
  endfunction

  // Bit 0 of a weight after `steps` of crc_step, up to 31. So no feedback bit waits for another.
  function automatic logic crc_look_ahead(residue_t weight, bits_t reciprocal, int steps);
    return ^(weight & residue_t'(reciprocal >> (31 - steps)));
  endfunction

  // The place of an information bit in the message, and its weight D**-offset in the CRC.
  typedef struct packed {
    logic [10:0] offset;
    residue_t    weight;
  } cursor_t;

  localparam cursor_t Origin = '{offset: '0, weight: 24'd1};

  // 32 leaves of a code, and the cursor before the first of them.
  typedef struct packed {
    cursor_t cursor;
    leaves_t leaves;
  } block_t;

  localparam int unsigned InterleavedBits = 164;  // The largest K of the input interleaver.

  // The first beat of a configuration packet, without its 12 reserved bits.
  typedef struct packed {
    logic        masked;       // Leading ones and RNTI.
    logic        interleaved;
    crc_e        crc;
    logic [3:0]  log_n;
    logic [10:0] k;
    logic [15:0] rnti;
    logic [15:0] frame;
  } header_t;

  function automatic logic header_is_legal(logic [63:0] word, logic [15:0] n_max);
    header_t header = header_t'(word[$bits(header_t)-1:0]);
    logic [15:0] n = 16'd1 << header.log_n;
    logic unused_ids = ^{header.frame, header.rnti};
    return word[63:$bits(header_t)] == '0 && header.crc <= Crc24c
        && n >= 32 && n <= n_max && header.k > crc_length(header.crc) && 16'(header.k) <= n
        && (header.interleaved ? header.crc == Crc24c && header.k <= 11'(InterleavedBits)
                               : !header.masked);
  endfunction

  typedef enum logic [3:0] {
    StatusOk,
    StatusBadHeader,
    StatusBadNode,
    StatusBadOrder,
    StatusBadCount,
    StatusTooLong,
    StatusLlrShort,
    StatusLlrLong,
    StatusBadOption,
    StatusBadGraph
  } status_e;

  // The first beat of a result packet.
  typedef struct packed {
    logic        overflow;  // A full buffer cost the frame its next attempt.
    logic [2:0]  attempt;   // The one that made this result, from 0.
    logic [11:0] metric;
    logic [7:0]  passing;   // Live paths whose CRC holds.
    logic [7:0]  path;
    logic        crc_ok;
    status_e     status;
    logic [10:0] length;    // Payload bits.
    logic [15:0] frame;
  } result_t;
endpackage
