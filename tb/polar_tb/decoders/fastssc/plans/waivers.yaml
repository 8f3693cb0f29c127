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
  - &short_fan
    kind: line
    file: fastssc/fastssc_least.sv
    source: "width = Count / 4"
    instance: "*u_of_64"
    parameters: PE=16
    reason: This instance has two keys, so it needs no round of four.
  - {<<: *short_fan, source: "j < width"}

  # Signals that are constants in this top.
  - &one_path
    kind: toggle
    file: common/polar_select.sv
    source: result_o,
    point: [result_o.attempt*, result_o.metric*, result_o.overflow*, result_o.path*]
    reason: There is one path, whose metric is 0, and one attempt.
  - {<<: *one_path, source: "path_i,", point: "*"}
  - {<<: *one_path, file: common/polar_message.sv}
  - {<<: *one_path, file: common/polar_message.sv, source: "path_i,", point: "*"}
  - <<: *one_path
    file: common/polar_result_port.sv
    source: header_i,
    point: [header_i.attempt*, header_i.metric*, header_i.overflow*, header_i.path*]
  - &one_rnti
    kind: toggle
    file: common/polar_select.sv
    source: other_rntis_i =
    reason: Only nr_core checks several RNTIs.
  - {<<: *one_rnti, file: common/polar_message.sv}
  - kind: toggle
    file: fastssc/fastssc_least.sv
    source: key_i,
    point: ["key_i[*][0]:1->0", "key_i[*][1]:1->0", "key_i[0][0]:*", "key_i[0][1]:*",
            "key_i[1][1]:*", "key_i[2][0]:*"]
    instance: "*u_rep_spc.*"
    reason: A key ends in its own index, whose ones rise only at power-up.
  - kind: toggle
    file: fastssc/fastssc_ml.sv
    source: "[15:0] all;"
    point: [
      "all[0].word[0]*", "all[0].word[1]*", "all[0].word[2]*", "all[0].word[3]*",
      "all[1].word[1]*", "all[1].word[2]*", "all[1].word[3]*", "all[2].word[2]*",
      "all[2].word[3]*", "all[3].word[0]*", "all[3].word[2]*", "all[3].word[3]*",
      "all[4].word[1]*", "all[4].word[3]*", "all[5].word[0]*", "all[5].word[1]*",
      "all[5].word[3]*", "all[6].word[0]*", "all[6].word[3]*", "all[7].word[3]*",
      "all[9].word[0]*", "all[10].word[0]*", "all[10].word[1]*", "all[11].word[1]*",
      "all[12].word[0]*", "all[12].word[2]*", "all[13].word[2]*", "all[14].word[1]*",
      "all[14].word[2]*", "all[15].word[0]*", "all[15].word[1]*", "all[15].word[2]*"]
    reason: These are the zeros of the 16 codewords.
