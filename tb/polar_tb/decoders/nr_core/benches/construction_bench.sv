// Puts the verdict, the sizes and the code construction behind a top's ports. A configuration beat
// names a link, an A and a number of G. For each G from 0 up, the result has a beat with the
// verdict and the sizes, and for a legal pair a beat for each block of leaves. A last beat ends it.
module construction_bench import polar_pkg::*, nr_core_pkg::*; (
  input  logic         clk_i, rst_ni,
  input  logic         cfg_tvalid_i, cfg_tlast_i, llr_tvalid_i, llr_tlast_i, res_tready_i,
  input  logic [63:0]  cfg_tdata_i,
  input  logic [255:0] llr_tdata_i,
  output logic         cfg_tready_o, llr_tready_o, res_tvalid_o, res_tlast_o,
  output logic [63:0]  res_tdata_o
);
  request_t request_q;
  logic [14:0] end_q;
  logic running_q, busy_q, judges, refuses, sized, valid, last;
  status_e status;
  sizes_t sizes;
  leaves_t leaves;

  assign {cfg_tready_o, llr_tready_o} = '1;
  assign res_tlast_o  = request_q.g == end_q;
  assign judges       = running_q && !busy_q && !res_tlast_o;
  assign refuses      = judges && status != StatusOk;
  assign res_tvalid_o = running_q && (res_tlast_o || refuses || sized || valid);
  assign res_tdata_o  = valid ? leaves : sized ? 64'({sizes, status}) : 64'(status);

  nr_core_verdict u_verdict (.request_i(request_q), .status_o(status));

  nr_core_sizes u_sizes (
    .clk_i, .rst_ni, .start_i(judges && status == StatusOk), .link_i(request_q.link),
    .a_i(request_q.a), .g_i(request_q.g), .done_o(sized), .sizes_o(sizes)
  );

  nr_core_construction u_construction (
    .clk_i, .rst_ni, .start_i(sized), .sizes_i(sizes), .valid_o(valid), .block_o(),
    .leaves_o(leaves), .last_o(last)
  );

  always_ff @(posedge clk_i) begin
    running_q <= rst_ni && (cfg_tvalid_i || (running_q && !res_tlast_o));
    busy_q    <= rst_ni && (judges ? status == StatusOk : busy_q && !(valid && last));
    if (cfg_tvalid_i) begin
      request_q <= '{link: link_e'(cfg_tdata_i[60:58]), a: cfg_tdata_i[42:32], default: '0};
      end_q     <= cfg_tdata_i[57:43];
    end else if (refuses || (valid && last)) request_q.g <= request_q.g + 1'b1;
  end
endmodule
