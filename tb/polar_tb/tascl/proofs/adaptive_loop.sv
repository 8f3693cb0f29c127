// The controller and both buffers, wired as in the top, with stand-ins for the two decoders. The
// caller says when each decoder ends and whether the CRC fails. A frame carries only its id.
module adaptive_loop import polar_pkg::*, tascl_pkg::*; #(
  parameter int Zeta = 2,
  parameter int IdW  = 1
) (
  input  logic           clk_i, rst_ni,
  input  logic           loaded_i, refused_i,
  input  timing_t        timing_i,
  input  logic [IdW-1:0] id_i,
  output logic           start_o,
  output logic           in_fast_o,
  input  logic           fast_ends_i, crc_fails_i,
  output logic           verdict_o,
  output logic           retries_o,  // The frame of this verdict goes to the strong decoder.
  output logic [3:0]     queued_o,
  input  logic           strong_ends_i,
  output logic           done_o,
  input  logic           port_busy_i,
  output logic           leaves_o,
  output logic [IdW-1:0] id_o,
  output logic           second_try_o
);
  logic full, empty, fails, overflow, refused_q;
  logic [IdW-1:0] id_q;
  logic [5:0] slot;
  job_t fast_job, strong_job;
  outcome_t outcome;

  assign verdict_o = in_fast_o && fast_ends_i;
  assign fails     = verdict_o && crc_fails_i && !refused_q;
  assign retries_o = fails && !overflow;
  assign done_o    = queued_o != '0 && strong_ends_i;
  assign fast_job  = '{header: header_t'(id_q), busy: '0, slot: slot};
  assign {id_o, second_try_o} = (IdW + 1)'(outcome);

  always_ff @(posedge clk_i) begin
    in_fast_o <= rst_ni && (start_o || (in_fast_o && !verdict_o));
    if (start_o) {id_q, refused_q} <= {id_i, refused_i};
  end

  tascl_controller u_controller (
    .clk_i, .rst_ni, .loaded_i, .refused_i, .timing_i, .idle_i(!in_fast_o), .full_i(full),
    .empty_i(empty), .start_o
  );

  tascl_llr_buffer #(.Zeta(Zeta)) u_queue (
    .clk_i, .rst_ni, .llr_write_i(1'b0), .llr_index_i('0), .llr_i('0), .leaves_write_i(1'b0),
    .leaves_index_i('0), .leaves_i('0), .job_i(fast_job), .fails_i(fails), .overflow_o(overflow),
    .queued_o, .job_o(strong_job), .read_row_i('0), .row_o(), .read_block_i('0), .leaves_o(),
    .pop_i(done_o)
  );

  tascl_output_buffer #(.Frames(4 * (Zeta + 1) + 1)) u_ring (
    .clk_i, .rst_ni, .full_o(full), .empty_o(empty), .start_i(start_o),
    .latency_i(timing_i.latency), .slot_o(slot), .fast_i(verdict_o), .final_i(!fails || overflow),
    .fast_outcome_i(outcome_t'({id_q, 1'b0})), .strong_i(done_o), .strong_slot_i(strong_job.slot),
    .strong_outcome_i(outcome_t'({strong_job.header.frame[IdW-1:0], 1'b1})), .port_busy_i, .leaves_o,
    .outcome_o(outcome)
  );
endmodule
