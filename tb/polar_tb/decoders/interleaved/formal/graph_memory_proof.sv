`include "formal.svh"

// Each block of LLRs has a place of its own, and on every graph all four quarters of a row are read
// from the places of their blocks. One block, which may be any of any buffer, is followed at the
// ports of the eight RAMs.
module graph_memory_proof import polar_pkg::*, interleaved_pkg::*; (
  input logic       clk_i, reset_i, write_i,
  input logic [1:0] write_buffer_i, buffer_i, quarter_i,
  input logic [4:0] write_block_i, block_i,
  input job_t       job_i,
  input logic [2:0] beat_i
);
  `FORMAL_RESET
  `FORMAL_ANY(logic [1:0], buffer, buffer_i)
  `FORMAL_ANY(logic [4:0], block, block_i)

  logic writes, written_q, legal, reads;
  logic [7:0] banks, banks_q, same_write, same_read;
  logic [3:0] log_n, address_q;
  logic [4:0] place;  // Of the block, in the graph's order.

  interleaved_channel_memory dut (
    .clk_i, .rst_ni, .write_i, .write_buffer_i, .write_block_i, .llr_i('0), .read_i(1'b1), .job_i,
    .beat_i, .row_o()
  );

  always_comb begin
    log_n = job_i.header.log_n;
    legal = log_n inside {[5 : 10]} && 128 * beat_i < 1 << log_n;
    for (int s = 0; s < 5; s++) begin
      legal &= job_i.graph[s] < 5 && (s + 5 < log_n || job_i.graph[s] == s);
      for (int t = 0; t < s; t++) legal &= job_i.graph[s] != job_i.graph[t];
      place[s] = 1'(block >> job_i.graph[s]);
    end
    reads = legal && job_i.buffer == buffer && (quarter_i << (log_n - 2)) / 32 + beat_i == place;
  end

  assign writes = write_i && write_buffer_i == buffer && write_block_i == block;

  for (genvar b = 0; b < 8; b++) begin : g_bank
    assign banks[b]      = dut.g_bank[b].u_rows.write_i;
    assign same_write[b] = dut.g_bank[b].u_rows.write_addr_i == address_q;
    assign same_read[b]  = dut.g_bank[b].u_rows.read_addr_i == address_q;
  end

  always_ff @(posedge clk_i) begin
    written_q <= rst_ni && (written_q || writes);
    if (writes) {banks_q, address_q} <= {banks, dut.g_bank[0].u_rows.write_addr_i};
  end

  `CLAIM(writes_one_bank, 1, $countones(banks) == write_i)
  `CLAIM(has_a_place_of_its_own, written_q, ((banks & banks_q & same_write) != '0) == writes)
  `CLAIM(reads_that_place, written_q && reads,
         banks_q[dut.bank[quarter_i]] && same_read[dut.bank[quarter_i]])
  `LEMMA(stored, written_q, address_q == {buffer, block[4:3]}
         && banks_q == 8'd1 << (block[2:0] ^ {block[4:3], ^block[4:3]}))
  `COVER(written_q && reads && place != block && quarter_i == 2 && log_n == 10)
endmodule
