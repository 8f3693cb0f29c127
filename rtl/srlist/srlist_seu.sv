// SPDX-License-Identifier: MIT
`include "srlist_widths.svh"

// One path's sequence extension unit (fig. 9): for every repetition sequence, the source node's
// LLRs (eq. 10), the metric (eq. 12) and the parity groups (eqs. 13 and 14). Combinational.
//
// Bit t of a sequence's number is the bit that the t-th left descendant repeats. A sequence that
// would repeat a 1 in an R0 descendant gets a dead metric.
module srlist_seu import polar_pkg::*, srlist_pkg::*; #(
  parameter  int unsigned SMax  = 4,
  localparam int unsigned Size  = 2 ** max_sr_stage(SMax),
  localparam int unsigned Width = Size / 2,                 // Of the largest source.
  `SRLIST_WIDTHS
) (
  input  logic                          en_i,     // While low, the outputs mean nothing.
  input  kind_e                         kind_i,
  input  logic    [2:0]                 stage_i,
  input  logic    [1:0]                 depth_i,
  input  logic    [2:0]                 reps_i,
  input  logic    [Width-1:0]           free_i,   // The source's bits that are not shortened.
  input  llr_t    [Width-1:0]           lower_i,  // The two halves of the node. Beyond their ends
  input  llr_t    [Width-1:0]           upper_i,  // they have no meaning.
  input  path_t                         path_i,
  output llr_t    [SMax-1:0][Width-1:0] source_o,
  output groups_t [SMax-1:0]            groups_o,
  output path_t   [SMax-1:0]            path_o,
  output wagner_t [SMax-1:0]            wagner_o  // What Wagner decoding will add to path_o.
);
  `include "polar_arithmetic.svh"
  `include "srlist_arithmetic.svh"

  typedef llr_t [Width-1:0] half_t;

  function automatic half_t right_child(half_t lower, half_t upper, int size, logic choice);
    for (int j = 0; j < size; j++) lower[j] = llr_g(lower[j], upper[j], choice);
    return lower;
  endfunction

  // Halves the node's right child once for each further left descendant, given that one's bit.
  function automatic half_t extend(half_t llr, logic [2:0] choice);
    for (int t = 1; t < $clog2(SMax); t++) begin
      if (2'(t) < depth_i) begin
        half_t upper = half_t'(upper_half(beat_t'(llr), stage_i - 3'(t), $clog2(Size) - t));
        llr = right_child(llr, upper, Width >> t, choice[t]);
      end
    end
    for (int j = 0; j < Width; j++) if (!free_i[j]) llr[j] = '0;  // Only its sign is read.
    return llr;
  endfunction

  // Eq. 12. A bit of the right child decides one LLR in each half of the node. Their magnitudes
  // are summed ahead, so that the bit only has to choose. Carry-save adders then sum the terms:
  // each takes three from the front of a queue and puts two at its end.
  function automatic path_t penalised(logic choice, logic [Width-1:0] guess);
    cost_t terms[3*Width-1];
    for (int j = 0; j < Width; j++) begin
      logic [LlrBits-1:0] low = {1'b0, lower_i[j].mag}, high = {1'b0, upper_i[j].mag}, due;
      logic opposed = lower_i[j].neg ^ choice ^ upper_i[j].neg;
      if (guess[j] != upper_i[j].neg) due = opposed ? high : low + high;
      else due = opposed ? low : '0;
      terms[j] = 2 * j < 1 << stage_i ? cost_t'(due) : '0;
    end
    terms[Width] = cost_t'(path_i.pm);
    for (int n = 0; n < Width - 1; n++) begin
      cost_t a = terms[3*n], b = terms[3*n+1], c = terms[3*n+2];
      terms[Width+2*n+1] = (a & b | (a ^ b) & c) << 1;
      terms[Width+2*n+2] = a ^ b ^ c;
    end
    return charge('{dead: path_i.dead, pm: '0}, terms[3*Width-3] + terms[3*Width-2]);
  endfunction

  half_t child[2];  // Of the node, for either bit of its left child.

  always_comb begin
    child = '{default: 'x};
    if (en_i) for (int b = 0; b < 2; b++) child[b] = right_child(lower_i, upper_i, Width, 1'(b));
  end

  for (genvar k = 0; k < SMax; k++) begin : g_sequence
    localparam logic [2:0] Choice = k;

    logic [Width-1:0] hard;
    weak_t [1:0] least;

    always_comb begin
      logic [Width-1:0] guess;  // The hard decisions, spread over the right child (eq. 11).
      {source_o[k], hard, guess, path_o[k]} = 'x;
      if (en_i) begin
        source_o[k] = extend(child[k%2], Choice);
        for (int j = 0; j < Width; j++) hard[j] = source_o[k][j].neg;
        guess = Width'(repeat_sums(bits_t'(hard), stage_i - 3'd1, depth_i - 2'd1, Choice >> 1));
        path_o[k] = penalised(Choice[0], guess) | ((Choice & ~reps_i) != '0 ? dead_path() : '0);
      end
    end

    srlist_cas_tree #(.Size(Width), `POLAR_SAME_WIDTHS) u_comp (
      .en_i,
      .llr_i     (source_o[k]),
      .eligible_i(free_i),
      .least_o   (least)
    );

    // TYPE-III's sum does not wait for the comparison between the groups.
    always_comb begin
      {groups_o[k], wagner_o[k]} = 'x;
      if (en_i) begin
        groups_o[k] = form_groups(kind_i, least, bits_t'(hard));
        wagner_o[k] = kind_i == KindType3
            ? wagner_cost(KindType3, form_groups(KindType3, least, bits_t'(hard)))
            : wagner_cost(KindSpc, groups_o[k]);
      end
    end
  end
endmodule
