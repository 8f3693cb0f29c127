// For each line on standard input: drive the inputs, print the outputs, and give a clock edge.
// It checks nothing. The first line that it prints has the widths of the input ports.
module bench #(
  parameter int CfgW = 64,
  parameter int LlrW = 256,
  parameter int ResW = 64
);
  localparam int Stdin = 32'h8000_0000;

  logic clk_i = 1'b0, rst_ni;
  logic cfg_tvalid_i, cfg_tready_o, cfg_tlast_i;
  logic llr_tvalid_i, llr_tready_o, llr_tlast_i;
  logic res_tvalid_o, res_tready_i, res_tlast_o;
  logic [CfgW-1:0] cfg_tdata_i;
  logic [LlrW-1:0] llr_tdata_i;
  logic [ResW-1:0] res_tdata_o;
  logic [CfgW+LlrW+5:0] line;

  `DECODER u_decoder (.*);

  initial begin
    $display("%0d %0d", CfgW, LlrW);
    $fflush;
    while ($fscanf(Stdin, "%b", line) == 1) begin
      // Together with the registers, so that the logic settles once a cycle.
      {rst_ni, res_tready_i, cfg_tvalid_i, cfg_tlast_i, cfg_tdata_i,
       llr_tvalid_i, llr_tlast_i, llr_tdata_i} <= line;
      #1 clk_i = 1'b0;
      $display("%b %b %b %b %b",
               cfg_tready_o, llr_tready_o, res_tvalid_o, res_tlast_o, res_tdata_o);
      $fflush;
      #1 clk_i = 1'b1;
    end
  end
endmodule
