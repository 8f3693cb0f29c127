# Waivers of shared RTL that every decoder of 5G codes has.
format: 1
owner: model-labelled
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
    source: "k < 256"
    reason: *constant
  - kind: line
    file: common/polar_downlink_crc.sv
    source: "m = Extended - 1"
    reason: *constant
  - kind: line
    file: common/polar_downlink_crc.sv
    source: "taps[b][m]"
    reason: *constant
