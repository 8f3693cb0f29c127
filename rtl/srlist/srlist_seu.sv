// One path's sequence extension unit (fig. 9): for every repetition sequence, the source node's
// LLRs (eq. 10), the metric (eq. 12) and the parity groups (eqs. 13 and 14). Combinational.
//
// Bit t of a sequence's number is the bit that the t-th left descendant repeats. A sequence that
// would repeat a 1 in an R0 descendant gets a dead metric.
module srlist_seu import polar_pkg::*, srlist_pkg::*; #(
  parameter  int unsigned SMax  = 4,
  localparam int unsigned Size  = 2 ** max_sr_stage(SMax),
  localparam int unsigned Width = Size / 2                  // Of the largest source.
) (
  input  logic                       en_i,
  input  kind_e                      kind_i,
  input  logic    [2:0]              stage_i,
  input  logic    [1:0]              depth_i,
  input  logic    [2:0]              reps_i,
  input  logic    [Width-1:0]        free_i,  // The source's bits that are not shortened.
  input  llr_t    [Size-1:0]         llr_i,
  input  path_t                      path_i,
  output llr_t    [SMax-1:0][Width-1:0] source_o,
  output groups_t [SMax-1:0]         groups_o,
  output path_t   [SMax-1:0]         path_o
);
  // Halves a node `level` stages below the top: the right child's LLRs, given the left child's bit.
  function automatic beat_t fold(beat_t llr, int level, logic repeated);
    logic [2:0] below = stage_i - 3'(level + 1);
    bits_t inside_child = leaf_mask(below);
    beat_t upper = skip_llrs(llr, below);
    beat_t folded = '0;
    for (int j = 0; j < Width; j++) begin
      if (j < Width >> level && inside_child[j]) folded[j] = llr_g(llr[j], upper[j], repeated);
    end
    return folded;
  endfunction

  bits_t inside_source;
  assign inside_source = leaf_mask(stage_i - 3'(depth_i));

  for (genvar k = 0; k < SMax; k++) begin : g_sequence
    localparam logic [2:0] Choice = k;

    logic used;
    llr_t [Width-1:0] source;
    bits_t hard;
    weak_t [1:0] least;
    cost_t cost;

    assign used = en_i && (Choice & ~reps_i) == '0;

    always_comb begin
      beat_t llr;
      llr    = '0;
      source = '0;
      hard   = '0;
      if (used) begin
        llr = fold(beat_t'(llr_i), 0, Choice[0]);
        for (int t = 1; t < $clog2(SMax); t++) if (2'(t) < depth_i) llr = fold(llr, t, Choice[t]);
        for (int j = 0; j < Width; j++) begin
          source[j] = inside_source[j] && !free_i[j] ? Certain : llr[j];
          hard[j]   = source[j].neg;
        end
      end
    end

    polar_cost #(.Size(Size)) u_penalty (
      .en_i  (used),
      .llr_i,
      .bits_i(Size'(repeat_sums(hard, stage_i, depth_i, Choice))),
      .cost_o(cost)
    );

    srlist_cas_tree #(.Size(Width)) u_comp (
      .en_i      (used),
      .llr_i     (source),
      .eligible_i(free_i),
      .least_o   (least)
    );

    assign source_o[k] = source;
    assign groups_o[k] = form_groups(kind_i, least, hard);
    assign path_o[k]   = used ? charge(path_i, cost) : Dead;
  end
endmodule
