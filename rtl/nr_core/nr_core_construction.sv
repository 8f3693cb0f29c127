// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// Gives each leaf its role (clauses 5.3.1.2 and 5.4.1.1), 32 leaves a cycle. Golden model:
// leaf_roles().
//
// A leaf's rank is its place in the reliability sequence, from the most reliable. A first pass, by
// rank, counts the leaves that rate matching leaves free, until it knows the last rank that is
// needed. A second pass, by position, compares each leaf's rank with that.
// Latency: the first block comes 4 cycles after start_i, and one more for each word of ranks read.
module nr_core_construction import polar_pkg::*, nr_core_pkg::*, nr_core_tables_pkg::*; (
  input  logic       clk_i,
  input  logic       rst_ni,
  input  logic       start_i,
  input  sizes_t     sizes_i,  // It holds from start_i until the last block.
  output logic       valid_o,
  output logic [4:0] block_o,
  output leaves_t    leaves_o,
  output logic       last_o
);
  typedef logic [9:0] index_t;

  // Only the uplink has a K from 18 to 25, and there it has three parity-check bits.
  localparam int unsigned LeastK = 18, MostParityK = 25;

  // The leaf of each rank, or the rank of each leaf.
  function automatic index_t [NMax-1:0] list_order(logic by_rank);
    index_t [NMax-1:0] order = 0;
    for (int i = 0; i < NMax; i++) begin
      order[by_rank ? ~index_t'(i) : Reliability[i]] = by_rank ? Reliability[i] : ~index_t'(i);
    end
    return order;
  endfunction

  // By K: of the K best leaves, the best whose row has the least weight. Whenever such a leaf is
  // wanted, N is 256 and rate matching takes none of them.
  function automatic index_t [7:0] list_lightest();
    index_t [7:0] lightest = '0;
    index_t best = '1;
    int k = 0;
    for (int i = NMax - 1; k < MostParityK; i--) begin
      if (Reliability[i] < 256) begin
        if ($countones(Reliability[i]) < $countones(best)) best = Reliability[i];
        k++;
        if (k >= LeastK) lightest[k%8] = best;
      end
    end
    return lightest;
  endfunction

  localparam index_t [NMax/32-1:0][31:0] Leaves = list_order(1'b1), Ranks = list_order(1'b0);
  localparam index_t [7:0] Lightest = list_lightest();

  // What rate matching leaves: the leaves from `low` up whose bit has a place from `from` to below
  // `to` in the circular buffer. Places are scaled to N = 1024.
  typedef struct packed {
    logic [10:0] low, from, to;
  } window_t;

  function automatic window_t window_of(sizes_t sizes);
    logic [11:0] n = 12'd1 << sizes.log_n, e = 12'(sizes.e);
    logic [11:0] quarters = e << 2 >= 12'd3 * n ? 12'd3 * n - (e << 1) : (n << 1) + (n >> 2) - e;
    logic [10:0] sent = 11'(e << (4'd10 - sizes.log_n));
    window_t window = '{low: '0, from: '0, to: 11'(NMax)};
    logic unused_k = ^sizes.k;
    if (sizes.mode == Shortening) window.to = sent;
    if (sizes.mode == Puncturing) begin
      window.low  = 11'((quarters + 12'd3) >> 2);
      window.from = 11'(NMax) - sent;
    end
    return window;
  endfunction

  typedef enum logic [1:0] {
    BuildIdle,
    BuildCount,
    BuildCut,
    BuildAssign
  } state_e;

  state_e state_q, state_d;
  window_t window_q;
  logic [4:0] word_q, free_word_q;  // The word that is looked at, and that of free_q.
  logic counts_q, assigns_q;        // What free_q is for.
  bits_t free_q;
  logic [10:0] seen_q;              // Free leaves in the words before free_q.
  logic enough, last_word;

  // Entry 0 is about the information bits, and entry 1 also about the parity-check bits below them.
  logic [1:0][10:0] wanted_q;
  logic [1:0][4:0] cut_word_q;
  logic [1:0][5:0] cut_count_q;
  bits_t [1:0] cut_free_q;
  index_t [1:0] last_rank_q;
  logic by_weight_q, has_parity, by_weight;

  assign has_parity = sizes_i.k <= 10'(MostParityK);
  assign by_weight  = has_parity && sizes_i.e > 14'(sizes_i.k) + 14'd189;
  assign enough     = counts_q && seen_q + 11'($countones(free_q)) >= wanted_q[1];
  assign last_word  = word_q == ~(5'h1f << (sizes_i.log_n - 4'd5));

  function automatic bits_t free_leaves(logic by_rank);
    index_t [31:0] ranked = Leaves[word_q];
    bits_t free;
    for (int j = 0; j < 32; j++) begin
      index_t leaf = by_rank ? ranked[j] : {word_q, 5'(j)};
      index_t scaled = leaf << (4'd10 - sizes_i.log_n);
      logic [10:0] place = 11'({SubBlockPlaces[scaled[9:5]], scaled[4:0]});
      free[j] = leaf >> sizes_i.log_n == '0 && 11'(leaf) >= window_q.low
          && place >= window_q.from && place < window_q.to;
    end
    return free;
  endfunction

  // The place of the count-th bit that is set: first its byte, then its place in that.
  function automatic logic [4:0] nth(bits_t set, logic [5:0] count);
    logic [4:0] place = '0;
    logic [3:0] rest = 4'(count);
    logic [7:0] own = set[7:0];
    for (int b = 1; b < 4; b++) begin
      logic [5:0] below = 6'($countones(set & ~(~bits_t'(0) << 8 * b)));
      if (count > below) {place[4:3], rest, own} = {2'(b), 4'(count - below), set[8*b+:8]};
    end
    for (int j = 1; j < 8; j++) if (rest > 4'($countones(own & ~(8'hff << j)))) place[2:0] = 3'(j);
    return place;
  endfunction

  function automatic leaves_t roles();
    bits_t info, open, parity, shortened = sizes_i.mode == Shortening ? ~free_q : '0;
    index_t [31:0] ranks = Ranks[free_word_q];
    index_t lightest = Lightest[sizes_i.k[2:0]];
    for (int j = 0; j < 32; j++) begin
      info[j] = free_q[j] && ranks[j] <= last_rank_q[0];
      open[j] = free_q[j] && ranks[j] <= last_rank_q[1];
    end
    parity = open & ~info | bits_t'(by_weight_q && lightest[9:5] == free_word_q) << lightest[4:0];
    return '{high: parity | shortened, low: info & ~parity | shortened};
  endfunction

  always_comb begin
    state_d = state_q;
    case (state_q)
      BuildIdle:   state_d = start_i ? BuildCount : BuildIdle;
      BuildCount:  state_d = enough ? BuildCut : BuildCount;
      BuildCut:    state_d = last_word ? BuildIdle : BuildAssign;
      BuildAssign: state_d = last_word ? BuildIdle : BuildAssign;
    endcase
  end

  logic reset;
  assign reset = !rst_ni;

  always_ff @(posedge clk_i) begin
    if (reset) state_q <= BuildIdle;
    else state_q <= state_d;
  end

  always_ff @(posedge clk_i) begin
    counts_q  <= rst_ni && state_q == BuildCount && !enough;
    assigns_q <= rst_ni && state_q inside {BuildCut, BuildAssign};
    valid_o   <= rst_ni && assigns_q;
    if (start_i || enough) word_q <= '0;
    else if (state_q != BuildIdle) word_q <= word_q + 5'd1;
    if (state_q != BuildIdle) {free_word_q, free_q} <= {word_q, free_leaves(state_q == BuildCount)};
    if (assigns_q) {block_o, last_o, leaves_o} <= {free_word_q, state_q == BuildIdle, roles()};
    if (start_i) begin
      window_q    <= window_of(sizes_i);
      by_weight_q <= by_weight;
      wanted_q    <= {11'(sizes_i.k) + (has_parity ? 11'd3 : '0), 11'(sizes_i.k) + 11'(by_weight)};
      seen_q      <= '0;
    end else if (counts_q) seen_q <= seen_q + 11'($countones(free_q));
    for (int i = 0; i < 2; i++) begin
      if (counts_q && seen_q < wanted_q[i]) begin
        {cut_word_q[i], cut_free_q[i]} <= {free_word_q, free_q};
        cut_count_q[i] <= 6'(wanted_q[i] - seen_q);
      end
      if (state_q == BuildCut) begin
        last_rank_q[i] <= {cut_word_q[i], nth(cut_free_q[i], cut_count_q[i])};
      end
    end
  end

  `POLAR_ASSERT(caller_builds_one_code, start_i, state_q == BuildIdle && !assigns_q)
  `POLAR_ASSERT(impl_has_enough_leaves, counts_q && free_word_q == '1, enough)
  `POLAR_COVER_RESET(state_q, BuildIdle)
  `POLAR_COVER_RESET(state_q, BuildCount)
  `POLAR_COVER_RESET(state_q, BuildCut)
  `POLAR_COVER_RESET(state_q, BuildAssign)
endmodule
