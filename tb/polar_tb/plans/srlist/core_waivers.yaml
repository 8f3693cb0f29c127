# Waivers of every decoder that holds srlist_core.
format: 1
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
