// SPDX-License-Identifier: MIT

// The configuration beat of the complete core, and the sizes that TS 38.212 derives from it.
// Clause numbers in this folder are that standard's.
package nr_core_pkg;
  import polar_pkg::*;

  localparam int unsigned NMax = 1024;
  localparam int unsigned Lanes = 8;  // LLRs that rate recovery moves in a cycle.
  localparam int unsigned Rntis = 4;

  typedef enum logic [2:0] {
    LinkDl,
    LinkUl,
    LinkBch,
    LinkPsbch,
    LinkSci2
  } link_e;

  typedef struct packed {
    logic [13:0]      reserved_high;
    logic [1:0]       more_rntis;    // How many of other_rntis count.
    logic [2:0][15:0] other_rntis;
    logic [2:0]       reserved_middle;
    logic [1:0]       more_sizes;    // How many of other_sizes count.
    logic [2:0][7:0]  other_sizes;
    logic [2:0]       ssb;           // A broadcast skips this many times G scrambling bits.
    logic             descramble;
    logic [30:0]      c_init;
    logic [2:0]       reserved_low;
    link_e            link;
    logic [14:0]      g;
    logic [10:0]      a;
    logic [15:0]      rnti;
    logic [15:0]      frame;
  } request_t;

  typedef enum logic [1:0] {
    Repetition,
    Puncturing,
    Shortening
  } mode_e;

  // One segment's code.
  typedef struct packed {
    mode_e       mode;
    logic [3:0]  log_n;
    logic [13:0] e;
    logic [9:0]  k;
  } sizes_t;

  // A run of the decoder is a job: one segment, one size of a blind frame, or a refusal. This says
  // how its payload goes into the frame's result.
  typedef struct packed {
    logic        first, last;  // Of its frame.
    logic        segment;      // It is one of two.
    logic [10:0] a;
  } part_t;

  typedef struct packed {
    header_t               header;
    logic [Rntis-2:0][15:0] other_rntis;
    status_e               status;
    part_t                 part;
    bits_t                 busy;  // Bit b: block b has a leaf to decode.
    logic                  slot;  // The half of the frame memory that holds its leaves and LLRs.
  } job_t;

  // A place in the circular buffer of clause 5.4.1.2, which has 1024 on the uplink and else 512.
  typedef logic [9:0] place_t;
  typedef logic signed [11:0] sum_t;  // Of up to 16 LLRs.

  // Clause 6.3.1.2.1.
  function automatic logic is_split(link_e link, logic [10:0] a, logic [14:0] g);
    return link == LinkUl && (a >= 1013 || (a >= 360 && g >= 1088));
  endfunction

  function automatic crc_e crc_of(link_e link, logic [10:0] a);
    return link != LinkUl ? Crc24c : a < 20 ? Crc6 : Crc11;
  endfunction

  // K, with the filler bit of an odd A or the downlink's padding to 12 bits.
  function automatic logic [10:0] info_bits(link_e link, logic [10:0] a, logic split);
    logic [10:0] payload = split ? (a >> 1) + 11'(a[0]) : a < 12 ? 11'd12 : a;
    return payload + crc_length(crc_of(link, a));
  endfunction

  // The width of a trace record.
  function automatic int unsigned record_bits(int unsigned slots);
    return 88 + slots * (328 + NMax) + 8 * (1 + 2 * NMax);
  endfunction
endpackage
