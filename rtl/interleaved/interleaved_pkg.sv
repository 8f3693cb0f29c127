// SPDX-License-Identifier: MIT

// Modes, graphs and jobs of the frame-interleaved decoder.
//
// Ren, Zhang, Blanc, Shen, Li, Balatsoukas-Stimming, Zhang and Burg, "A Node-Based Polar List
// Decoder with Frame Interleaving and Ensemble Decoding Support", 2024. Figure and section numbers
// in this folder are that paper's.
package interleaved_pkg;
  import polar_pkg::*;
  import srlist_pkg::*;

  localparam int unsigned NMax = 1024;
  localparam int unsigned SMax = 4;
  localparam int unsigned Buffers = 3;  // One for each context, and one that loads.

  // A permuted factor graph. The lower five stages are fixed, so it moves blocks of 32 leaves.
  // Field s is the stage of the original graph that stands at stage 5 + s, less 5.
  typedef logic [4:0][2:0] graph_t;
  localparam graph_t Original = {3'd4, 3'd3, 3'd2, 3'd1, 3'd0};

  // The original block that stands at `place` in the graph.
  function automatic logic [4:0] block_at(graph_t graph, logic [4:0] place);
    logic [4:0] block = '0;
    for (int s = 0; s < 5; s++) block |= 5'(place[s]) << graph[s];
    return block;
  endfunction

  typedef enum logic [1:0] {
    ModeNone,
    ModeFrames,
    ModeGraphs,
    ModeHybrid
  } mode_e;

  typedef struct packed {
    logic [2:0] last_graph;
    logic       s2, s1;
    mode_e      mode;
  } options_t;

  // A frame that has arrived. One that is refused has no options.
  typedef struct packed {
    header_t      header;
    status_e      status;
    options_t     options;
    graph_t [7:1] graphs;
    bits_t        busy;  // Bit b: block b has a leaf to decode.
  } frame_t;

  // One attempt: a frame on one graph.
  typedef struct packed {
    header_t    header;
    status_e    status;
    options_t   options;
    logic [2:0] attempt;
    graph_t     graph;
    logic [1:0] buffer;
  } job_t;

  // One cycle of a pass through up to three stages.
  typedef struct packed {
    pass_t upper;  // The first two.
    logic  third;
    logic  right;  // The third's turn.
    logic  stores; // It ends in the LLR memory, and not at a node.
  } descent_t;

  // Below the root, stages 7, 4 and 1 are stored, and stage 8 when the root is stage 10.
  function automatic logic [3:0] stored_below(logic [3:0] stage);
    if (stage == 10) return 8;
    if (stage > 7) return 7;
    if (stage > 4) return 4;
    return 4'(stage > 1);
  endfunction

  // What a context does in a cycle, as the trace shows it.
  typedef enum logic [3:0] {
    DoesNothing,
    WaitsForScu,
    InScu,
    WaitsForRsu,
    WaitsForBnu,
    InRsu,
    InRsuEarly,    // During the other context's turn in the BNU.
    LoadsBnu,
    LoadsBnuEarly,
    InWagner,
    InFork,
    InCutFork,     // The last one, by S2.
    Commits
  } activity_e;

  localparam int unsigned TracedCycles = 64;  // More than any node takes.

  function automatic int unsigned lane_bits(int unsigned slots);
    return trace_bits(slots, NMax) + 8 * (3 + TracedCycles);
  endfunction
endpackage
