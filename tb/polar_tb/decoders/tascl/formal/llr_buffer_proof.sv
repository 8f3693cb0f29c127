`include "formal.svh"

// Failed frames reach the strong decoder once and in order, and one is dropped only if Zeta + 1 are
// there and none leaves. No write goes to the place of a frame that is queued, and reads go to
// where the oldest was written.
module llr_buffer_proof import polar_pkg::*, tascl_pkg::*; #(
  parameter int Zeta = 2
) (
  input logic       clk_i, reset_i, fails_i, pick_i, pop_i,
  input logic [4:0] write_index_i, read_index_i,
  input job_t       job_i
);
  `FORMAL_RESET

  localparam int Frames = Zeta + 2;

  logic pop, overflow, picks, watching, due, overflowed_q;
  logic [3:0] queued, place_q;
  logic [$clog2(Frames)-1:0] count, ahead;
  logic [1:0][3:0] written, read;  // The place that each of the two memories is addressed at.
  job_t job, watched;

  assign pop     = pop_i && count != '0;
  assign written = {4'(dut.g_quarter[0].u_llrs.write_addr_i / 8),
                    4'(dut.u_leaves.write_addr_i / 32)};
  assign read    = {4'(dut.g_quarter[0].u_llrs.read_addr_i / 8),
                    4'(dut.u_leaves.read_addr_i / 32)};

  tascl_llr_buffer #(.Zeta(Zeta)) dut (
    .clk_i, .rst_ni, .llr_write_i(1'b0), .llr_index_i(write_index_i), .llr_i('0),
    .leaves_write_i(1'b0), .leaves_index_i(write_index_i), .leaves_i('0), .job_i, .fails_i,
    .overflow_o(overflow), .queued_o(queued), .job_o(job), .read_row_i(3'(read_index_i)), .row_o(),
    .read_block_i(read_index_i), .leaves_o(), .pop_i(pop)
  );

  queue_watcher #(.entry_t(job_t), .Most(Zeta + 1)) watcher (
    .clk_i, .clear_i(!rst_ni), .push_i(fails_i && !overflow), .pick_i, .pop_i(pop), .entry_i(job_i),
    .count_o(count), .picks_o(picks), .watching_o(watching), .ahead_o(ahead), .due_o(due),
    .entry_o(watched)
  );

  logic pushed_q;
  logic [1:0][3:0] written_q;

  always_ff @(posedge clk_i) begin
    {pushed_q, written_q} <= {!rst_ni || (fails_i && !overflow), written};
    if (picks) place_q <= written[0];
    overflowed_q <= watching && (overflowed_q || overflow);
  end

  function automatic int wrapped(int place);
    return place < Frames ? place : place - Frames;
  endfunction

  `CLAIM(counts_its_frames, 1, queued == count && count <= Zeta + 1)
  `CLAIM(overflows_only_when_full, 1, overflow == (fails_i && count == Zeta + 1 && !pop))
  `CLAIM(leaves_in_order, due, job == watched && read == {2{place_q}})
  `CLAIM(writes_a_frame_to_one_place, 1,
         written[0] == written[1] && written[0] < Frames && (pushed_q || written == written_q))
  `CLAIM(overwrites_no_frame, watching, written[0] != place_q)
  `LEMMA(pointers, 1, dut.head_q < Frames && dut.tail_q == wrapped(dut.head_q + count))
  `LEMMA(place, watching, ahead < count && place_q == wrapped(dut.head_q + ahead))
  `LEMMA(stored, watching, dut.job_q[place_q] == watched)
  `COVER(due && pop && overflowed_q && fails_i && count == Zeta + 1)
endmodule
