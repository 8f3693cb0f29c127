// The decoding tree, with a register for each stage. It gives one leaf's LLR in every cycle.
module plain_sc_tree import polar_pkg::*; (
  input  logic       clk_i,
  input  logic       write_i,  // A beat of the channel's LLRs.
  input  logic [4:0] beat_i,
  input  beat_t      llr_i,
  input  logic [3:0] log_n_i,
  input  logic       run_i,
  input  logic [9:0] leaf_i,
  output llr_t       llr_o,
  input  logic       bit_i     // The leaf's decision.
);
  for (genvar s = 10; s >= 0; s--) begin : g_stage
    localparam int unsigned Size = 1 << s;
    llr_t llr[Size];

    // A stage changes at the first leaf of its node, and the root with the channel's beats.
    if (s == 10) begin : g_top
      always_ff @(posedge clk_i) begin
        if (write_i) for (int j = 0; j < 32; j++) llr[{beat_i, 5'(j)}] <= llr_i[j];
      end
    end else begin : g_below
      llr_t llr_q[Size];
      logic [Size-1:0] sums, left_q;  // Of the node that ends at this leaf; of its left sibling.
      logic enters;

      assign enters = run_i && leaf_i % 10'(Size) == '0;

      always_comb begin
        llr = llr_q;
        if (enters) begin
          for (int j = 0; j < Size; j++) begin
            llr[j] = log_n_i == s ? g_stage[10].llr[j]
                : llr_child(g_stage[s+1].llr[j], g_stage[s+1].llr[Size+j], leaf_i[s], left_q[j]);
          end
        end
      end

      if (s == 0) begin : g_leaf
        assign sums = bit_i;
      end else begin : g_combine
        assign sums = {2{g_stage[s-1].g_below.sums}} ^ Size'(g_stage[s-1].g_below.left_q);
      end

      always_ff @(posedge clk_i) begin
        if (enters) llr_q <= llr;
        if (run_i && !leaf_i[s] && ~leaf_i % 10'(Size) == '0) left_q <= sums;
      end
    end
  end

  assign llr_o = g_stage[0].llr[0];
endmodule
