// SPDX-License-Identifier: MIT

// The kernels that the generator wires into an unrolled decoder. Sections and equations in this
// folder are those of Kestel et al., "A 506 Gbit/s Polar Successive Cancellation List Decoder with
// CRC". A kernel is combinational unless it says otherwise. Its list has as many slots as there are
// paths at that place in the tree, so no slot is ever dead.
package unrolled_pkg;
  import polar_pkg::*;

  // What travels beside a frame.
  typedef struct packed {
    status_e     status;
    logic [15:0] rnti;
    logic [15:0] frame;
  } tag_t;
endpackage
