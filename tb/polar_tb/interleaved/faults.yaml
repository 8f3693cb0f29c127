format: 1
include: [../faults.yaml, ../srlist/core_faults.yaml]
equivalent:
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
  - name: interleaved_context.caller_offers_when_free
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
