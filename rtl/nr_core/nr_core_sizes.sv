// SPDX-License-Identifier: MIT

// K, E, N and the way of rate matching of a legal (A, G), by clauses 5.3.1 and 5.4.1.2.
// Latency: 2 cycles from start_i, after which sizes_o holds. Golden model: NrConfig.
module nr_core_sizes import polar_pkg::*, nr_core_pkg::*; (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        start_i,
  input  link_e       link_i,
  input  logic [10:0] a_i,
  input  logic [14:0] g_i,
  output logic        done_o,  // For one cycle.
  output sizes_t      sizes_o
);
  // The least power of two that `value` does not exceed, from 2**5 to 2**10.
  function automatic logic [3:0] log_above(logic [17:0] value);
    logic [3:0] log = 4'd10;
    for (int n = 9; n >= 5; n--) if (value <= 18'd1 << n) log = 4'(n);
    return log;
  endfunction

  // At a rate below 9/16, up to an eighth more than N bits are sent by repetition.
  function automatic logic [3:0] mother_length(logic [9:0] k, logic [13:0] e, logic uplink);
    logic [3:0] log_n = log_above(18'(e)), by_rate = log_above(18'(k) << 3);
    for (int n = 9; n >= 5; n--) begin
      if (18'(k) << 4 < 18'(e) * 18'd9 && e <= 14'd9 << (n - 3)) log_n = 4'(n);
    end
    if (by_rate < log_n) log_n = by_rate;
    return !uplink && log_n > 9 ? 4'd9 : log_n;
  endfunction

  function automatic mode_e mode_of(logic [9:0] k, logic [13:0] e, logic [3:0] log_n);
    return e >> log_n != '0 ? Repetition : 18'(k) << 4 <= 18'(e) * 18'd7 ? Puncturing : Shortening;
  endfunction

  logic started_q, uplink_q;

  always_ff @(posedge clk_i) begin
    {done_o, started_q} <= rst_ni ? {started_q, start_i} : '0;
    if (start_i) begin
      uplink_q  <= link_i == LinkUl;
      sizes_o.k <= 10'(info_bits(link_i, a_i, is_split(link_i, a_i, g_i)));
      sizes_o.e <= 14'(g_i >> is_split(link_i, a_i, g_i));
    end
    if (started_q) begin
      sizes_o.log_n <= mother_length(sizes_o.k, sizes_o.e, uplink_q);
      sizes_o.mode  <= mode_of(sizes_o.k, sizes_o.e, mother_length(sizes_o.k, sizes_o.e, uplink_q));
    end
  end
endmodule
