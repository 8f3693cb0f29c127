// Puts both address generators of rate recovery behind a top's ports. A configuration beat has the
// sizes, and says which of the two is to run. The result has a beat for each of its cycles:
// eight fields of 16 bits, whose top bit tells that they count.
module addresses_bench import polar_pkg::*, nr_core_pkg::*; (
  input  logic             clk_i, rst_ni,
  input  logic             cfg_tvalid_i, cfg_tlast_i, llr_tvalid_i, llr_tlast_i, res_tready_i,
  input  logic [63:0]      cfg_tdata_i,
  input  logic [255:0]     llr_tdata_i,
  output logic             cfg_tready_o, llr_tready_o, res_tvalid_o, res_tlast_o,
  output logic [7:0][15:0] res_tdata_o
);
  typedef struct packed {
    logic   reads;
    link_e  link;
    sizes_t sizes;
  } case_t;

  case_t case_q;
  logic start_q, writes_q, second_q, uplink, ends_segment, read, opens, closes, last;
  logic [Lanes-1:0] valid;
  place_t [Lanes-1:0] places;
  place_t place;
  logic [9:0] position;
  logic [3:0] count;

  assign {cfg_tready_o, llr_tready_o} = '1;
  assign uplink       = case_q.link == LinkUl;
  assign res_tvalid_o = writes_q || read;
  assign res_tlast_o  = read ? last : ends_segment && second_q == uplink;  // It has two segments.

  always_comb begin
    for (int i = 0; i < Lanes; i++) res_tdata_o[i] = {valid[i], 5'd0, places[i]};
    if (read) res_tdata_o = 128'({16'(closes), 16'(opens), 16'(count), 16'(position), 16'(place)});
  end

  nr_core_deinterleaver u_deinterleaver (
    .clk_i, .rst_ni, .start_i(start_q), .e_i(case_q.sizes.e), .link_i(case_q.link),
    .step_i(writes_q), .lane_o(), .valid_o(valid), .place_o(places), .ends_beat_o(),
    .ends_segment_o(ends_segment)
  );

  nr_core_readout u_readout (
    .clk_i, .rst_ni, .start_i(start_q && case_q.reads), .sizes_i(case_q.sizes),
    .uplink_i(uplink), .read_o(read), .place_o(place), .position_o(position),
    .count_o(count), .opens_o(opens), .closes_o(closes), .last_o(last)
  );

  always_ff @(posedge clk_i) begin
    if (cfg_tvalid_i) case_q <= case_t'(cfg_tdata_i[63:16]);
    start_q  <= rst_ni && cfg_tvalid_i;
    writes_q <= rst_ni && (start_q ? !case_q.reads : writes_q && !res_tlast_o);
    second_q <= writes_q && (second_q || ends_segment);
  end
endmodule
