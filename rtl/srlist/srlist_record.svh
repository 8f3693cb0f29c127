// SPDX-License-Identifier: MIT

// The trace record of a list decoder's node (docs/ports.md), for a given list size and length.
`ifndef SRLIST_RECORD_SVH
`define SRLIST_RECORD_SVH

`define POLAR_NODE_RECORD(name, slots, n_max) \
  typedef struct packed { \
    logic [slots-1:0][n_max-1:0] stored_partial_sums; \
    logic [slots-1:0][31:0]      partial_sums; \
    logic [slots-1:0][7:0]       parent; \
    logic [slots-1:0][15:0]      path_metric; \
    logic [slots-1:0][7:0]       alive; \
    logic [15:0]                 floor_metric; \
    logic [7:0]                  forks; \
    logic [slots-1:0][31:0][7:0] llr; \
    logic [slots-1:0][7:0]       entered; \
    logic [7:0]                  reps, depth, kind, size; \
    logic [15:0]                 position, frame; \
  } name;

`endif
