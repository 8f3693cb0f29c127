// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// Holds one result and streams it out: the header, then the payload in beats of 64 bits.
// Latency: 1 cycle from load_i to res_tvalid_o, which stays high until the last beat is taken.
module polar_result_port import polar_pkg::*; #(
  parameter int unsigned NMax = 1024
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            load_i,     // Only while res_tvalid_o is low.
  input  result_t         header_i,
  input  logic [NMax-1:0] payload_i,  // Bits from header_i.length up are ignored.
  output logic            res_tvalid_o,
  input  logic            res_tready_i,
  output logic [63:0]     res_tdata_o,
  output logic            res_tlast_o
);
  logic [NMax/64:0][63:0] words_q;
  logic [10:0] unsent_q;  // Payload bits that follow the beat on the port.

  assign res_tdata_o = words_q[0];
  assign res_tlast_o = unsent_q == '0;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) res_tvalid_o <= 1'b0;
    else if (load_i) res_tvalid_o <= 1'b1;
    else if (res_tready_i && res_tlast_o) res_tvalid_o <= 1'b0;
  end

  always_ff @(posedge clk_i) begin
    if (load_i) begin
      words_q  <= {payload_i, header_i};
      unsent_q <= header_i.length;
    end else if (res_tvalid_o && res_tready_i) begin
      words_q  <= words_q >> 64;
      unsent_q <= unsent_q - 11'd64;
      if (unsent_q < 64) begin
        words_q[0] <= words_q[1] & ~(~64'd0 << unsent_q[5:0]);
        unsent_q   <= '0;
      end
    end
  end

  `POLAR_ASSERT(caller_loads_when_free, load_i, !res_tvalid_o && header_i.length <= 11'(NMax))
  `POLAR_ASSERT(impl_holds_under_stall, $past(rst_ni && res_tvalid_o && !res_tready_i),
                res_tvalid_o && $stable({res_tlast_o, res_tdata_o}))
endmodule
