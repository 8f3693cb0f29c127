// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// The channel LLRs of every held frame, and the permutation generator for them (section III-B).
// Latency: 1 cycle from job_i and beat_i to row_o.
//
// LLRs are stored once, in their original order, and a graph only changes the addresses. A row's
// four beats differ in two of the five address bits. The bank is a linear function of the address
// in which no two bits have the same effect, so they lie in four different banks for every graph.
module interleaved_channel_memory import polar_pkg::*, interleaved_pkg::*; #(`POLAR_WIDTHS) (
  input  logic       clk_i,
  input  logic       rst_ni,
  input  logic       write_i,
  input  logic [1:0] write_buffer_i,
  input  logic [4:0] write_block_i,
  input  beat_t      llr_i,
  input  logic       read_i,
  input  job_t       job_i,
  input  logic [2:0] beat_i,
  output row_t       row_o
);
  function automatic logic [2:0] bank_of(logic [4:0] block);
    return block[2:0] ^ {block[4], block[3], ^block[4:3]};
  endfunction

  logic [3:0][4:0] block;
  logic [3:0][2:0] bank, bank_q;
  logic [3:0] log_n_q;
  logic [$bits(beat_t)-1:0] data[8];

  for (genvar q = 0; q < 4; q++) begin : g_quarter
    beat_t own;

    assign block[q] = block_at(job_i.graph, 5'((12'(q) << job_i.header.log_n) >> 7) | 5'(beat_i));
    assign bank[q]  = bank_of(block[q]);

    polar_one_hot_mux #(.Inputs(8), .Width($bits(beat_t))) u_crossbar (
      .en_i    (1'b1),
      .select_i(8'd1 << bank_q[q]),
      .data_i  (data),
      .data_o  (own)
    );

    // A quarter of a short code is part of a beat. The SCU reads no further than its end.
    always_comb begin
      row_o[q] = own;
      if (log_n_q == 5) row_o[q][7:0] = own[8*q+:8];
      if (log_n_q == 6) row_o[q][15:0] = own[q%2*16+:16];
    end
  end

  always_ff @(posedge clk_i) {bank_q, log_n_q} <= {bank, job_i.header.log_n};

  for (genvar b = 0; b < 8; b++) begin : g_bank
    logic [1:0] row;

    always_comb begin
      row = '0;
      for (int q = 0; q < 4; q++) row |= block[q][4:3] & {2{bank[q] == b}};
    end

    polar_register_file #(.Depth(Buffers * 4), .Width($bits(beat_t))) u_rows (
      .clk_i,
      .write_i     (write_i && bank_of(write_block_i) == b),
      .write_addr_i({write_buffer_i, write_block_i[4:3]}),
      .write_data_i(llr_i),
      .read_addr_i ({job_i.buffer, row}),
      .read_data_o (data[b])
    );
  end

  logic [7:0] used;
  assign used = 8'd1 << bank[0] | 8'd1 << bank[1] | 8'd1 << bank[2] | 8'd1 << bank[3];

  logic unused_in_synthesis;
  assign unused_in_synthesis = ^{job_i, read_i, used};

  `POLAR_ASSERT(impl_no_bank_conflict, read_i && job_i.header.log_n >= 7, $countones(used) == 4)
  `POLAR_ASSERT(caller_reads_no_loading_frame, read_i && write_i, job_i.buffer != write_buffer_i)
endmodule
