`include "formal.svh"

// One LLR packet is taken for each configuration, and each of its LLRs, saturated to one bit less,
// can be read in its place while the frame uses the memory. One LLR, which may be any, is followed.
module root_memory_proof import polar_pkg::*, fastssc_pkg::*, definitions_pkg::*; #(
  parameter int Pe = 64
) (
  input logic             clk_i, reset_i, valid_i, last_i, configure_i, take_i, release_i,
  input logic [31:0][7:0] data_i,
  input logic [3:0]       log_n_i,
  input row_index_t       row_i,
  input logic [9:0]       index_i
);
  `FORMAL_RESET
  `FORMAL_ANY(logic [9:0], index, index_i)
  `FORMAL_ANY(logic [3:0], watched_log_n, log_n_i)

  localparam int Span = Pe > 32 ? Pe : 32;

  logic ready, fire, loaded, take, half, configured_q, ended_q, in_use_q, stored_q;
  logic [3:0] log_n_q;
  logic [5:0] beats_q;  // It stops above the longest packet.
  logic [9:0] in_half;
  row_index_t row_q;
  status_e status;
  llr_t [1:0][Pe-1:0] row;
  llr_t llr_q;

  assign fire    = valid_i && ready;
  assign take    = take_i && loaded;
  assign half    = 1'(index >> (watched_log_n - 1));
  assign in_half = index & ((10'd1 << (watched_log_n - 1)) - 10'd1);

  fastssc_channel_memory #(.Pe(Pe)) dut (
    .clk_i, .rst_ni, .llr_tvalid_i(valid_i), .llr_tready_o(ready), .llr_tdata_i(data_i),
    .llr_tlast_i(last_i), .configured_i(configured_q), .log_n_i(log_n_q), .in_use_i(in_use_q),
    .loaded_o(loaded), .status_o(status), .taken_i(take), .read_row_i(row_i), .llr_o(row)
  );

  always_ff @(posedge clk_i) begin
    if (!configured_q) log_n_q <= log_n_i;
    if (!rst_ni || take) {configured_q, ended_q, beats_q} <= '0;
    else begin
      configured_q <= configured_q || configure_i;
      ended_q      <= ended_q || (fire && last_i);
      beats_q      <= beats_q + 6'(fire && beats_q <= 32);
    end
    in_use_q <= rst_ni && (take || (in_use_q && !release_i));
    row_q    <= row_i;
    if (fire && log_n_q == watched_log_n && index >> log_n_q == '0 && beats_q == index / 32) begin
      {stored_q, llr_q} <= {1'b1, received(data_i[index%32], LlrMax / 2)};
    end
    if (!rst_ni || (in_use_q && release_i) || (fire && beats_q >= (1 << log_n_q) >> 5)) begin
      stored_q <= 1'b0;
    end
  end

  `ASSUME(length_is_legal, log_n_i inside {[5 : 10]})

  `CLAIM(takes_one_packet, 1, ready == (configured_q && !ended_q && !in_use_q))
  `CLAIM(loaded_from_the_last_beat, 1, loaded == (ended_q || (fire && last_i)))
  `CLAIM(judges_the_length, loaded, status == length_status(beats_q + fire, log_n_q))
  `CLAIM(reads_what_arrived, stored_q && in_use_q && row_q == in_half / Pe,
         row[half][in_half%Pe] == llr_q)
  `LEMMA(state, 1, dut.u_intake.loaded_q == ended_q && beats_q <= 33
         && (configured_q ? log_n_q inside {[5 : 10]} : !ended_q && beats_q == '0)
         && (!in_use_q || (beats_q == '0 && !ended_q)))
  `LEMMA(port, 1, configured_q && !ended_q
         ? dut.u_intake.u_port.overrun_q == beats_q >= (1 << log_n_q) >> 5
           && dut.beat == smaller(beats_q, ((1 << log_n_q) >> 5) - 1)
         : {dut.u_intake.u_port.overrun_q, dut.beat} == '0)
  `LEMMA(watched, stored_q, watched_log_n inside {[5 : 10]} && index >> watched_log_n == '0
         && (in_use_q || (log_n_q == watched_log_n && beats_q > index / 32)) && !llr_q[LlrW-2])
  for (genvar b = 0; b < Span / 16; b++) begin : g_bank
    logic [31:0][LlrW-2:0] word;
    assign word = dut.u_rows.g_bank[b].words_q[in_half/Span];
    `LEMMA(stored, stored_q && (half * Span + in_half % Span) / 32 == b,
           word[in_half%32] == {llr_q.neg, llr_q[LlrW-3:0]})
  end
  `COVER(stored_q && in_use_q && valid_i && configured_q && row_q == 1 && in_half == Pe && half)
endmodule
