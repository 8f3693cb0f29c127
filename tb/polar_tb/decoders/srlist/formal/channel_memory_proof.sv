`include "formal.svh"

// One LLR packet is taken for each configuration, and each of its LLRs can be read in its place
// until the decoder releases the memory. One LLR, which may be any, is followed.
module channel_memory_proof import polar_pkg::*, definitions_pkg::*; #(
  parameter int NMax = 1024
) (
  input logic             clk_i, reset_i, valid_i, last_i, configure_i, start_i, reject_i,
  input logic             release_i,
  input logic [31:0][7:0] data_i,
  input logic [3:0]       log_n_i,
  input logic [2:0]       row_i,
  input logic [9:0]       index_i
);
  `FORMAL_RESET
  `FORMAL_ANY(logic [9:0], index, index_i)
  `FORMAL_ANY(logic [3:0], watched_log_n, log_n_i)

  logic ready, fire, loaded, start, reject, configured_q, ended_q, in_use_q, stored_q;
  logic [3:0] log_n_q;
  logic [5:0] beats_q;  // It stops above the longest packet.
  logic [9:0] in_quarter;
  logic [1:0] quarter;
  logic [2:0] row_q;
  status_e status;
  row_t row;
  llr_t llr_q;

  assign fire       = valid_i && ready;
  assign start      = start_i && loaded && status == StatusOk;
  assign reject     = reject_i && loaded && !start;
  assign quarter    = 2'(index >> (watched_log_n - 2));
  assign in_quarter = index & ((10'd1 << (watched_log_n - 2)) - 10'd1);

  polar_channel_memory #(.NMax(NMax)) dut (
    .clk_i, .rst_ni, .llr_tvalid_i(valid_i), .llr_tready_o(ready), .llr_tdata_i(data_i),
    .llr_tlast_i(last_i), .configured_i(configured_q), .log_n_i(log_n_q), .loaded_o(loaded),
    .status_o(status), .start_i(start), .reject_i(reject), .release_i(release_i && in_use_q),
    .read_row_i(row_i), .row_o(row)
  );

  always_ff @(posedge clk_i) begin
    if (!configured_q) log_n_q <= log_n_i;
    if (!rst_ni || start || reject) {configured_q, ended_q, beats_q} <= '0;
    else begin
      configured_q <= configured_q || configure_i;
      ended_q      <= ended_q || (fire && last_i);
      beats_q      <= beats_q + 6'(fire && beats_q <= 32);
    end
    in_use_q <= rst_ni && (start || (in_use_q && !release_i));
    row_q    <= row_i;
    if (fire && (beats_q == '0 || beats_q >= (1 << log_n_q) >> 5)) stored_q <= 1'b0;
    if (fire && log_n_q == watched_log_n && index >> log_n_q == '0 && beats_q == index / 32) begin
      {stored_q, llr_q} <= {1'b1, received(data_i[index%32])};
    end
    if (!rst_ni || reject || (in_use_q && release_i)) stored_q <= 1'b0;
  end

  `ASSUME(length_is_legal, log_n_i inside {[5 : $clog2(NMax)]})

  `CLAIM(takes_one_packet, 1, ready == (configured_q && !ended_q && !in_use_q))
  `CLAIM(loaded_from_the_last_beat, 1, loaded == (ended_q || (fire && last_i)))
  `CLAIM(judges_the_length, loaded, status == length_status(beats_q + fire, log_n_q))
  `CLAIM(reads_what_arrived, stored_q && row_q == in_quarter / 32,
         row[quarter][in_quarter%32] == llr_q)
  `LEMMA(state, 1, dut.u_intake.loaded_q == ended_q && dut.in_use_q == in_use_q
         && beats_q <= 33
         && (configured_q ? log_n_q inside {[5 : $clog2(NMax)]} : !ended_q && beats_q == '0)
         && (!in_use_q || (beats_q == '0 && !ended_q)))
  `LEMMA(port, 1, configured_q && !ended_q
         ? dut.u_intake.u_port.overrun_q == beats_q >= (1 << log_n_q) >> 5
           && dut.beat == smaller(beats_q, ((1 << log_n_q) >> 5) - 1)
         : {dut.u_intake.u_port.overrun_q, dut.beat} == '0)
  `LEMMA(watched, stored_q, watched_log_n inside {[5 : $clog2(NMax)]}
         && index >> watched_log_n == '0
         && (in_use_q || (log_n_q == watched_log_n && beats_q > index / 32)))
  for (genvar q = 0; q < 4; q++) begin : g_bank
    beat_t word;
    assign word = dut.u_rows.g_bank[q].words_q[in_quarter/32];
    `LEMMA(stored, stored_q && quarter == q, word[in_quarter%32] == llr_q)
  end
  `COVER(stored_q && in_use_q && valid_i && configured_q && row_q == 1 && in_quarter == 33)
endmodule
