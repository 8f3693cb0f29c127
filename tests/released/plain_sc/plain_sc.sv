// A successive cancellation decoder that decides one leaf in every cycle, with its own port names.
// Latency: N + 1 cycles. It takes a frame's packets only when the one before has been decoded.
module plain_sc import polar_pkg::*; (
`ifdef POLAR_TRACE
  output logic         trace_valid,
  output logic [55:0]  trace_data,
`endif
  input  logic         aclk,
  input  logic         aresetn,
  input  logic         s_cfg_tvalid,
  output logic         s_cfg_tready,
  input  logic [63:0]  s_cfg_tdata,
  input  logic         s_cfg_tlast,
  input  logic         s_llr_tvalid,
  output logic         s_llr_tready,
  input  logic [255:0] s_llr_tdata,
  input  logic         s_llr_tlast,
  output logic         m_res_tvalid,
  input  logic         m_res_tready,
  output logic [63:0]  m_res_tdata,
  output logic         m_res_tlast
);
  typedef enum logic [1:0] {
    Loading,
    Decoding,
    Answering
  } state_e;

  state_e state_q;
  logic configured, loaded, starts, runs, answers, write_leaves, write_llrs, decided;
  logic [4:0] block_index, beat;
  logic [9:0] leaf_q;
  logic [1:0] role;
  leaves_t leaves_q[32], leaves;
  block_t block;
  beat_t llrs;
  llr_t llr;
  header_t header;
  status_e config_status, llr_status, status;
  cursor_t cursor_q, cursor_d;
  cyclic_t cyclic;
  result_t result;
  logic [1023:0] payload;
  logic [63:0] unused_option;
  logic [31:0] unused_busy;
  logic unused_has_parity, unused_bits;

  assign unused_bits = ^{block.cursor, cyclic[4:1], llr.mag};

  assign status  = config_status != StatusOk ? config_status : llr_status;
  assign starts  = state_q == Loading && loaded;
  assign runs    = state_q == Decoding;
  assign answers = state_q == Answering && !m_res_tvalid;
  assign leaves  = leaves_q[leaf_q[9:5]];
  assign role    = {leaves.high[leaf_q[4:0]], leaves.low[leaf_q[4:0]]};
  assign decided = role == 2'd1 ? llr.neg : role == 2'd2 && cyclic[0];

  always_ff @(posedge aclk) begin
    if (!aresetn || answers) state_q <= Loading;
    else if (starts) state_q <= status == StatusOk ? Decoding : Answering;
    else if (runs && leaf_q == 10'((11'd1 << header.log_n) - 11'd1)) state_q <= Answering;
    leaf_q   <= runs ? leaf_q + 10'd1 : '0;
    cursor_q <= runs ? cursor_d : Origin;
    if (write_leaves) leaves_q[block_index] <= block.leaves;
  end

  polar_leaves_port u_config (
    .clk_i       (aclk),
    .rst_ni      (aresetn),
    .cfg_tvalid_i(s_cfg_tvalid),
    .cfg_tready_o(s_cfg_tready),
    .cfg_tdata_i (s_cfg_tdata),
    .cfg_tlast_i (s_cfg_tlast),
    .room_i      (1'b1),
    .write_o     (write_leaves),
    .index_o     (block_index),
    .block_o     (block),
    .configured_o(configured),
    .header_o    (header),
    .status_o    (config_status),
    .options_o   (unused_option),
    .busy_o      (unused_busy),
    .has_parity_o(unused_has_parity),
    .taken_i     (answers)
  );

  polar_llr_intake u_llrs (
    .clk_i       (aclk),
    .rst_ni      (aresetn),
    .llr_tvalid_i(s_llr_tvalid),
    .llr_tready_o(s_llr_tready),
    .llr_tdata_i (s_llr_tdata),
    .llr_tlast_i (s_llr_tlast),
    .room_i      (configured),
    .log_n_i     (header.log_n),
    .write_o     (write_llrs),
    .beat_o      (beat),
    .llr_o       (llrs),
    .loaded_o    (loaded),
    .status_o    (llr_status),
    .taken_i     (answers)
  );

  plain_sc_tree u_tree (
    .clk_i  (aclk),
    .write_i(write_llrs),
    .beat_i (beat),
    .llr_i  (llrs),
    .log_n_i(header.log_n),
    .run_i  (runs),
    .leaf_i (leaf_q),
    .bit_i  (decided),
    .llr_o  (llr)
  );

  polar_message #(.L(1)) u_message (
    .clk_i    (aclk),
    .rst_ni   (aresetn),
    .start_i  (starts),
    .commit_i (runs),
    .crc_i    (header.crc),
    .stage_i  (3'd0),
    .info_i   (32'(role == 2'd1)),
    .parent_i (1'b0),
    .sums_i   (32'(decided)),
    .cursor_i (cursor_q),
    .cursor_o (cursor_d),
    .cyclic_o (cyclic),
    .select_i (answers),
    .header_i (header),
    .status_i (status),
    .path_i   (~Dead),
    .result_o (result),
    .payload_o(payload)
  );

  polar_result_port u_result (
    .clk_i       (aclk),
    .rst_ni      (aresetn),
    .load_i      (answers),
    .header_i    (result),
    .payload_i   (payload),
    .res_tvalid_o(m_res_tvalid),
    .res_tready_i(m_res_tready),
    .res_tdata_o (m_res_tdata),
    .res_tlast_o (m_res_tlast)
  );

`ifndef SYNTHESIS
  // FSM coverage does not find this machine, so cover properties named fsm_* describe it.
  default clocking rising @(posedge aclk); endclocking
  fsm_reset_in_Loading: cover property ($fell(aresetn) && state_q == Loading);
  fsm_reset_in_Decoding: cover property ($fell(aresetn) && state_q == Decoding);
  fsm_reset_in_Answering: cover property ($fell(aresetn) && state_q == Answering);
  fsm_Loading_to_Decoding: cover property ($past(state_q) == Loading && state_q == Decoding);
  fsm_Loading_to_Answering: cover property ($past(state_q) == Loading && state_q == Answering);
  fsm_Decoding_to_Answering: cover property ($past(state_q) == Decoding && state_q == Answering);
  fsm_Answering_to_Loading: cover property ($past(answers && aresetn) && state_q == Loading);

  answer_is_offered: assert property (aresetn && $past(aresetn && answers) |-> m_res_tvalid);
`endif

`ifdef POLAR_TRACE
  // The model's RECORD, from its last field to its first.
  assign trace_valid = runs;
  assign trace_data = {
    8'(decided), llr.neg ? -8'(llr.mag) : 8'(llr.mag), 8'd1, 16'(leaf_q), header.frame
  };
`endif
endmodule
