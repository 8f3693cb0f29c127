format: 1
owner: model-labelled
include: [polar-dv/waivers.yaml]
waivers:
  - kind: line
    file: common/polar_leaves_port.sv
    source: "default:      state_d = LeavesHeader;"
    reason: &unused The way out of the one unused state code, which no input can enter after a reset.
  - kind: line
    file: fastssc/fastssc_controller.sv
    source: "default:    state_d = CtrlIdle;"
    reason: *unused
  - kind: line
    file: common/polar_leaves_port.sv
    source: "else if (dropping)"
    reason: >-
      This port is told that its packet ends with the last leaves, so it never sees a beat too many.
      fastssc_config_port finds those, and the test bad_programs sends them.
  - kind: assertion
    file: common/polar_leaves_port.sv
    source: impl_waits_for_room
    reason: room_i is tied high, since the memories of the program and the leaves have a free half.
