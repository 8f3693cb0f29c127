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
  - kind: line
    file: common/polar_arithmetic.svh
    source: "pm_t add_cost"
    reason: &no_list Only the list decoders call this function.
  - kind: line
    file: common/polar_arithmetic.svh
    source: "path_t charge"
    reason: *no_list
  - kind: branch
    file: common/polar_crc.sv
    source: "commit_i[Contexts-1] ?"
    point: "cond_else"
    reason: The line runs only in a commit, and with one context its condition is that commit.
  - kind: branch
    file: common/polar_one_hot_mux.sv
    source: "if (en_i)"
    point: "else"
    reason: A register file ties en_i high.
