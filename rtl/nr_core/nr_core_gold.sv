// SPDX-License-Identifier: MIT

// The scrambling sequence of TS 38.211 clause 5.2.1, 32 bits a step. Golden model: gold().
// Latency: 1 cycle from start_i to ready_o, and one more for each of skips_i.
module nr_core_gold import polar_pkg::*; (
  input  logic        clk_i,
  input  logic        start_i,
  input  logic [30:0] c_init_i,
  input  logic [2:0]  skips_i,  // Of 864 bits each, as the broadcast channel asks.
  output logic        ready_o,
  input  logic        next_i,
  output bits_t       bits_o
);
  typedef logic [30:0] state_t;  // Bit i is x(n + i).
  typedef state_t [30:0] jump_t;

  // Bit i: x(n + i) is a term of x(n + 31).
  localparam state_t Taps[2] = '{31'b1001, 31'b1111};

  // Bit j of row i: x(n + j) is a term of x(n + distance + i).
  function automatic jump_t list_jump(state_t taps, int distance);
    jump_t rows = '0;
    state_t terms = 31'd1;
    for (int step = 0; step < distance + 31; step++) begin
      if (step >= distance) rows[step-distance] = terms;
      terms = terms << 1 ^ taps & {31{terms[30]}};
    end
    return rows;
  endfunction

  function automatic state_t after(jump_t jump, state_t state);
    state_t later;
    for (int i = 0; i < 31; i++) later[i] = ^(jump[i] & state);
    return later;
  endfunction

  logic [2:0] skips_q;
  bits_t [1:0] x;

  assign ready_o = skips_q == '0;
  assign bits_o  = x[0] ^ x[1];

  always_ff @(posedge clk_i) skips_q <= start_i ? skips_i : skips_q - 3'(!ready_o);

  for (genvar r = 0; r < 2; r++) begin : g_register
    localparam jump_t Start = list_jump(Taps[r], 1600);
    localparam jump_t Skip = list_jump(Taps[r], 864);
    localparam jump_t Beat = list_jump(Taps[r], BeatLlrs);
    state_t state_q;

    assign x[r] = {^(state_q & Taps[r]), state_q};

    always_ff @(posedge clk_i) begin
      if (start_i) state_q <= after(Start, r == 0 ? 31'd1 : c_init_i);
      else if (!ready_o) state_q <= after(Skip, state_q);
      else if (next_i) state_q <= after(Beat, state_q);
    end
  end
endmodule
