// SPDX-License-Identifier: MIT
`include "polar_assert.svh"
`include "polar_widths.svh"

// The LLR buffer and the overflow rule (sections III-B and IV-A). Golden model: timeline.py.
//
// It is a ring of Zeta + 2 frames. The tail holds the frame in the fast decoder, and is written
// over unless that fails. Zeta frames can wait. The head is the strong decoder's channel memory, so
// a frame is never copied there. On a tie the strong decoder frees its place first.
module tascl_llr_buffer import polar_pkg::*, tascl_pkg::*; #(
  parameter int unsigned Zeta = 2,
  `POLAR_WIDTHS
) (
  input  logic       clk_i,
  input  logic       rst_ni,
  input  logic       llr_write_i,
  input  logic [4:0] llr_index_i,
  input  beat_t      llr_i,
  input  logic       leaves_write_i,
  input  logic [4:0] leaves_index_i,
  input  leaves_t    leaves_i,
  input  job_t       job_i,       // The frame in the fast decoder.
  input  logic       fails_i,     // It needs a second try,
  output logic       overflow_o,  // and there is no room for it.
  output logic [3:0] queued_o,    // Frames that wait or are in the strong decoder.
  output job_t       job_o,       // The oldest of them; the next four read it.
  input  logic [2:0] read_row_i,
  output row_t       row_o,
  input  logic [4:0] read_block_i,
  output leaves_t    leaves_o,
  input  logic       pop_i
);
  localparam int unsigned Frames = Zeta + 2;
  typedef logic [$clog2(Frames)-1:0] place_t;

  function automatic place_t after(place_t place, logic moves);
    return moves && 32'(place) == Frames - 1 ? '0 : place + place_t'(moves);
  endfunction

  place_t head_q, tail_q;
  job_t job_q[Frames];
  logic push;

  assign overflow_o = fails_i && 32'(queued_o) == Zeta + 1 && !pop_i;
  assign push       = fails_i && !overflow_o;
  assign job_o      = job_q[head_q];

  always_ff @(posedge clk_i) begin
    head_q   <= rst_ni ? after(head_q, pop_i) : '0;
    tail_q   <= rst_ni ? after(tail_q, push) : '0;
    queued_o <= rst_ni ? queued_o + 4'(push) - 4'(pop_i) : '0;
    if (push) job_q[tail_q] <= job_i;
  end

  logic [3:0] write;
  logic [2:0] write_row;
  row_t write_data;

  polar_row_writer #(`POLAR_SAME_WIDTHS) u_writer (
    .valid_i(llr_write_i),
    .stage_i(job_i.header.log_n),
    .beat_i (llr_index_i),
    .llr_i,
    .write_o(write),
    .row_o  (write_row),
    .data_o (write_data)
  );

  for (genvar q = 0; q < 4; q++) begin : g_quarter
    polar_ram #(.Depth(Frames * 8), .Width($bits(beat_t))) u_llrs (
      .clk_i,
      .rst_ni,
      .write_i     (write[q]),
      .write_addr_i({tail_q, write_row}),
      .write_data_i(write_data[q]),
      .read_i      (queued_o != '0),
      .read_addr_i ({head_q, read_row_i}),
      .read_data_o (row_o[q])
    );
  end

  polar_ram #(.Depth(Frames * 32), .Width($bits(leaves_t))) u_leaves (
    .clk_i,
    .rst_ni,
    .write_i     (leaves_write_i),
    .write_addr_i({tail_q, leaves_index_i}),
    .write_data_i(leaves_i),
    .read_i      (queued_o != '0),
    .read_addr_i ({head_q, read_block_i}),
    .read_data_o (leaves_o)
  );

  `POLAR_ASSERT(impl_overwrites_no_frame, (llr_write_i || leaves_write_i) && queued_o != '0,
                tail_q != head_q)
  `POLAR_ASSERT(caller_fails_after_the_copy, fails_i, !llr_write_i)
  `POLAR_ASSERT(caller_pops_a_frame, pop_i, queued_o != '0)
  `POLAR_COVER(impl_frees_first_on_a_tie, fails_i && pop_i && 32'(queued_o) == Zeta + 1)
  `POLAR_COVER_AT_RESET(impl_reset_with_a_full_llr_buffer, 32'(queued_o) == Zeta + 1)
endmodule
