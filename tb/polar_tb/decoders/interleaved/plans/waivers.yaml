format: 1
owner: model-labelled
include: [polar-dv/waivers.yaml, polar-dv/srlist/datapath_waivers.yaml,
          polar-dv/srlist/result_waivers.yaml]
waivers:
  - kind: line
    file: common/polar_leaves_port.sv
    source: "default:      state_d = LeavesHeader;"
    reason: The way out of the one unused state code, which no input can enter after a reset.
  - kind: line
    file: interleaved/interleaved_context.sv
    source: "default:     state_d = CtxIdle;"
    reason: The way out of the two unused state codes, which no input can enter after a reset.
  - kind: line
    file: srlist/srlist_scu.sv
    source: "2:       placed"
    reason: &unstored This decoder stores neither stage 2 nor stage 3, so no pass starts there.
  - kind: line
    file: srlist/srlist_scu.sv
    source: "3:       placed"
    reason: *unstored
  - kind: branch
    file: common/polar_one_hot_mux.sv
    source: "if (en_i)"
    point: else
    instance: "*u_channel_memory.*.u_crossbar"
    reason: The channel memory ties en_i high.
