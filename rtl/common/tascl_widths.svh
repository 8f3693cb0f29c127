// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// This lies here so that tascl needs no include path of its own.
`ifndef TASCL_WIDTHS_SVH
`define TASCL_WIDTHS_SVH

// POLAR_WIDTHS, and the fast decoder's own types that depend on them.
//
// candidate_t  A path that has been expanded within a sub-code. `origin` is the slot in which it
//              entered the sub-code.
`define TASCL_WIDTHS \
  `POLAR_WIDTHS, \
  sub_llr_t   = llr_t [SubLeaves-1:0], \
  candidate_t = struct packed {path_t path; logic origin; sub_bits_t leaves;}

// The fast decoder's LLRs have one bit more than the channel's.
`define TASCL_FAST_WIDTHS .LlrBits(LlrBits + 1), .PmBits(PmBits)

`endif
