`include "formal.svh"

// Each beat that a port takes is handed on once, in the next cycle, to a decoder that is ready.
module inputs_proof (
  input logic         clk_i, reset_i, cfg_valid_i, cfg_last_i, llr_valid_i, llr_last_i, fills_i,
  input logic [1:0]   opens_i,
  input logic [63:0]  cfg_data_i,
  input logic [255:0] llr_data_i
);
  `FORMAL_RESET

  logic [1:0] offered, ready, valid, last, open_q, taken_q, last_q;  // The LLR port is bit 1.
  logic [63:0] cfg_data, cfg_data_q;
  logic [255:0] llr_data, llr_data_q;
  logic fills;

  assign offered = {llr_valid_i, cfg_valid_i};
  assign fills   = fills_i && valid[0];

  polar_inputs dut (
    .clk_i, .rst_ni, .cfg_tvalid_i(cfg_valid_i), .cfg_tready_o(ready[0]), .cfg_tdata_i(cfg_data_i),
    .cfg_tlast_i(cfg_last_i), .llr_tvalid_i(llr_valid_i), .llr_tready_o(ready[1]),
    .llr_tdata_i(llr_data_i), .llr_tlast_i(llr_last_i), .cfg_valid_o(valid[0]),
    .cfg_ready_i(open_q[0]), .cfg_fills_i(fills), .cfg_data_o(cfg_data), .cfg_last_o(last[0]),
    .llr_valid_o(valid[1]), .llr_ready_i(open_q[1]), .llr_data_o(llr_data), .llr_last_o(last[1])
  );

  always_ff @(posedge clk_i) begin
    open_q  <= opens_i | open_q & ~(valid & last | 2'(fills));
    taken_q <= rst_ni ? offered & ready : '0;
    {last_q, cfg_data_q, llr_data_q} <= {llr_last_i, cfg_last_i, cfg_data_i, llr_data_i};
  end

  `CLAIM(hands_on_each_beat, 1, valid == taken_q && (valid & last) == (valid & last_q))
  `CLAIM(keeps_the_configuration, valid[0], cfg_data == cfg_data_q)
  `CLAIM(keeps_the_llrs, valid[1], llr_data == llr_data_q)
  `CLAIM(finds_the_decoder_ready, 1, (valid & ~open_q) == '0)
  `CLAIM(stalls_for_no_other_reason, !fills, (open_q & ~(valid & last) & ~ready) == '0)
  `COVER(valid == '1 && last == 2'b10 && fills && offered == '1)
endmodule
