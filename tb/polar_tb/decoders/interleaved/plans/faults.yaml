format: 1
owner: model-labelled
include: [polar-dv/faults.yaml, polar-dv/srlist/core_faults.yaml]
equivalent:
  - file: common/polar_leaves_port.sv
    becomes: ["(16'(NMax) + 1'b1)"]
    reason: N is a power of two, so none equals the new limit.
  - file: interleaved/interleaved_context.sv
    becomes: ["3'd1} >> stage_q"]
    reason: No pass starts at stage 0, so that bit is shifted out.
  - file: interleaved/interleaved_lanes.sv
    becomes: [".write_i (scu_i[c]),"]
    reason: >-
      A node's last pass then sets the pointers below it, where nothing is waiting to be read. A
      leaf sets those of stage 1, which are either just set or not read again.
  - file: interleaved/interleaved_lanes.sv
    becomes:
      - "(scu_i != '0) || descent_i.stores"
      - ".write_i ((scu_i != '0)),"
      - ".write_i (descent_i.stores),"
      - "scu_i != '1 && descent_i.stores"
    beside: "(beat_q),"
    reason: >-
      The added writes fall below the node in hand, where nothing is waiting to be read, or between
      two attempts of the context. An attempt reads only what it has stored.
  - file: interleaved/interleaved_llr_memory.sv
    becomes:
      - "(write_i || (stage_i == 4))"
      - "if ((stage_i == 4)) stage_1_q"
      - "if (write_i) stage_1_q"
      - "if ((stage_i inside {[5 : 7]})) stage_4_q"
    reason: >-
      The added writes come while a higher stage or a node at least as large is in hand, or between
      two attempts. The row is written again before it is read.
  - file: interleaved/interleaved_pkg.sv
    becomes: ["4'(stage > 2)"]
    reason: No pass starts at stage 2.
  - file: interleaved/interleaved_scheduler.sv
    becomes: ["steps[c] = wants_npu_i[c ^ 1'b1]"]
    reason: A context that is alone in the NPU runs anyway, and one that steps wants it.
  - file: interleaved/interleaved_context.sv
    unread: ["default: state_d ="]
    reason: The way out of the unused state codes, which no input can enter after a reset.
  - file: common/polar_message.sv
    becomes: ["(select_i != '1)"]
    reason: Both contexts never select at once, so the gate is always open. It only saves power.
  - file: interleaved/interleaved_lanes.sv
    becomes: [".read_i (scu_i == '0),", ".read_i (scu_i != '1),"]
    reason: Only an assertion reads it, and that holds outside a pass too.
  - file: interleaved/interleaved_llr_memory.sv
    becomes: ["(1'b1 ? banks"]
    reason: >-
      Every pass from these stages writes. Outside a pass, they are in hand only between two frames.
  - file: interleaved/interleaved_scheduler.sv
    becomes: ["sorts[c] = need_i[c].sort", "steps[c] = (need_i[c].wagner || need_i[c].forking);"]
    reason: A node has a sort or a step to do only while it wants the NPU.
  - file: interleaved/interleaved_scheduler.sv
    becomes: ["sorts[c] = wants_npu_i[c ^ 1'b1]"]
    reason: >-
      A context that sorts wants the NPU, and the other context asks about the sort only while it
      wants the NPU too.
  - file: interleaved/interleaved_context.sv
    becomes: ["stage >= 7) stage = 7"]
    reason: On a tie it stays 7.
  - file: srlist/srlist_npu.sv
    becomes: ["if (load_i != '1) begin"]
    reason: Both contexts never load at once, so the gate is always open. It only saves power.
  - file: srlist/srlist_scu.sv
    unread: ["2: placed =", "3: placed ="]
    reason: No pass of this top starts at stage 2 or 3.
  - file: interleaved/interleaved_frames.sv
    becomes: ["{held_q[0] && held_q[1], (!held_q[1])}"]
    reason: It takes another free buffer, and all buffers are alike.
  - file: common/polar_crc.sv
    becomes: ["if (commit_i != '1) {weight_o"]
    reason: &one_commit >-
      Both contexts never commit at once, so the gate is always open. It only saves power.
  - file: common/polar_message.sv
    becomes: [".en_i (commit_i != '1),"]
    reason: *one_commit
  - file: common/polar_us_memory.sv
    becomes: ["if (commit_i != '1) added[l]"]
    reason: *one_commit
  - file: interleaved/interleaved_core.sv
    becomes: [".commit_i (commit != '1),"]
    reason: *one_commit
  - file: interleaved/interleaved_lanes.sv
    becomes: [".en_i (scu_i != '1),"]
    reason: Only one context has the SCU, so the gate is always open. It only saves power.
  - file: interleaved/interleaved_frames.sv
    becomes: ["if (1'b1) begin", "if (take_o != '1) begin"]
    beside: "busy_o = 'x;"
    reason: A context stores busy_o only when it takes a job. The gate only saves power.
  - file: common/polar_message.sv
    becomes: [".check_i (check_i != '1),"]
    reason: &checks_always >-
      It checks the downlink's CRC in every cycle. A verdict reads only the check of the cycle
      before it, which is the true one.
  - file: common/polar_select.sv
    becomes: ["if (1'b1) downlink_holds <="]
    reason: *checks_always
  - file: common/polar_leaves_port.sv
    becomes: ["fire = cfg_tvalid_i;"]
    reason: &always_taken >-
      polar_inputs offers a beat only in a cycle in which it is taken, and asserts that.
  - file: interleaved/interleaved_intake.sv
    becomes: ["llr_write_o = llr_tvalid_i;"]
    reason: *always_taken
  - file: common/polar_leaves_port.sv
    becomes: ["drop weight[0] = crc_look_ahead"]
    reason: The step before gives the same bit. The look-ahead only shortens the timing path.
  - file: common/polar_psu.sv
    becomes:
      - "parent = 1'b0 ? l :"
      - "parent = idles ? (l + 1) :"
      - ".en_i (commits),"
      - "<= 1'b0 ? '0 : stored_d"
      - "<= idles ? '1 : stored_d"
    reason: Without the bypass, `idles` is always 0.
  - file: interleaved/interleaved_context.sv
    becomes: ["- 11'd2) >> 7"]
    reason: No pass starts at stage 0, and from stage 1 up the shift drops the difference.
  - file: interleaved/interleaved_core.sv
    becomes: ["if (!load[c]) info_q", "if (1'b1) info_q"]
    reason: >-
      Only a commit reads it, and the instruction holds from the node's load to its last cycle in
      the NPU.
  - file: interleaved/interleaved_frames.sv
    becomes: ["(deliver_o && !judge_o[c]) && job_i[c].buffer", "!judge_o[c] && !idle_i[c ^ 1'b1]"]
    reason: >-
      The judged context is never idle, so both also drop an idle context. That one stays idle
      anyway, since during a verdict only the judged context can start.
  - file: interleaved/interleaved_lanes.sv
    becomes: ["2'(stage > 2) + 2'(stage > 4)", "2'(stage > 1) + 2'(stage > 5)"]
    reason: No pass starts at stage 2. One from stage 5 starts at the root, which has no pointers.
  - file: interleaved/interleaved_leaves_memory.sv
    becomes: ["stale_q <= 1'b1 ?", "stale_q & ~reads : '1;"]
    reason: >-
      It reads at most one more block for each idle context after a reset, which clears the flags.
      An attempt reads its first block anew.
  - file: srlist/srlist_npu_control.sv
    becomes: ["forks <= (source_bits < 6'(limit)) ?"]
    reason: >-
      The generator's REP nodes have at least two leaves and end in information, so source_bits is
      not below their limit of 1. The other kinds that it adds have a limit of 0.
