`include "formal.svh"

// An LLR and a block of leaves can be read from their slot, whatever is written elsewhere. One of
// each, which may be any, is followed.
module frame_memory_proof import polar_pkg::*, nr_core_pkg::*; (
  input logic       clk_i, reset_i, write_slot_i, write_leaves_i, write_llrs_i,
  input logic       read_slot_i, read_leaves_i, slot_i,
  input logic [3:0] log_n_i,
  input logic [4:0] block_i, beat_i, read_block_i,
  input leaves_t    leaves_i,
  input beat_t      llr_i,
  input logic [2:0] read_row_i,
  input logic [9:0] index_i
);
  `FORMAL_RESET
  `FORMAL_ANY(logic [9:0], index, index_i)
  `FORMAL_ANY(logic, slot, slot_i)
  `FORMAL_ANY(logic [3:0], log_n, log_n_i)

  logic has_llr_q, has_leaves_q, shows_llr_q, shows_leaves_q, own_llrs;
  logic [9:0] in_quarter;
  logic [1:0] quarter;
  leaves_t settled, leaves, leaves_q;
  llr_t llr_q;
  row_t row;

  assign quarter    = 2'(index >> (log_n - 2));
  assign in_quarter = index & ((10'd1 << (log_n - 2)) - 10'd1);
  assign own_llrs   = write_llrs_i && write_slot_i == slot;

  nr_core_frame_memory dut (
    .clk_i, .rst_ni, .write_slot_i, .log_n_i, .write_leaves_i, .block_i, .leaves_i,
    .settled_o(settled), .busy_o(), .write_llrs_i, .beat_i, .llr_i, .read_slot_i, .read_leaves_i,
    .read_block_i, .leaves_o(leaves), .read_row_i, .row_o(row)
  );

  always_ff @(posedge clk_i) begin
    shows_llr_q    <= read_slot_i == slot && read_row_i == in_quarter / 32;
    shows_leaves_q <= rst_ni && has_leaves_q && read_leaves_i
        && {read_slot_i, read_block_i} == {slot, index[9:5]};
    if (own_llrs && log_n_i != log_n) has_llr_q <= 1'b0;  // The slot gets another code.
    else if (own_llrs && index >> log_n == '0 && beat_i == index / 32) begin
      {has_llr_q, llr_q} <= {1'b1, llr_i[index%32]};
    end
    if (write_leaves_i && {write_slot_i, block_i} == {slot, index[9:5]}) begin
      {has_leaves_q, leaves_q} <= {1'b1, settled};
    end
    if (!rst_ni) {has_llr_q, has_leaves_q} <= '0;
  end

  `ASSUME(beat_is_in_the_code, log_n_i inside {[5 : 10]} && beat_i >> (log_n_i - 5) == '0)
  `ASSUME(slots_are_apart, !(read_leaves_i && write_leaves_i && read_slot_i == write_slot_i))

  `CLAIM(reads_the_llr, has_llr_q && shows_llr_q, row[quarter][in_quarter%32] == llr_q)
  `CLAIM(reads_the_leaves, shows_leaves_q, leaves == leaves_q)
  `LEMMA(watched, has_llr_q, log_n inside {[5 : 10]} && index >> log_n == '0)
  `LEMMA(leaves, has_leaves_q, dut.u_leaves.words_q[{slot, index[9:5]}] == leaves_q)
  for (genvar q = 0; q < 4; q++) begin : g_bank
    beat_t word;
    assign word = dut.u_rows.g_bank[q].words_q[{slot, in_quarter[7:5]}];
    `LEMMA(llr, has_llr_q && quarter == q, word[in_quarter%32] == llr_q)
  end
  `COVER(has_llr_q && shows_llr_q && shows_leaves_q && slot && in_quarter == 33)
endmodule
