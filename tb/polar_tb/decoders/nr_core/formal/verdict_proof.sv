`include "formal.svh"

// A beat with no option is taken exactly if TS 38.212 allows its link, A and G.
module verdict_proof import polar_pkg::*, nr_core_pkg::*; (
  input logic [2:0]  link_i,
  input logic [10:0] a_i,
  input logic [14:0] g_i
);
  `FORMAL_NO_RESET

  status_e status;
  logic legal;
  int a, g, least;

  nr_core_verdict dut (
    .request_i(request_t'{link: link_e'(link_i), a: a_i, g: g_i, default: '0}), .status_o(status)
  );

  always_comb begin
    {a, g} = {32'(a_i), 32'(g_i)};
    least  = a < 20 ? a + 9 : a < 1013 ? a + 11 : 2 * ((a + 1) / 2 + 11);
    case (link_i)
      0, 4:    legal = a inside {[1 : 140]} && g >= 36 && g >= a + 24 && g <= (link_i ? 4096 : 8192);
      1:       legal = a inside {[12 : 1706]} && g >= least && g <= (a < 360 ? 8192 : 16385);
      2:       legal = a == 32 && g == 864;
      3:       legal = a == 32 && (g == 1386 || g == 1782);
      default: legal = 1'b0;
    endcase
  end

  `CLAIM(takes_the_legal_pairs, 1, status == (legal ? StatusOk : StatusBadHeader))
  `COVER(status == StatusOk && g == 16385)
endmodule