assertions:
  - name: polar_leaves_port.caller_takes_configured
    file: interleaved/interleaved_intake.sv
    after: ".taken_i ("
    wrong: "$ || cfg_tvalid_i"
  - name: polar_message.caller_one_context
    file: interleaved/interleaved_core.sv
    after: ".select_i ("
    wrong: "{2{|judge_i}}"
  - name: polar_pm_memory.caller_one_operation
    file: interleaved/interleaved_core.sv
    after: ".normalise_i("
    wrong: "$ || path_write[c]"
  - name: polar_psu.caller_aligned_node
    file: interleaved/interleaved_core.sv
    after: ".position_i("
    wrong: "$ + 10'd1"
  - name: srlist_npu.caller_one_owner
    file: interleaved/interleaved_scheduler.sv
    after: "assign run_o[c] ="
    wrong: "wants_npu_i[c]"
  - name: interleaved_channel_memory.impl_no_bank_conflict
    file: interleaved/interleaved_channel_memory.sv
    after: "return"
    wrong: "block[2:0]"
  - name: interleaved_channel_memory.caller_reads_no_loading_frame
    file: interleaved/interleaved_frames.sv
    after: "assign fill_o ="
    wrong: "2'd0"
  - name: interleaved_context.caller_starts_when_free
    file: interleaved/interleaved_frames.sv
    after: "assign free ="
    wrong: "2'b01"
  - name: interleaved_context.impl_pass_inside_tree
    file: interleaved/interleaved_context.sv
    after: "assign distance ="
    wrong: "4'd0"
  - name: interleaved_core.impl_reads_its_own_frame
    file: interleaved/interleaved_core.sv
    after: "assign read_job_o ="
    wrong: "job_o[0]"
  - name: interleaved_frames.impl_context_owns_its_buffer
    file: interleaved/interleaved_frames.sv
    after: "assign drop_o[c] ="
    wrong: "1'b0"
  - name: interleaved_frames.impl_arrives_once
    file: interleaved/interleaved_frames.sv
    after: "assign room_o ="
    wrong: "1'b1"
  - name: interleaved_frames.impl_leaves_once
    file: interleaved/interleaved_frames.sv
    after: "started_q[b] <= started_q[b] +"
    wrong: "4'd0"
  - name: interleaved_llr_memory.impl_reads_its_own_rows
    file: interleaved/interleaved_llr_memory.sv
    after: "assign read_address ="
    wrong: "3'd0"
  - name: interleaved_scheduler.impl_never_starves
    file: interleaved/interleaved_scheduler.sv
    after: "assign scu_o ="
    wrong: "2'b00"
  - name: interleaved_scheduler.impl_one_owner_of_the_scu
    file: interleaved/interleaved_scheduler.sv
    after: "assign scu_o ="
    wrong: "wants_scu_i"
  - name: interleaved_scheduler.impl_npu_never_idles
    file: interleaved/interleaved_scheduler.sv
    after: "assign run_o[c] ="
    wrong: "steps[c]"
  - name: interleaved_scheduler.impl_one_commit
    file: interleaved/interleaved_scheduler.sv
    after: "assign done_o[c] ="
    wrong: "run_o != '0"
  - name: polar_ram.caller_reads_elsewhere
    file: interleaved/interleaved_leaves_memory.sv
    after: ".read_addr_i ("
    wrong: "write_address_i"
  - name: interleaved_leaves_memory.impl_reads_in_time
    file: interleaved/interleaved_leaves_memory.sv
    after: "stale_q <="
    wrong: "rst_ni ? next_i | stale_q : 2'b00"
  - name: srlist_npu.caller_serves_in_order
    file: srlist/srlist_npu.sv
    after: "assign loader ="
    wrong: "oldest"
