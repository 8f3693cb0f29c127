format: 1
owner: model-labelled
include: [polar-dv/waivers.yaml, polar-dv/srlist/core_waivers.yaml]
waivers:
  - kind: line
    file: common/polar_leaves_port.sv
    source: "default:      state_d = LeavesHeader;"
    reason: The way out of the one unused state code, which no input can enter after a reset.
  - kind: assertion
    file: common/polar_leaves_port.sv
    source: impl_waits_for_room
    reason: room_i is tied high, since the memory of leaves always has a free half.
  - kind: fsm
    file: srlist/srlist_controller.sv
    source: "case (state_q)"
    point: "*CtrlSelect->CtrlSelect"
    reason: &never_busy The strong decoder's result_busy_i is tied low. The top `srlist` covers it.
  - kind: branch
    file: srlist/srlist_controller.sv
    source: "CtrlSelect: state_d"
    point: cond_else
    reason: *never_busy
  - kind: assertion
    file: srlist/srlist_controller.sv
    source: impl_waits_for_result_port
    reason: *never_busy
  - kind: branch
    file: srlist/srlist_controller.sv
    source: "CtrlIdle:   if (loaded_i)"
    point: cond_else
    reason: &never_refused >-
      A refused frame never reaches the strong decoder, whose next_status_i is tied to StatusOk. The
      top `srlist` covers it.
  - kind: fsm
    file: srlist/srlist_controller.sv
    source: "CtrlIdle, CtrlSelect)"
    reason: *never_refused
