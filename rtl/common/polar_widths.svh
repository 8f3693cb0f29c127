// SPDX-License-Identifier: MIT

// The widths of the numbers, as the parameters LlrBits and PmBits. A package takes no parameters,
// so each module declares the types for itself, and these hide those of polar_pkg:
//
//   module example import polar_pkg::*; #(`POLAR_WIDTHS) (input llr_t llr_i, ...);
//     `include "polar_arithmetic.svh"
//     polar_cost #(`POLAR_SAME_WIDTHS) u_cost (...);
`ifndef POLAR_WIDTHS_SVH
`define POLAR_WIDTHS_SVH

// llr_t   `neg` favours bit 1, and is never set with a magnitude of 0.
// row_t   A memory row: the same 32 offsets in each quarter of a stage's LLRs.
// cost_t  It holds a metric plus 32 magnitudes.
// pm_t    Lower is likelier. It saturates, and never wraps.
// path_t  A `dead` slot is empty. It is all ones, so it sorts after every live path.
`define POLAR_NUMBER_TYPES(llr_bits, pm_bits) \
  mag_t  = logic [llr_bits-2:0], \
  llr_t  = struct packed {logic neg; mag_t mag;}, \
  beat_t = llr_t [BeatLlrs-1:0], \
  row_t  = beat_t [3:0], \
  cost_t = logic [pm_bits+4:0], \
  pm_t   = logic [pm_bits-1:0], \
  path_t = struct packed {logic dead; pm_t pm;}

`define POLAR_WIDTHS \
  parameter int unsigned LlrBits = polar_pkg::LlrW, PmBits = polar_pkg::PmW, \
  localparam type `POLAR_NUMBER_TYPES(LlrBits, PmBits)

`define POLAR_SAME_WIDTHS .LlrBits(LlrBits), .PmBits(PmBits)

`endif
