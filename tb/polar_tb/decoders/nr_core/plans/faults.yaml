format: 1
owner: model-labelled
include: [polar-dv/faults.yaml, polar-dv/one_context_faults.yaml, polar-dv/srlist/core_faults.yaml]
equivalent:
  - file: common/polar_psu.sv
    becomes: ["<= 1'b0 ? '0 : stored_d"]
    reason: >-
      Without the bypass, `idles` is always 0.
  - file: common/polar_pkg.sv
    unread: ["Crc24c:  return 32'h"]
    reason: >-
      Each 5G code with CRC24C has the input interleaver, so polar_downlink_crc judges it.
  - file: srlist/srlist_controller.sv
    unread: ["assign release_o", "assign last_quarter", "last_position_q <="]
    reason: >-
      A job keeps its slot until its result, so nothing reads release_o.
  - file: nr_core/nr_core_construction.sv
    becomes: ["BuildAssign: state_d = last_word ? BuildIdle : BuildCut"]
    reason: >-
      BuildCut differs only in that it stores the same last ranks again.
  - file: nr_core/nr_core_construction.sv
    becomes: ["counts_q <= (state_q == BuildCount) && !enough", "if ((seen_q < wanted_q[i]))"]
    reason: >-
      What is then stored is overwritten after the next start, before the cut reads it. Once the
      count has ended, seen_q is no longer below either number.
  - file: nr_core/nr_core_joiner.sv
    becomes: ["JoinPayload: if (last_i)"]
    reason: >-
      polar_result_port leaves no gap within a packet.
  - file: nr_core/nr_core_readout.sv
    becomes: ["n >= 257"]
    reason: >-
      At N=256 a sub-block has eight bits too.
  - file: nr_core/nr_core_readout.sv
    becomes: ["else if (closes_o)"]
    reason: >-
      Between two codes nothing reads the position, and a start clears it.
  - file: nr_core/nr_core_recovery.sv
    becomes: ["total < 1 ? -total"]
    reason: >-
      0 is its own negative.
  - file: nr_core/nr_core_recovery.sv
    becomes: ["if (1'b1) {read_q, turn_q}"]
    reason: >-
      They are used only in the cycle after a read.
assertions:
  - name: nr_core_construction.caller_builds_one_code
    file: nr_core/nr_core_sizes.sv
    after: "{done_o, started_q} <="
    wrong: "rst_ni ? {started_q || done_o, start_i} : 2'd0"
  - name: nr_core_construction.impl_has_enough_leaves
    file: nr_core/nr_core_construction.sv
    after: "assign enough ="
    wrong: "1'b0"
  - name: nr_core_deinterleaver.impl_makes_progress
    file: nr_core/nr_core_deinterleaver.sv
    after: "assign ends_column ="
    wrong: "1'b0"
  - name: nr_core_circular_buffer.caller_one_llr_a_bank
    file: nr_core/nr_core_receiver.sv
    after: "place_o[i] <="
    wrong: "10'd0"
  - name: nr_core_readout.caller_reads_one_code
    file: nr_core/nr_core_sizes.sv
    after: "{done_o, started_q} <="
    wrong: "rst_ni ? {started_q || done_o, start_i} : 2'd0"
  - name: nr_core_receiver.impl_uses_every_llr
    file: nr_core/nr_core_receiver.sv
    after: "assign ends_o ="
    wrong: "enable_i && full_q && last_q"
  - name: nr_core_controller.impl_fills_a_free_slot
    file: nr_core/nr_core_controller.sv
    after: "assign prepared ="
    wrong: "state_q == FrontPrepare && built_q"
  - name: nr_core_frame_memory.caller_keeps_the_slots_apart
    file: nr_core/nr_core_controller.sv
    after: "slot_q <="
    wrong: "1'b0"
  - name: nr_core_decoder.caller_keeps_the_job
    file: nr_core/nr_core.sv
    after: ".pop_i ("
    wrong: "$ || (one_job && part_valid)"
  - name: nr_core_joiner.impl_result_holds
    file: nr_core/nr_core_joiner.sv
    after: "assign sent ="
    wrong: "res_tvalid_o"
  - name: polar_fifo.caller_no_overflow
    file: nr_core/nr_core_controller.sv
    after: "assign push_o ="
    wrong: "$ || full_i"
  - name: polar_fifo.caller_waits_for_the_ram
    file: nr_core/nr_core_joiner.sv
    after: ".pop_i ("
    wrong: "$ || state_q == JoinFlush"
  - name: polar_ram.caller_reads_elsewhere
    file: nr_core/nr_core_circular_buffer.sv
    after: ".read_i ("
    wrong: "adds || read_i"
  - name: polar_fifo.caller_no_underflow
    file: nr_core/nr_core.sv
    after: ".pop_i ("
    wrong: "$ || start"
