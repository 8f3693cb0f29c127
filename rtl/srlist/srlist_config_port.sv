// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// Takes one configuration packet, checks every beat and queues the nodes. It then holds the header
// and the verdict until the controller takes the frame, so no faulty instruction is ever run.
// Throughput: 1 beat a cycle while the instruction FIFO has room. Golden model: program.unpack().
module srlist_config_port import polar_pkg::*, srlist_pkg::*; #(
  parameter int unsigned SMax     = 4,
  parameter int unsigned NMax     = 1024,
  parameter int unsigned MaxNodes = 128,
  parameter bit          Budgets  = 1'b0  // A G-PC node may bring its own fork limit.
) (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        cfg_tvalid_i,
  output logic        cfg_tready_o,
  input  logic [63:0] cfg_tdata_i,
  input  logic        cfg_tlast_i,
  output logic        push_o,
  output instr_t      instr_o,
  input  logic        full_i,
  output logic        configured_o,     // A whole packet has arrived; the next three describe it.
  output header_t     header_o,
  output status_e     status_o,
  output logic [9:0]  last_position_o,
  input  logic        taken_i
);
  typedef enum logic [1:0] {
    CfgHeader,
    CfgNodes,
    CfgHold
  } state_e;

  function automatic logic node_is_legal(node_t node, logic [3:0] log_n);
    bits_t free = source_mask(node.shortened, node.stage, node.depth);
    logic in_tree = node.stage <= 5 && 4'(node.stage) < log_n && node.position >> log_n == '0
        && (node.position & ~(10'h3ff << node.stage)) == '0;
    logic in_node = (node.shortened & ~leaf_mask(node.stage)) == '0
        && node.reps >> node.depth == '0
        && (node.budget == '0 || (Budgets && is_high_rate(node.kind)));
    logic fits_rsu = (32'd1 << node.depth) <= SMax && 3'(node.depth) <= node.stage
        && 32'(node.stage) <= max_sr_stage(SMax);
    logic has_source = (~free & frozen_mask(node.kind)) == '0;
    logic shaped = 1'b0;  // A branch that ends in a return would get no coverage count.
    case (node.kind)
      KindR0: shaped = node.depth == '0;
      KindRep: shaped = node.depth == '0 && node.shortened == '0;
      KindPc: shaped = node.depth == '0 && node.shortened == '0 && node.stage == '0;
      KindR1, KindSpc, KindType3: begin
        // The source must be larger than its frozen part, and no frozen leaf may be shortened.
        shaped = (node.depth == '0 || fits_rsu) && has_source
            && leaf_mask(node.stage - 3'(node.depth)) != frozen_mask(node.kind);
      end
      default: ;
    endcase
    return in_tree && in_node && shaped;
  endfunction

  state_e state_q, state_d;
  logic fire, dropping;
  node_t node;
  status_e fault;
  logic [$clog2(MaxNodes):0] nodes_q;
  logic [10:0] end_q, info_q, info_d;

  assign node         = node_t'(cfg_tdata_i[$bits(node_t)-1:0]);
  assign instr_o      = '{last: cfg_tlast_i, node: node};
  assign dropping     = status_o != StatusOk || 32'(nodes_q) == MaxNodes;
  assign cfg_tready_o = state_q == CfgHeader || (state_q == CfgNodes && (dropping || !full_i));
  assign fire         = cfg_tvalid_i && cfg_tready_o;
  assign push_o       = fire && state_q == CfgNodes && !dropping;
  assign configured_o = state_q == CfgHold;

  always_comb begin
    state_d = state_q;
    case (state_q)
      CfgHeader: if (fire) state_d = cfg_tlast_i ? CfgHold : CfgNodes;
      CfgNodes:  state_d = fire && cfg_tlast_i ? CfgHold : CfgNodes;
      CfgHold:   state_d = taken_i ? CfgHeader : CfgHold;
      default:   state_d = CfgHeader;
    endcase
  end

  logic reset;
  assign reset = !rst_ni;

  always_ff @(posedge clk_i) begin
    if (reset) state_q <= CfgHeader;
    else state_q <= state_d;
  end

  always_comb begin
    {fault, info_d} = 'x;
    if (fire && state_q == CfgHeader) begin
      {fault, info_d} = {StatusOk, 11'd0};
      if (!header_is_legal(cfg_tdata_i, 16'(NMax))) fault = StatusBadHeader;
      else if (cfg_tlast_i) fault = StatusBadCount;
    end else if (fire) begin
      fault  = StatusOk;
      info_d = info_q + 11'($countones(info_mask(node)));
      if (status_o != StatusOk) fault = status_o;
      else if (dropping) fault = StatusTooLong;
      else if (cfg_tdata_i[63:$bits(node_t)] != '0) fault = StatusBadNode;
      else if (!node_is_legal(node, header_o.log_n)) fault = StatusBadNode;
      else if (nodes_q != '0 && 11'(node.position) != end_q) fault = StatusBadOrder;
      else if (cfg_tlast_i && info_d != header_o.k) fault = StatusBadCount;
    end
  end

  always_ff @(posedge clk_i) begin
    if (fire) begin
      status_o <= fault;
      info_q   <= info_d;
      if (state_q == CfgHeader) begin
        header_o <= header_t'(cfg_tdata_i[$bits(header_t)-1:0]);
        nodes_q  <= '0;
      end else if (!dropping) begin
        nodes_q         <= nodes_q + 1'b1;
        last_position_o <= node.position;
        end_q           <= 11'(node.position) + (11'd1 << node.stage);
      end
    end
  end

  `POLAR_ASSERT(caller_takes_configured, taken_i, configured_o)
  `POLAR_COVER_RESET(state_q, CfgHeader)
  `POLAR_COVER_RESET(state_q, CfgNodes)
  `POLAR_COVER_RESET(state_q, CfgHold)
  `POLAR_COVER_ARC(state_q, CfgHeader, CfgNodes)
  `POLAR_COVER_ARC(state_q, CfgHeader, CfgHold)
endmodule
