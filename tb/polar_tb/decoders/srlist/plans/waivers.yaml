format: 1
owner: model-labelled
include: [polar-dv/waivers.yaml, polar-dv/srlist/datapath_waivers.yaml,
          polar-dv/srlist/core_waivers.yaml, polar-dv/srlist/result_waivers.yaml]
waivers:
  - kind: line
    file: srlist/srlist_config_port.sv
    source: "default:   state_d = CfgHeader;"
    reason: The way out of the one unused state code, which no input can enter after a reset.
  - &two_sequences
    kind: line
    file: srlist/srlist_seu.sv
    source: "t < $clog2(SMax)"
    parameters: SMAX=2
    reason: With at most two repetition sequences, an SR node has only one left descendant.
  - {<<: *two_sequences, kind: branch, source: "2'(t) < depth_i"}
  - <<: *two_sequences
    kind: branch
    source: "opposed ? high : low + high"
    point: cond_else
    reason: >-
      With one left descendant, the guess is the sign of the sum of these two LLRs. If they agree,
      it cannot contradict them.
  - &one_fork
    kind: branch
    file: srlist/srlist_npu_control.sv
    source: "NpuFork:   phase_d"
    point: cond_else
    parameters: L=2
    reason: With two paths, the paper's limit is one fork for every kind of node.
  - {<<: *one_fork, kind: fsm, source: "case (phase_q)", point: "*NpuFork->NpuFork"}
  - &bypassed
    kind: branch
    file: common/polar_psu.sv
    source: "Bypass ? stored_d"
    point: cond_else
    parameters: PRESET=fast
    reason: With the bypass, the sums are always read before their register, so the copy never rests.
  - {<<: *bypassed, file: common/polar_one_hot_mux.sv, source: "if (en_i)", point: else,
     instance: "*u_psu.*"}
  - &overlapped
    kind: branch
    file: srlist/srlist_controller.sv
    source: "CtrlCommit: state_d"
    point: cond_else
    parameters: PRESET=fast
    reason: Only the last node has a cycle of its own for its commit.
  - {<<: *overlapped, kind: fsm, source: "case (state_q)", point: "*CtrlCommit->CtrlScu"}
