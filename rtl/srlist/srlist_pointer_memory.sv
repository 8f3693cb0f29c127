// SPDX-License-Identifier: MIT

// Which bank of the LLR memory holds each slot's LLRs at each level (section IV-A). Paths are
// copied by copying pointers. A level is always written before it is read, so nothing is reset.
module srlist_pointer_memory #(
  parameter int unsigned L      = 8,
  parameter bit          Bypass = 1'b0  // bank_o shows a commit in its own cycle.
) (
  input  logic                        clk_i,
  input  logic                        write_i,   // Every slot writes below_i.
  input  logic                        commit_i,  // Every slot takes its parent's pointers.
  input  logic [L-1:0][$clog2(L)-1:0] parent_i,
  input  logic [1:0]                  level_i,   // The level that is read.
  input  logic [1:0]                  below_i,
  output logic [L-1:0][$clog2(L)-1:0] bank_o
);
  logic [L-1:0][3:0][$clog2(L)-1:0] bank_q;

  for (genvar l = 0; l < L; l++) begin : g_slot
    assign bank_o[l] = Bypass && commit_i ? bank_q[parent_i[l]][level_i] : bank_q[l][level_i];
    always_ff @(posedge clk_i) begin
      if (commit_i) bank_q[l] <= bank_q[parent_i[l]];
      if (write_i) bank_q[l][below_i] <= l;
    end
  end
endmodule
