format: 1
waivers:
  - kind: line
    file: common/polar_downlink_crc.sv
    source: "list_"
    reason: &constant >-
      Constant functions, which run only when the design is elaborated. The test crc_bits checks
      the tables that they fill.
  - kind: line
    file: common/polar_downlink_crc.sv
    source: "run < Runs"
    reason: *constant
  - kind: line
    file: common/polar_downlink_crc.sv
    source: "members[run]"
    reason: *constant
  - kind: line
    file: common/polar_downlink_crc.sv
    source: "m = Extended - 1"
    reason: *constant
  - kind: line
    file: common/polar_downlink_crc.sv
    source: "taps[b][m]"
    reason: *constant
  - kind: line
    file: srlist/srlist_config_port.sv
    source: "default:   state_d = CfgHeader;"
    reason: The way out of the one unused state code, which no input can enter after a reset.
  - kind: line
    file: srlist/srlist_controller.sv
    source: "default:    state_d = CtrlIdle;"
    reason: The way out of the three unused state codes, which no input can enter after a reset.
