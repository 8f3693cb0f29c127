format: 1
owner: model-labelled
include: [polar-dv/waivers.yaml, polar-dv/srlist/datapath_waivers.yaml,
          polar-dv/srlist/core_waivers.yaml]
waivers:
  - kind: line
    file: nr_core/nr_core_controller.sv
    source: "default:      state_d = FrontIdle;"
    reason: The way out of the three unused state codes, which no input can enter after a reset.
  - kind: line
    file: nr_core/nr_core_construction.sv
    source: "automatic index_t [NMax-1:0] list_order"
    reason: &constant >-
      Constant functions, which run only when the design is elaborated. The sweep checks the leaves
      that their tables give, and the test scrambling the sequence.
  - kind: line
    file: nr_core/nr_core_construction.sv
    source: "i < NMax"
    reason: *constant
  - kind: line
    file: nr_core/nr_core_construction.sv
    source: "automatic index_t [7:0] list_lightest"
    reason: *constant
  - kind: line
    file: nr_core/nr_core_construction.sv
    source: "k < MostParityK"
    reason: *constant
  - kind: branch
    file: nr_core/nr_core_construction.sv
    source: "order[by_rank"
    reason: *constant
  - kind: branch
    file: nr_core/nr_core_construction.sv
    source: "if (Reliability[i] < 256)"
    reason: *constant
  - kind: branch
    file: nr_core/nr_core_construction.sv
    source: "best = Reliability[i]"
    reason: *constant
  - kind: branch
    file: nr_core/nr_core_construction.sv
    source: "if (k >= LeastK)"
    reason: *constant
  - kind: line
    file: nr_core/nr_core_gold.sv
    source: "automatic jump_t list_jump"
    reason: *constant
  - kind: line
    file: nr_core/nr_core_gold.sv
    source: "step < distance"
    reason: *constant
  - kind: branch
    file: nr_core/nr_core_gold.sv
    source: "if (step >= distance)"
    reason: *constant
  - kind: line
    file: common/polar_arithmetic.svh
    source: "llr_t llr_clip"
    reason: &clip >-
      Only the LLR ports of the other tops call this function.
  - kind: branch
    file: common/polar_arithmetic.svh
    source: "value[7] ? -value"
    reason: *clip
  - kind: line
    file: common/polar_row_writer.sv
    source: "1:       data_o"
    instance: "*u_frame_memory.u_writer"
    reason: &small >-
      No code is shorter than 32 bits. The writers of the LLR memories cover the lower stages.
  - kind: line
    file: common/polar_row_writer.sv
    source: "2:       data_o"
    instance: "*u_frame_memory.u_writer"
    reason: *small
  - kind: line
    file: common/polar_row_writer.sv
    source: "3:       data_o"
    instance: "*u_frame_memory.u_writer"
    reason: *small
  - kind: line
    file: common/polar_row_writer.sv
    source: "4:       data_o"
    instance: "*u_frame_memory.u_writer"
    reason: *small
  - kind: branch
    file: common/polar_fifo.sv
    source: "clear_i ? write_q"
    point: "cond_then"
    instance: "*u_jobs"
    reason: >-
      The queue of jobs is never cleared.
  - kind: assertion
    file: common/polar_fifo.sv
    source: "impl_full"
    instance: "*u_words"
    reason: >-
      A result has at most 28 words, and their queue holds 32.
  - &one_fork
    kind: branch
    file: srlist/srlist_npu_control.sv
    source: "NpuFork:   phase_d"
    point: cond_else
    parameters: T=1,1,1
    reason: No node forks twice.
  - {<<: *one_fork, kind: fsm, source: "case (phase_q)", point: "*NpuFork->NpuFork"}

  # Signals that are constants in this top.
  - kind: toggle
    file: common/polar_result_port.sv
    source: "header_i,"
    point: ["*.path[3]*", "*.path[4]*", "*.path[5]*", "*.path[6]*", "*.path[7]*",
            "*.metric[8]*", "*.metric[9]*", "*.metric[10]*", "*.metric[11]*"]
    reason: The result's fields have room for more than 8 paths, and for metrics of over 8 bits.
  - kind: toggle
    file: srlist/srlist_controller.sv
    source: "next_last_position_i,"
    reason: It is tied to 0, since the decoder learns of the last node from the node itself.
