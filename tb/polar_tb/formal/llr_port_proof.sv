`include "formal.svh"

// Each beat of an LLR packet gets its own number and is clipped, and the packet's length is judged.
module llr_port_proof import polar_pkg::*, definitions_pkg::*; (
  input logic             clk_i, reset_i, fire_i, last_i,
  input logic [31:0][7:0] data_i,
  input logic [3:0]       log_n_i
);
  `FORMAL_RESET

  logic ends;
  logic [3:0] log_n, log_n_q;
  logic [4:0] beat;
  logic [5:0] beats_q;  // It stops above the longest packet.
  beat_t llr, clipped;
  status_e status;

  assign log_n = beats_q == '0 ? log_n_i : log_n_q;
  always_comb for (int j = 0; j < 32; j++) clipped[j] = received(data_i[j]);

  polar_llr_port dut (
    .clk_i, .rst_ni, .fire_i, .tdata_i(data_i), .tlast_i(last_i), .log_n_i(log_n), .beat_o(beat),
    .llr_o(llr), .ends_o(ends), .status_o(status)
  );

  always_ff @(posedge clk_i) begin
    beats_q <= !rst_ni || (fire_i && last_i) ? '0 : beats_q + 6'(fire_i && beats_q <= 32);
    log_n_q <= log_n;
  end

  `ASSUME(length_is_legal, log_n_i inside {[5 : 10]})

  `CLAIM(numbers_each_beat, 1, int'(beat) == smaller(beats_q, ((1 << log_n) >> 5) - 1))
  `CLAIM(clips_each_llr, fire_i, llr == clipped)
  `CLAIM(ends_with_last, 1, ends == (fire_i && last_i))
  `CLAIM(judges_the_length, ends, status == length_status(beats_q + 1, log_n))
  `COVER(ends && status == StatusOk && log_n == 10)
endmodule
