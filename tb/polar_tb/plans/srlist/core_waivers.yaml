# Waivers of every decoder that holds srlist_core.
format: 1
owner: model-labelled
waivers:
  - kind: line
    file: srlist/srlist_controller.sv
    source: "default:    state_d = CtrlIdle;"
    reason: The way out of the three unused state codes, which no input can enter after a reset.
  - kind: branch
    file: srlist/srlist_npu_control.sv
    source: "else if (run_i) phase_d = NpuFirst;"
    point: else
    reason: With one context a node never waits for the BNU. The top `interleaved` covers it.
  - kind: branch
    file: srlist/srlist_controller.sv
    source: "Overlaps && !instr_i.last"
    point: "cond_then"
    instance: "*u_core.*"
    reached_with: PRESET=fast
    reason: Only a build with PRESET=fast takes this way, and that is a coverage set of srlist.
  - kind: branch
    file: common/polar_crc.sv
    source: "commit_i[Contexts-1] ?"
    point: "cond_else"
    reason: &one >-
      The core has one context, and this is the way of a second. The top `interleaved` covers it.
  - kind: branch
    file: srlist/srlist_npu.sv
    source: "loader ? node_i[Other]"
    point: "cond_then"
    reason: *one
  - kind: branch
    file: srlist/srlist_npu.sv
    source: "oldest ? node_i[Other]"
    point: "cond_then"
    reason: *one
  - kind: branch
    file: srlist/srlist_npu.sv
    source: "oldest ? cyclic_i[Other]"
    point: "cond_then"
    reason: *one
  - kind: toggle
    file: srlist/srlist_scu.sv
    source: "context_i,"
    reason: *one
