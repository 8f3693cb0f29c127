`include "formal.svh"

// A row of any graph returns the LLRs that were last written to its blocks. One LLR, which may be
// any of any buffer, is followed.
module graph_memory_proof import polar_pkg::*, interleaved_pkg::*; (
  input logic       clk_i, reset_i, write_i,
  input logic [1:0] write_buffer_i, buffer_i,
  input logic [4:0] write_block_i, block_i, lane_i,
  input beat_t      llr_i,
  input job_t       job_i,
  input logic [2:0] beat_i
);
  `FORMAL_RESET
  `FORMAL_ANY(logic [1:0], buffer, buffer_i == 3 ? '0 : buffer_i)
  `FORMAL_ANY(logic [4:0], block, block_i)
  `FORMAL_ANY(logic [4:0], lane, lane_i)

  row_t row;
  llr_t llr_q;
  logic writes, written_q, legal, reads, reads_q, permuted_q;
  logic [3:0] log_n;
  logic [9:0] place, in_quarter;  // Of the LLR, in the graph's order.
  logic [1:0] quarter_q;
  logic [4:0] lane_q;

  interleaved_channel_memory dut (
    .clk_i, .rst_ni, .write_i, .write_buffer_i, .write_block_i, .llr_i, .read_i(1'b1), .job_i,
    .beat_i, .row_o(row)
  );

  always_comb begin
    log_n = job_i.header.log_n;
    legal = log_n inside {[5 : 10]};
    place = 10'(lane);
    for (int s = 0; s < 5; s++) begin
      legal &= job_i.graph[s] < 5 && (s + 5 < log_n || job_i.graph[s] == s);
      for (int t = 0; t < s; t++) legal &= job_i.graph[s] != job_i.graph[t];
      place[5+s] = 1'(block >> job_i.graph[s]);
    end
    in_quarter = place & ((10'd1 << (log_n - 2)) - 10'd1);
    reads = legal && job_i.buffer == buffer && place >> log_n == '0 && beat_i == in_quarter / 32;
  end

  assign writes = write_i && write_buffer_i == buffer && write_block_i == block;

  always_ff @(posedge clk_i) begin
    written_q <= rst_ni && (written_q || writes);
    if (writes) llr_q <= llr_i[lane];
    reads_q    <= rst_ni && reads;
    quarter_q  <= 2'(place >> (log_n - 2));
    lane_q     <= 5'(in_quarter);
    permuted_q <= place[9:5] != block;
  end

  `ASSUME(buffer_exists, write_buffer_i != 3)

  `CLAIM(reads_what_was_written, written_q && reads_q, row[quarter_q][lane_q] == llr_q)
  `LEMMA(chosen, 1, buffer != 3)
  for (genvar b = 0; b < 8; b++) begin : g_bank
    beat_t word;
    assign word = dut.g_bank[b].u_ram.g_bank[0].words_q[{buffer, block[4:3]}];
    `LEMMA(stored, written_q && (block[2:0] ^ {block[4:3], ^block[4:3]}) == b, word[lane] == llr_q)
  end
  `COVER(written_q && reads_q && permuted_q && quarter_q == 2)
endmodule
