format: 1
owner: model-labelled
include: [polar-dv/faults.yaml, polar-dv/srlist/core_faults.yaml]
equivalent:
  - file: common/polar_leaves_port.sv
    becomes: ["dropping = (beats_q == due)"]
    reason: A refused frame's leaves go to its own buffer, and are never decoded.
  - file: common/polar_leaves_port.sv
    becomes: ["(16'(NMax) + 1'b1)"]
    reason: N is a power of two, so none equals the new limit.
  - file: interleaved/interleaved_context.sv
    becomes: ["3'd1} >> stage_q"]
    reason: No pass starts at stage 0, so that bit is shifted out.
  - file: interleaved/interleaved_lanes.sv
    becomes:
      - ".write_i (scu_i[c]),"
      - "(scu_i != '0) || descent_i.stores"
      - ".write_i ((scu_i != '0)),"
    reason: It writes below the node in hand, where nothing is waiting to be read.
  - file: interleaved/interleaved_llr_memory.sv
    becomes: ["(write_i || (stage_i == 4))"]
    reason: >-
      It writes stage 1 only while a higher stage is in hand, and it is written again before it is
      read.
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
  - file: interleaved/interleaved_core.sv
    becomes: ["read_o = next_wants_scu[next_owner ^ 1'b1]"]
    reason: Only assertions read it.
  - file: interleaved/interleaved_llr_memory.sv
    becomes: ["(1'b1 ? banks"]
    reason: >-
      Every pass from these stages writes. Outside a pass, they are in hand only between two frames.
  - file: interleaved/interleaved_scheduler.sv
    becomes: ["sorts[c] = need_i[c].sort"]
    reason: A node has a sort to do only while it wants the NPU.
  - file: interleaved/interleaved_context.sv
    becomes: ["stage >= 7) stage = 7"]
    reason: On a tie it stays 7.
  - file: srlist/srlist_npu.sv
    becomes: ["(load_i != '1)"]
    reason: Both contexts never load at once, so the gate is always open. It only saves power.
  - file: srlist/srlist_scu.sv
    unread: ["2: placed =", "3: placed ="]
    reason: No pass of this top starts at stage 2 or 3.
  - file: interleaved/interleaved_frames.sv
    becomes: ["{held_q[0] && held_q[1], (!held_q[1])}"]
    reason: It takes another free buffer, and all buffers are alike.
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
