format: 1
owner: model-labelled
include: [polar-dv/waivers.yaml, polar-dv/srlist/core_waivers.yaml]
waivers:
  - kind: line
    file: srlist/srlist_config_port.sv
    source: "default:   state_d = CfgHeader;"
    reason: The way out of the one unused state code, which no input can enter after a reset.
  - kind: branch
    file: common/polar_one_hot_mux.sv
    source: "if (en_i)"
    point: "else"
    instance: "*u_channel_memory.*"
    reason: A register file ties en_i high.
  - kind: branch
    file: common/polar_psu.sv
    source: "idles ? '0"
    point: "cond_then"
    instance: "*u_core.*"
    reason: Only a build with PRESET=fast takes this way, and that is another parameter set.
