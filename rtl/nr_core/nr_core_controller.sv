// SPDX-License-Identifier: MIT
`include "polar_assert.svh"

// The configuration port, and the order of work on a frame until its jobs are queued: receive a
// segment, wait for a free slot of the frame memory, and fill that with the leaves and the LLRs.
// A blind frame fills one slot for each size. Golden model: NrCoreTimeline.
//
// The first of two segments is queued only when the LLR packet has ended well, so a refused frame
// is always one job and is never decoded in part.
module nr_core_controller import polar_pkg::*, nr_core_pkg::*; (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        cfg_tvalid_i,
  output logic        cfg_tready_o,
  input  request_t    cfg_tdata_i,
  input  logic        cfg_tlast_i,
  output request_t    request_o,
  output logic        start_o,    // The next seven are the receiver's.
  output status_e     verdict_o,
  output logic        receive_o,
  input  logic        pauses_i,
  input  logic        ends_i,
  input  logic        whole_i,
  input  status_e     status_i,
  output logic        clear_o,    // Empties the circular buffer.
  input  logic        full_i,     // Both slots are taken.
  output logic        prepare_o,  // Starts the code with a_o payload bits.
  output logic [10:0] a_o,
  input  sizes_t      sizes_i,
  input  logic        built_i,    // The last leaves are being stored,
  input  logic        recovered_i,  // or the last LLRs.
  input  bits_t       busy_i,
  output logic        push_o,
  output job_t        job_o
);
  typedef enum logic [2:0] {
    FrontIdle,
    FrontCheck,
    FrontReceive,
    FrontWait,
    FrontPrepare
  } state_e;

  state_e state_q, state_d;
  status_e verdict;
  logic fire, taken_q, last_q, too_long_q;
  logic built_q, recovered_q, prepared, refuses, split, holds, slot_q;
  logic [1:0] jobs_q;  // Those of this frame that are queued.
  logic [15:0] rnti;

  nr_core_verdict u_verdict (.request_i(request_o), .status_o(verdict));

  assign cfg_tready_o = state_q == FrontIdle && !(taken_q && last_q);
  assign fire         = cfg_tvalid_i && cfg_tready_o;
  assign start_o      = state_q == FrontCheck;
  assign verdict_o    = verdict == StatusOk && too_long_q ? StatusTooLong : verdict;
  assign receive_o    = state_q == FrontReceive;
  assign split        = is_split(request_o.link, request_o.a, request_o.g);
  assign refuses      = state_q == FrontWait && !full_i && status_i != StatusOk;
  assign prepare_o    = state_q == FrontWait && !full_i && status_i == StatusOk;
  assign prepared     = state_q == FrontPrepare && built_q && recovered_q;
  assign holds        = split && jobs_q == '0;
  assign clear_o      = start_o || (prepared && holds);
  assign push_o       = refuses || (holds ? ends_i && whole_i : prepared);
  assign rnti         = request_o.link == LinkDl ? request_o.rnti : '0;
  assign a_o = jobs_q == '0 || split ? request_o.a : 11'(request_o.other_sizes[jobs_q-2'd1]);

  always_comb begin
    job_o = '{
        status: status_i, busy: busy_i, slot: slot_q, other_rntis: '0,
        part: '{first: jobs_q == '0, segment: split && !refuses, a: refuses ? '0 : a_o,
                last: refuses || jobs_q == (split ? 2'd1 : request_o.more_sizes)},
        header: '{frame: request_o.frame, rnti: rnti, k: 11'(sizes_i.k), log_n: sizes_i.log_n,
                  crc: crc_of(request_o.link, request_o.a), interleaved: request_o.link != LinkUl,
                  masked: request_o.link inside {LinkDl, LinkSci2}}
    };
    for (int i = 0; i < Rntis - 1; i++) begin  // One that does not count repeats the first.
      job_o.other_rntis[i] = 2'(i) < request_o.more_rntis ? request_o.other_rntis[i] : rnti;
    end
  end

  always_comb begin
    state_d = state_q;
    case (state_q)
      FrontIdle:    state_d = taken_q && last_q ? FrontCheck : FrontIdle;
      FrontCheck:   state_d = FrontReceive;
      FrontReceive: state_d = pauses_i || ends_i ? FrontWait : FrontReceive;
      FrontWait:    if (!full_i) state_d = refuses ? FrontIdle : FrontPrepare;
      FrontPrepare: begin
        if (prepared) state_d = holds ? FrontReceive : job_o.part.last ? FrontIdle : FrontWait;
      end
      default:      state_d = FrontIdle;
    endcase
  end

  logic reset;
  assign reset = !rst_ni;

  always_ff @(posedge clk_i) begin
    if (reset) state_q <= FrontIdle;
    else state_q <= state_d;
  end

  logic later_beat;  // The packet's first has been taken.
  assign later_beat = too_long_q || taken_q;

  always_ff @(posedge clk_i) begin
    taken_q    <= rst_ni && fire;
    too_long_q <= rst_ni && !start_o && (too_long_q || (taken_q && !last_q));
    slot_q     <= rst_ni && slot_q ^ push_o;
    if (cfg_tready_o) last_q <= cfg_tlast_i;
    if (cfg_tready_o && !later_beat) request_o <= cfg_tdata_i;
    jobs_q <= start_o ? '0 : jobs_q + 2'(push_o);
    {built_q, recovered_q} <= prepare_o ? '0 : {built_q || built_i, recovered_q || recovered_i};
  end

  logic unused_sizes;
  assign unused_sizes = ^{sizes_i.e, sizes_i.mode};

  `POLAR_ASSERT(impl_fills_a_free_slot, built_i || recovered_i, state_q == FrontPrepare && !full_i)
  `POLAR_COVER(impl_waits_for_a_slot, state_q == FrontWait && full_i)
  `POLAR_COVER_RESET(state_q, FrontIdle)
  `POLAR_COVER_RESET(state_q, FrontCheck)
  `POLAR_COVER_RESET(state_q, FrontReceive)
  `POLAR_COVER_RESET(state_q, FrontWait)
  `POLAR_COVER_RESET(state_q, FrontPrepare)
  `POLAR_COVER_ARC(state_q, FrontWait, FrontIdle)
  `POLAR_COVER_ARC(state_q, FrontWait, FrontPrepare)
  `POLAR_COVER_ARC(state_q, FrontPrepare, FrontReceive)
  `POLAR_COVER_ARC(state_q, FrontPrepare, FrontWait)
  `POLAR_COVER_ARC(state_q, FrontPrepare, FrontIdle)
endmodule
