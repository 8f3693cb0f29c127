// SPDX-License-Identifier: MIT

// Number formats, special nodes and jobs of the two-staged adaptive decoder.
//
// Xia, Fan and Tsui, "High Throughput Polar Decoding Using Two-Staged Adaptive Successive
// Cancellation List Decoding", 2019. Section and table numbers in this folder are that paper's.
package tascl_pkg;
  import polar_pkg::*;

  localparam int unsigned NMax = 1024;
  localparam int unsigned SubLeaves = 16;  // Of a sub-code.
  localparam int unsigned RoundNodes = 3;  // Special nodes between two sorts.
  localparam int unsigned Candidates = 16;  // Two paths, doubled by each of them.

  typedef logic [SubLeaves-1:0] sub_bits_t;

  // Table III, and one parity-check bit of the uplink. The codes are those of srlist_pkg.
  typedef enum logic [2:0] {
    Rate0,
    Rep,
    Rate1,
    Spc,
    Spc2,
    ParityCheck,
    Rep2
  } special_e;

  typedef struct packed {
    special_e   kind;
    logic [2:0] stage;
    logic [3:0] offset;  // Its first leaf within the sub-code.
  } special_t;

  function automatic sub_bits_t sub_mask(logic [2:0] stage);
    return sub_bits_t'(leaf_mask(stage));
  endfunction

  // Encodes each block of 2**stages leaves by itself. It is its own inverse.
  function automatic sub_bits_t encode_blocks(sub_bits_t bits, int stages);
    logic [3:0][SubLeaves-1:0] left_halves = 64'h00ff_0f0f_3333_5555;
    for (int s = 0; s < stages; s++) bits ^= bits >> (1 << s) & left_halves[s];
    return bits;
  endfunction

  // The option beat of a configuration, without its 32 reserved bits.
  typedef struct packed {
    logic [15:0] latency;   // From the frame's start to its result; 0 for as soon as possible.
    logic [15:0] interval;  // From its start to the next frame's.
  } timing_t;

  typedef struct packed {
    header_t    header;
    bits_t      busy;  // Bit b: block b has a leaf to decode.
    logic [5:0] slot;  // In the output buffer.
  } job_t;

  typedef struct packed {
    logic [NMax-1:0] payload;
    result_t         header;
  } outcome_t;

  // What the trace adds to the record of a node of the SR-List decoder.
  typedef struct packed {
    logic [15:0]                 served;
    logic [7:0]                  queued;
    sub_bits_t [Candidates-1:0]  candidate_leaves;
    logic [Candidates-1:0][15:0] candidate_metric;
    logic [7:0]                  attempt;
  } extra_t;

  function automatic int unsigned lane_bits(int unsigned slots);
    return srlist_pkg::trace_bits(slots, NMax) + $bits(extra_t);
  endfunction
endpackage
