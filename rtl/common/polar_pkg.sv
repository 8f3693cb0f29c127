// SPDX-License-Identifier: MIT

// Number formats, their arithmetic (docs/arithmetic.md) and the packets of docs/ports.md.
// The two widths are macros, since a package takes no parameters.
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
  localparam int unsigned CostW = PmW + 5;  // Holds a metric plus 32 magnitudes.

  typedef logic [LlrW-2:0] mag_t;
  typedef struct packed {
    logic neg;  // Favours bit 1. Never set with a magnitude of 0.
    mag_t mag;
  } llr_t;
  typedef llr_t [BeatLlrs-1:0] beat_t;
  typedef logic [BeatLlrs-1:0] bits_t;

  // A memory row: the same 32 offsets in each quarter of a stage's LLRs.
  typedef beat_t [3:0] row_t;

  typedef logic [CostW-1:0] cost_t;
  typedef logic [PmW-1:0] pm_t;  // Lower is likelier. Saturates, never wraps.
  typedef struct packed {
    logic dead;  // An empty slot. It is all ones, so it sorts after every live path.
    pm_t  pm;
  } path_t;

  localparam llr_t Certain = '{neg: 1'b0, mag: '1};
  localparam path_t Dead = '1;

  // Data is chosen by masks here and in the adder and search trees. The gates are the same, and a
  // simulator runs a mask much faster than a branch that it cannot predict.
  function automatic mag_t choose(logic second, mag_t a, mag_t b);
    return a ^ ((a ^ b) & -mag_t'(second));
  endfunction

  // From the port's two's complement.
  function automatic llr_t llr_clip(logic [7:0] value);
    logic [7:0] mag = value[7] ? -value : value;
    return '{neg: value[7], mag: mag > 8'(Certain.mag) ? Certain.mag : mag_t'(mag)};
  endfunction

  // Bit i: the lowest i bits of a are larger than those of b.
  function automatic logic [LlrW-1:0] larger(mag_t a, mag_t b);
    return ({1'b0, b} - {1'b0, a}) ^ {1'b0, a ^ b};
  endfunction

  function automatic llr_t llr_f(llr_t a, llr_t b);
    logic a_larger = 1'(larger(a.mag, b.mag) >> (LlrW - 1));
    return {(a.neg ^ b.neg) & (a.mag != '0) & (b.mag != '0), choose(a_larger, a.mag, b.mag)};
  endfunction

  // The sum and the gap of the magnitudes share their last XOR. The gap borrows wherever the lower
  // bits differ and are ordered the other way than the whole.
  function automatic llr_t llr_g(llr_t a, llr_t b, logic left_sum);
    mag_t differs = a.mag ^ b.mag;
    logic [LlrW-1:0] order = larger(a.mag, b.mag);
    logic [LlrW-1:0] carries = ({1'b0, a.mag} + {1'b0, b.mag}) ^ {1'b0, differs};
    logic opposed = a.neg ^ left_sum ^ b.neg, a_larger = order[LlrW-1], overflows = carries[LlrW-1];
    mag_t borrows = (differs ^ -differs) & (mag_t'(order) ^ -mag_t'(a_larger));
    return {
      (b.neg ^ (opposed & a_larger)) & !(opposed & (differs == '0)),
      (differs ^ choose(opposed, mag_t'(carries), borrows)) | -mag_t'(overflows && !opposed)
    };
  endfunction

  // One processing element: g towards a right child, else f.
  function automatic llr_t llr_child(llr_t a, llr_t b, logic right, logic left_sum);
    /*verilator no_inline_task*/
    return right ? llr_g(a, b, left_sum) : llr_f(a, b);
  endfunction

  // A dead slot stays dead, because its metric is already saturated.
  function automatic path_t charge(path_t path, cost_t cost);
    cost_t sum = cost_t'(path.pm) + cost;
    return '{dead: path.dead, pm: sum[CostW-1:PmW] != '0 ? '1 : sum[PmW-1:0]};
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
