`include "polar_assert.svh"

// Node-processing unit (sections IV-C and IV-D): the node's LLR register, the RSU, the BNU and
// their sub-controller. Golden model: npu.py.
//
// load_i takes the LLRs. run_i then stays high until done_o: 1 cycle, plus 1 to sort more than one
// repetition sequence, 1 for Wagner decoding of SPC and TYPE-III, and 1 a fork. parent_o and sums_o
// are valid from the next cycle, and node_i must hold until they are read.
module srlist_npu import polar_pkg::*, srlist_pkg::*; #(
  parameter int unsigned L      = 8,
  parameter int unsigned SMax   = 4,
  parameter int unsigned TR1    = 2,
  parameter int unsigned TSpc   = 3,
  parameter int unsigned TType3 = 3
) (
  input  logic                         clk_i,
  input  logic                         rst_ni,
  input  node_t                        node_i,
  input  logic                         load_i,
  input  beat_t [L-1:0]                llr_i,         // 0 beyond the end of the node.
  output beat_t [L-1:0]                llr_o,         // The register, with shortened bits pinned.
  input  logic                         run_i,
  output logic                         done_o,
  input  logic  [L-1:0]                parity_bit_i,
  input  path_t [L-1:0]                path_i,        // From the PM memory,
  output logic                         path_write_o,  // and back to it.
  output path_t [L-1:0]                path_o,
  output logic  [2:0]                  forks_o,       // Forks made so far.
  output logic  [L-1:0][$clog2(L)-1:0] parent_o,
  output bits_t [L-1:0]                sums_o
);
  localparam int unsigned SrSize = 2 ** max_sr_stage(SMax);

  typedef enum logic [1:0] {
    NpuFirst,
    NpuSort,
    NpuWagner,
    NpuFork
  } phase_e;

  phase_e phase_q, phase_d;
  bits_t free;
  logic [5:0] source_bits;
  logic [2:0] limit, forks, forks_d;
  logic first, is_sr, sorts, has_parity, bnu_load;

  assign free        = source_mask(node_i.shortened, node_i.stage, node_i.depth);
  assign source_bits = 6'($countones(free & ~frozen_mask(node_i.kind)));

  // Eq. 25.
  always_comb begin
    case (node_i.kind)
      KindRep:   limit = 3'd1;
      KindR1:    limit = 3'(TR1);
      KindSpc:   limit = 3'(TSpc);
      KindType3: limit = 3'(TType3);
      default:   limit = '0;
    endcase
    forks = is_high_rate(node_i.kind) && source_bits < 6'(limit) ? source_bits[2:0] : limit;
  end

  assign first        = run_i && phase_q == NpuFirst;
  assign is_sr        = node_i.depth != '0;
  assign sorts        = node_i.reps != '0;
  assign has_parity   = node_i.kind inside {KindSpc, KindType3};
  assign bnu_load     = (first && !sorts) || phase_q == NpuSort;
  assign forks_d      = first ? '0 : forks_o + 3'(phase_q == NpuFork);
  assign done_o       = run_i && phase_d == NpuFirst;
  assign path_write_o = run_i && !(first && sorts);

  always_comb begin
    phase_d = phase_q;
    case (phase_q)
      NpuFirst: begin
        if (run_i && sorts) phase_d = NpuSort;
        else if (run_i && has_parity) phase_d = NpuWagner;
        else if (run_i && forks != '0) phase_d = NpuFork;
      end
      NpuSort: begin
        if (has_parity) phase_d = NpuWagner;
        else if (forks != '0) phase_d = NpuFork;
        else phase_d = NpuFirst;
      end
      NpuWagner: phase_d = forks != '0 ? NpuFork : NpuFirst;
      NpuFork:   phase_d = forks_d == forks ? NpuFirst : NpuFork;
    endcase
  end

  logic reset;
  assign reset = !rst_ni;

  always_ff @(posedge clk_i) begin
    if (reset) phase_q <= NpuFirst;
    else phase_q <= phase_d;
  end

  always_ff @(posedge clk_i) forks_o <= forks_d;

  function automatic beat_t pin(beat_t llr);
    for (int j = 0; j < BeatLlrs; j++) if (node_i.shortened[j]) llr[j] = Certain;
    return llr;
  endfunction

  llr_t [L-1:0][SrSize-1:0] sr_llr;
  logic [L-1:0][$clog2(L)-1:0] rsu_parent;
  logic [L-1:0][2:0] rsu_choice, choice;
  llr_t [L-1:0][SrSize/2-1:0] rsu_source;
  groups_t [L-1:0] rsu_groups;
  path_t [L-1:0] rsu_path;
  bits_t [L-1:0] bits;

  for (genvar l = 0; l < L; l++) begin : g_slot
    always_ff @(posedge clk_i) if (load_i) llr_o[l] <= pin(llr_i[l]);
    assign sr_llr[l] = llr_o[l][SrSize-1:0];
    assign sums_o[l] = repeat_sums(bits[l], node_i.stage, node_i.depth, choice[l]);
  end

  srlist_rsu #(.L(L), .SMax(SMax)) u_rsu (
    .clk_i,
    .rst_ni,
    .extend_i(first && is_sr),
    .sort_i  (phase_q == NpuSort),
    .kind_i  (node_i.kind),
    .stage_i (node_i.stage),
    .depth_i (node_i.depth),
    .reps_i  (node_i.reps),
    .free_i  (free[SrSize/2-1:0]),
    .llr_i   (sr_llr),
    .path_i,
    .parent_o(rsu_parent),
    .choice_o(rsu_choice),
    .source_o(rsu_source),
    .groups_o(rsu_groups),
    .path_o  (rsu_path)
  );

  srlist_bnu #(.L(L), .Width(SrSize / 2)) u_bnu (
    .clk_i,
    .rst_ni,
    .load_i      (bnu_load),
    .wagner_i    (phase_q == NpuWagner),
    .fork_i      (phase_q == NpuFork),
    .kind_i      (node_i.kind),
    .free_i      (free),
    .llr_i       (llr_o),
    .parity_bit_i,
    .from_rsu_i  (is_sr),
    .rsu_parent_i(rsu_parent),
    .rsu_choice_i(rsu_choice),
    .rsu_source_i(rsu_source),
    .rsu_groups_i(rsu_groups),
    .rsu_path_i  (rsu_path),
    .path_i,
    .path_o,
    .parent_o,
    .choice_o    (choice),
    .bits_o      (bits)
  );

  logic unused_position;
  assign unused_position = ^node_i.position;

  `POLAR_ASSERT(caller_holds_node, phase_q != NpuFirst, run_i && !load_i && $stable(node_i))
  `POLAR_ASSERT(caller_pads_with_zeros, load_i, llr_i[0] >> (LlrW << node_i.stage) == '0)
  `POLAR_ASSERT(impl_makes_all_forks, done_o, forks_d == forks)
  `POLAR_COVER_RESET(phase_q, NpuFirst)
  `POLAR_COVER_RESET(phase_q, NpuSort)
  `POLAR_COVER_RESET(phase_q, NpuWagner)
  `POLAR_COVER_RESET(phase_q, NpuFork)
  `POLAR_COVER_ARC(phase_q, NpuFirst, NpuSort)
  `POLAR_COVER_ARC(phase_q, NpuFirst, NpuWagner)
  `POLAR_COVER_ARC(phase_q, NpuFirst, NpuFork)
  `POLAR_COVER_ARC(phase_q, NpuSort, NpuFirst)
  `POLAR_COVER_ARC(phase_q, NpuSort, NpuWagner)
  `POLAR_COVER_ARC(phase_q, NpuSort, NpuFork)
endmodule
