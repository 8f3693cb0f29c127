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
  // Halves the node once for each left descendant: the right child's LLRs, given the left's bit.
  function automatic llr_t [Width-1:0] extend(logic [2:0] choice);
    llr_t [Size-1:0] llr = llr_i;
    for (int t = 0; t < $clog2(SMax); t++) begin
      logic [2:0] below = stage_i - 3'(t + 1);
      llr_t [Width-1:0] upper = '0;
      for (int s = 0; s < $clog2(Size) - t; s++) if (below == 3'(s)) upper = llr[1<<s+:Width];
      if (t == 0 || 2'(t) < depth_i) begin
        for (int j = 0; j < Width >> t; j++) llr[j] = llr_g(llr[j], upper[j], choice[t]);
      end
    end
    for (int j = 0; j < Width; j++) if (!free_i[j]) llr[j] = '0;  // Only its sign is read.
    return llr[Width-1:0];
  endfunction

  for (genvar k = 0; k < SMax; k++) begin : g_sequence
    localparam logic [2:0] Choice = k;

    logic used;
    llr_t [Width-1:0] source;
    logic [Width-1:0] hard;
    logic [Size-1:0] guess;  // The hard decisions, spread over the node (eq. 11).
    weak_t [1:0] least;
    cost_t cost;

    assign used        = en_i && (Choice & ~reps_i) == '0;
    assign source_o[k] = source;

    always_comb begin
      source = '0;
      hard   = '0;
      guess  = '0;
      if (used) begin
        source = extend(Choice);
        for (int j = 0; j < Width; j++) hard[j] = source[j].neg;
        guess = Size'(repeat_sums(bits_t'(hard), stage_i, depth_i, Choice));
      end
    end

    polar_cost #(.Size(Size)) u_penalty (
      .en_i  (used),
      .llr_i,
      .bits_i(guess),
      .cost_o(cost)
    );

    srlist_cas_tree #(.Size(Width)) u_comp (
      .en_i      (used),
      .llr_i     (source),
      .eligible_i(free_i),
      .least_o   (least)
    );

    always_comb begin
      groups_o[k] = '0;
      path_o[k]   = Dead;
      if (used) begin
        groups_o[k] = form_groups(kind_i, least, bits_t'(hard));
        path_o[k]   = charge(path_i, cost);
      end
    end
  end
endmodule
