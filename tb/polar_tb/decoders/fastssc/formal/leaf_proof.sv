`include "formal.svh"

// Each node that fastssc_leaf decides equals its definition in plain integers.
module leaf_proof import polar_pkg::*, fastssc_pkg::*, definitions_pkg::*; #(
  parameter int Decide = int'(DecideMl)
) (
  input llr_t [15:0] llr_i,
  input logic [3:0]  free_i, forced_i,
  input logic [1:0]  stage_i  // Of a repetition node, less 2.
);
  `FORMAL_NO_RESET

  typedef int values_t[16];

  values_t llr;
  llr_t [15:0] canonical, padded;
  logic [15:0] sums, expected;

  // The sign of the sum of the first `size` values.
  function automatic logic rep(values_t values, int size);
    for (int width = 8; width > 0; width /= 2) begin
      for (int j = 0; j < width; j++) if (width < size) values[j] += values[j+width];
    end
    return values[0] < 0;
  endfunction

  // Four hard decisions. With `checked`, odd parity flips the first of the weakest.
  function automatic logic [3:0] wagner(values_t values, logic checked);
    logic [3:0] hard;
    int weakest = 0, least = absolute(values[0]);
    for (int j = 0; j < 4; j++) begin
      hard[j] = values[j] < 0;
      if (absolute(values[j]) < least) {weakest, least} = {j, absolute(values[j])};
    end
    return checked && ^hard ? hard ^ 4'(1 << weakest) : hard;
  endfunction

  function automatic logic left_rep(values_t values, int half);
    values_t left = '{default: 0};
    for (int j = 0; j < half; j++) left[j] = f(values[j], values[j+half]);
    return rep(left, half);
  endfunction

  function automatic values_t right_of(values_t values, int half, logic left);
    values_t right = '{default: 0};
    for (int j = 0; j < half; j++) right[j] = g(values[j], values[j+half], left, LlrMax);
    return right;
  endfunction

  function automatic logic [7:0] rep_spc(values_t values, logic checked);
    logic left = left_rep(values, 4);
    logic [3:0] right = wagner(right_of(values, 4, left), checked);
    return {right, right ^ {4{left}}};
  endfunction

  function automatic logic [15:0] rep_rep_spc(values_t values);
    logic left = left_rep(values, 8);
    logic [7:0] right = rep_spc(right_of(values, 8, left), 1'b1);
    return {right, right ^ {8{left}}};
  endfunction

  // The code word whose bits contradict the least sum of magnitudes; of equals, that of the lowest
  // leaves.
  function automatic logic [3:0] likeliest(values_t values);
    int best = 4 * LlrMax + 1;
    logic [3:0] winner = '0;
    for (int u = 0; u < 16; u++) begin
      logic [3:0] word = '0;
      int part[4], cost;
      for (int j = 0; j < 4; j++) begin
        for (int i = 0; i < 4; i++) if ((i & j) == j) word[j] ^= u[i];
        part[j] = word[j] == (values[j] < 0) ? 0 : absolute(values[j]);
      end
      cost = (part[0] + part[1]) + (part[2] + part[3]);
      if ((4'(u) & ~free_i) == forced_i && cost < best) {best, winner} = {cost, word};
    end
    return winner;
  endfunction

  values_t node;  // A repetition node's LLRs, with 0 beyond it.

  always_comb begin
    for (int j = 0; j < 16; j++) begin
      llr[j]       = value_of(llr_i[j]);
      canonical[j] = llr_of(llr[j]);
      padded[j]    = j < 4 << stage_i ? llr_i[j] : '0;
      node[j]      = value_of(padded[j]);
    end
    case (decide_e'(Decide))
      DecideMl:       expected = 16'(likeliest(llr));
      DecideRep:      expected = rep(node, 16) ? 16'((1 << (4 << stage_i)) - 1) : '0;
      DecideRepSpc:   expected = 16'(rep_spc(llr, 1'b1));
      DecideRepRate1: expected = 16'(rep_spc(llr, 1'b0));
      default:        expected = rep_rep_spc(llr);
    endcase
  end

  fastssc_leaf dut (
    .decide_i  (decide_e'(Decide)),
    .stage_i   (stage_t'(stage_i) + 4'd2),
    .four_i    (llr_i[3:0]),
    .eight_i   (llr_i[7:0]),
    .sixteen_i (llr_i),
    .repeated_i(padded),
    .free_i,
    .forced_i,
    .sums_o    (sums)
  );

  `ASSUME(no_negative_zero, llr_i == canonical)
  `ASSUME(a_legal_node, (free_i & forced_i) == '0 && stage_i != 3)

  `CLAIM(decides_by_definition, 1, sums == expected)
  `COVER(sums[0] && sums[3])
endmodule
