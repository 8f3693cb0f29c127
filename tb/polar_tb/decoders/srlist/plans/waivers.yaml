format: 1
owner: model-labelled
include: [polar-dv/waivers.yaml, polar-dv/srlist/core_waivers.yaml]
waivers:
  - kind: line
    file: srlist/srlist_config_port.sv
    source: "default:   state_d = CfgHeader;"
    reason: The way out of the one unused state code, which no input can enter after a reset.
