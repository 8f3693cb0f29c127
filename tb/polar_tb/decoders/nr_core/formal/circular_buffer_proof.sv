`include "formal.svh"

// A place of the circular buffer reads as the sum of the LLRs that were added to it since the last
// clear. One place, which may be any, is followed.
module circular_buffer_proof import nr_core_pkg::*; (
  input logic                  clk_i, reset_i, clear_i, read_i,
  input logic   [Lanes-1:0]    add_i,
  input place_t [Lanes-1:0]    place_i,
  input logic [Lanes-1:0][7:0] llr_i,
  input place_t                first_i, watched_i
);
  `FORMAL_RESET
  `FORMAL_ANY(place_t, watched, watched_i)

  sum_t [Lanes-1:0] sum;
  logic [Lanes-1:0] filled;
  logic crowded, hit, hit_q, cleared_q, reached_q, shows_q, twice_q;
  logic [7:0] llr, llr_q;
  sum_t settled_q, total;  // The first lacks the LLR of the last cycle.

  nr_core_circular_buffer dut (
    .clk_i, .rst_ni, .clear_i, .add_i, .place_i, .llr_i, .read_i, .first_i, .sum_o(sum),
    .reached_o(filled)
  );

  always_comb begin
    {crowded, hit, llr} = '0;
    for (int i = 0; i < Lanes; i++) begin
      for (int j = 0; j < i; j++) begin
        crowded |= add_i[i] && add_i[j] && place_i[i][2:0] == place_i[j][2:0];
      end
      if (add_i[i] && place_i[i] == watched) {hit, llr} = {1'b1, llr_i[i]};
    end
  end

  assign total = hit_q ? settled_q + sum_t'($signed(llr_q)) : settled_q;

  always_ff @(posedge clk_i) begin
    cleared_q <= rst_ni && (cleared_q || clear_i);
    hit_q     <= rst_ni && hit;
    llr_q     <= llr;
    settled_q <= clear_i ? '0 : total;
    reached_q <= !clear_i && (reached_q || hit);
    shows_q   <= rst_ni && cleared_q && read_i && watched - first_i < place_t'(Lanes);
    twice_q   <= cleared_q && (twice_q || (hit && hit_q));
  end

  `ASSUME(one_llr_a_bank, !crowded && $countones({add_i != '0, read_i, clear_i}) <= 1)

  `CLAIM(reads_the_sum, shows_q, sum[watched%Lanes] == total && filled[watched%Lanes] == reached_q)
  `LEMMA(reference, cleared_q, reached_q || (settled_q == '0 && !hit_q))
  for (genvar b = 0; b < Lanes; b++) begin : g_bank
    logic own;
    assign own = cleared_q && watched % Lanes == b;
    `CLAIM(reads_elsewhere, dut.g_bank[b].u_sums.write_i && dut.g_bank[b].u_sums.read_i,
           dut.g_bank[b].u_sums.read_addr_i != dut.g_bank[b].u_sums.write_addr_i)
    `LEMMA(flag, own, dut.g_bank[b].reached_q[watched/Lanes] == reached_q)
    `LEMMA(adding, own, hit_q == (dut.g_bank[b].adds_q && dut.g_bank[b].row_q == watched / Lanes))
    `LEMMA(operands, own && hit_q, sum[b] == settled_q && dut.g_bank[b].llr_q == llr_q)
    `LEMMA(stored, own && reached_q && !hit_q,
           dut.g_bank[b].u_sums.words_q[watched/Lanes] == settled_q)
  end
  `COVER(shows_q && twice_q && total == 200)
endmodule
