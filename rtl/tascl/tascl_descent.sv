// SPDX-License-Identifier: MIT
`include "tascl_widths.svh"

// From the 16 LLRs of a sub-code down to those of one special node, for one candidate. All four
// stages are made from the node's first leaf alone, and its size only chooses. Combinational.
module tascl_descent import polar_pkg::*, tascl_pkg::*; #(`TASCL_WIDTHS) (
  input  logic       en_i,      // While low, the output means nothing.
  input  logic [3:0] offset_i,
  input  logic [2:0] stage_i,
  input  sub_bits_t  leaves_i,  // Those before the node.
  input  sub_llr_t   llr_i,
  output sub_llr_t   llr_o      // Beyond the end of the node it has no meaning.
);
  `include "polar_arithmetic.svh"

  function automatic sub_llr_t descend();
    sub_llr_t llr = llr_i, chosen = llr_i;
    for (int s = 3; s >= 0; s--) begin
      sub_bits_t sums = encode_blocks(leaves_i, s) >> (offset_i & (4'he << s));
      for (int j = 0; j < 1 << s; j++) begin
        llr[j] = llr_child(llr[j], llr[j+(1<<s)], offset_i[s], sums[j]);
        if (stage_i == 3'(s)) chosen[j] = llr[j];
      end
    end
    return chosen;
  endfunction

  always_comb begin
    llr_o = 'x;
    if (en_i) llr_o = descend();
  end
endmodule
