format: 1
owner: model-labelled
include: [polar-dv/waivers.yaml, polar-dv/srlist/datapath_waivers.yaml,
          polar-dv/srlist/core_waivers.yaml, polar-dv/srlist/result_waivers.yaml]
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
  - kind: branch
    file: common/polar_select.sv
    source: "if (status_i == StatusOk)"
    point: else
    instance: "*u_strong.*"
    reason: *never_refused
  - kind: branch
    file: tascl/tascl_special_node.sv
    source: "candidate_i.path.dead ?"
    point: cond_then
    instance: "*g_lane[0].*"
    reason: The first candidate starts alive, and a sort never puts a worse one in its place.

  # The smallest and the largest parameter set.
  - &one_path
    kind: branch
    file: tascl/tascl_sub_code.sv
    source: "= sorts ? offset_q[4]"
    point: cond_then
    parameters: LS=1
    reason: With one path, the fast decoder never sorts and has no dead slot.
  - {<<: *one_path, source: "assign floor_o"}
  - {<<: *one_path, source: "kept[l].path.dead ?"}
  - {<<: *one_path, source: "l == 0 ? '0", point: cond_else}
  - {<<: *one_path, source: "sorts && !done_o", point: if}
  - {<<: *one_path, kind: line, source: "else if (sorts) round_q", point: elsif}
  - <<: *one_path
    file: common/polar_one_hot_mux.sv
    source: "if (select_i[i])"
    point: else
    instance: "*u_fast.u_psu.*"
    reason: The one path is always its own parent.
  - &two_sequences
    kind: line
    file: srlist/srlist_seu.sv
    source: "t < $clog2(SMax)"
    parameters: DESIGN=D1
    reason: With at most two repetition sequences, an SR node has only one left descendant.
  - {<<: *two_sequences, kind: branch, source: "2'(t) < depth_i"}
  - <<: *two_sequences
    kind: branch
    source: "opposed ? high : low + high"
    point: cond_else
    reason: >-
      With one left descendant, the guess is the sign of the sum of these two LLRs. If they agree,
      it cannot contradict them.

  # Signals that are constants in this top.
  - &tied
    kind: toggle
    file: srlist/srlist_controller.sv
    source: "next_status_i,"
    reason: *never_refused
  - {<<: *tied, source: "status_o,"}
  - {<<: *tied, file: common/polar_select.sv, source: "status_i,", instance: "*u_strong.*"}
  - <<: *tied
    source: "next_last_position_i,"
    reason: It is tied to 0, since the strong decoder learns of the last node from the node itself.
  - &half_node
    kind: toggle
    file: common/polar_leaf_packer.sv
    source: "sums_i,"
    point: ["*][16]:*", "*][17]:*", "*][18]:*", "*][19]:*", "*][20]:*", "*][21]:*", "*][22]:*",
            "*][23]:*", "*][24]:*", "*][25]:*", "*][26]:*", "*][27]:*", "*][28]:*", "*][29]:*",
            "*][30]:*", "*][31]:*"]
    instance: "*u_fast.*"
    reason: A sub-code has 16 leaves, and these blocks take up to 32.
  - {<<: *half_node, file: common/polar_message.sv}
  - {<<: *half_node, file: common/polar_message.sv, source: "leaves, fresh;"}
  - &word_of_zeros
    kind: toggle
    file: common/polar_cost.sv
    source: "bits_i,"
    point: "*:1->0"
    instance: "*u_fast.*"
    reason: Each adder tree of the fast decoder gives the cost of all zeros, or of all ones.
  - <<: *word_of_zeros
    source: "cost_o"
    point: ["*[10]:*", "*[11]:*", "*[12]:*"]
    reason: The sum of 16 magnitudes of 6 bits has at most 10 bits.
  - kind: toggle
    file: srlist/srlist_core.sv
    source: other_rntis_i =
    reason: Only nr_core checks several RNTIs.
