// SPDX-License-Identifier: MIT
`include "polar_widths.svh"

// POLAR_WIDTHS, and the NPU's own types that depend on them.
`ifndef SRLIST_WIDTHS_SVH
`define SRLIST_WIDTHS_SVH

// weak_t    The least reliable bit of some set, or `none` if the set is empty.
// groups_t  What Wagner decoding needs (eqs. 13 and 14), for the even bits and for the odd bits.
//           Only TYPE-III keeps them apart: for SPC and R1 both entries describe the whole node.
//           `odd` says that a group's hard decisions have odd parity, and is never set for R1.
`define SRLIST_WIDTHS \
  `POLAR_WIDTHS, \
  weak_t   = struct packed {logic none; mag_t mag; logic [4:0] index;}, \
  groups_t = struct packed {weak_t [1:0] least; logic [1:0] odd;}, \
  wagner_t = logic [LlrBits-1:0]

`endif
