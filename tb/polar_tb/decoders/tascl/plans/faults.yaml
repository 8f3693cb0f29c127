format: 1
owner: model-labelled
include: [polar-dv/faults.yaml, polar-dv/one_context_faults.yaml, polar-dv/srlist/core_faults.yaml]
equivalent:
  - file: common/polar_leaves_port.sv
    unread:
      - "cursor_d.weight |="
      - "cursor_d.weight = '0"
      - "weight[0] = crc_look_ahead"
      - "weight = crc_step"
      - "taps ="
      - "has_parity_o <="
    reason: This top takes neither the CRC weights nor has_parity_o from the port.
  - file: srlist/srlist_controller.sv
    unread: ["assign release_o", "assign last_quarter", "last_position_q <="]
    reason: The LLR buffer keeps a frame until its result, so nothing reads release_o.
  - file: srlist/srlist_controller.sv
    unread: ["assign reject_o"]
    reason: It would only copy the header again, which holds throughout the frame.
  - file: srlist/srlist_controller.sv
    becomes:
      - "start_o ? CtrlScu : CtrlCommit"
      - "1'b1 ? CtrlScu : CtrlSelect"
      - "if (start_o) begin"
      - "start_o = (idle_o && loaded_i);"
    reason: No refused frame reaches the strong decoder.
  - file: srlist/srlist_generator.sv
    unread: ["assign opens_o"]
    reason: This top does not read it.
  - file: srlist/srlist_controller.sv
    becomes: ["start_o = loaded_i &&"]
    reason: A frame is offered for one cycle, and only to an idle core.
  - file: srlist/srlist_controller.sv
    becomes:
      - "start_o = (idle_o || loaded_i) &&"
      - "start_o = idle_o && next_status_i"
    reason: >-
      A frame is offered only to an idle core, which reads nothing that a start sets. Its last idle
      cycle is the true start, and sets all of that again.
  - file: srlist/srlist_controller.sv
    becomes: ["select_o ? CtrlIdle : CtrlCommit"]
    reason: The output buffer never keeps the strong decoder waiting.
  - file: tascl/tascl_fast.sv
    becomes: ["end else if (1'b1) begin"]
    beside: "stage_q <= stage_q - 4'd1;"
    reason: Only a descent reads the stage, and the start or commit before each descent loads it.
  - file: tascl/tascl_llr_buffer.sv
    becomes: ["((Frames - 1) + 1'b1)", "return 1'b0 ? '0 : place"]
    reason: With four frames the pointer wraps by itself.
  - file: srlist/srlist_controller.sv
    becomes: ["if (!(start_o || reject_o)) begin"]
    reason: The header is there from the cycle before the start, and holds throughout the frame.
  - file: tascl/tascl_sub_code.sv
    becomes: [": expands_o && (Ls == 1 || whole)"]
    reason: With two paths it needs `whole`, a node of 16 leaves at offset 0, so after[4] is set.
  - file: srlist/srlist_controller.sv
    becomes: ["if (1'b1) begin"]
    beside: "header_o <= next_header_i"
    reason: The header is there from the cycle before the start, and holds throughout the frame.
  - file: tascl/tascl_special_node.sv
    becomes: ["(NoCandidate + 1'b1)", "({2{NoCandidate}} + 1'b1)"]
    reason: Nothing reads the leaves of a dead path.
  - file: tascl/tascl_tree.sv
    becomes: ["drop parent[Banks-1] = parent[0]"]
    reason: The root's children are computed before the first fork, while slot 1 is dead.
  - file: tascl/tascl_llr_buffer.sv
    becomes: ["if (1'b1) job_q[tail_q]"]
    reason: The place at the tail is always free, and a push writes it last.
  - file: tascl/tascl_strong.sv
    becomes: [".next_last_position_i('1)"]
    reason: It only times release_o, which this top does not read.
  - file: common/polar_leaves_port.sv
    becomes: ["fire = cfg_tvalid_i;"]
    reason: polar_inputs offers a beat only in a cycle in which it is taken, and asserts that.
  - file: common/polar_message.sv
    becomes: [".check_i (check_i == '0),", ".check_i (check_i != '1),"]
    reason: >-
      Both decoders check the downlink's CRC as they select, so check_i only opens a gate in more
      cycles. The gate only saves power.
  - file: common/polar_select.sv
    becomes: ["header_i.interleaved && (en_i))"]
    reason: Neither decoder checks ahead, so check_i is low after a reset.
  - file: srlist/srlist_controller.sv
    becomes: ["select_o = (state_q == CtrlSelect) && !result_busy_i;"]
    reason: The strong decoder does not check ahead, so check_o is low after a reset.
  - file: common/polar_ram.sv
    becomes: ["if (1'b1) read_data_o <="]
    reason: This top uses the data only in the cycle after a read. The gate only saves power.
  - file: srlist/srlist_controller.sv
    becomes: ["fetch_o = start_o || (npu_done_i);"]
    reason: >-
      Nothing reads the instruction after the last node's last cycle in the NPU, and the next frame
      starts the generator again.
  - file: srlist/srlist_npu_control.sv
    becomes: ["forks <= (source_bits < 6'(limit)) ?"]
    reason: >-
      The generator's REP nodes have at least two leaves and end in information, so source_bits is
      not below their limit of 1. The other kinds that it adds have a limit of 0.
  - file: tascl/tascl_fast.sv
    becomes: ["cursor_q <= (Origin + 1'b1)"]
    reason: Every weight is multiplied by D, so the same syndromes are 0.
  - file: tascl/tascl_intake.sv
    becomes: ["half_q <= (half_q != start_i);"]
    reason: The two halves are alike, so the first frame after a reset may take either.
  - file: tascl/tascl_llr_buffer.sv
    becomes: ["if (!push) job_q[tail_q]"]
    reason: >-
      The place at the tail is always free. The cycle before a push writes the same job there, since
      a job holds from the cycle after its start.
  - file: tascl/tascl_special_node.sv
    becomes:
      - "live = (!candidate_i.path.dead);"
      - "live = (en_i || (!candidate_i.path.dead));"
      - "live = en_i;"
      - ".en_i ((live || high_rate)),"
      - ".en_i (high_rate),"
      - ".en_i ((live || (!high_rate))),"
      - ".en_i ((!high_rate)),"
      - ".en_i (live),"
    reason: The gate of the search or of the costs opens in more cycles. It only saves power.
  - file: tascl/tascl_special_node.sv
    becomes: ["own[j ^ 1'b1] ="]
    reason: The terms of a sum change places.
  - file: tascl/tascl_special_node.sv
    becomes: ["odd.first <= even.second", "odd.first <= even.first", "even.first <= odd.second"]
    reason: They are never equal, since one index is odd and the other even.
  - file: tascl/tascl_special_node.sv
    becomes: ["encode_blocks(word, 5)"]
    reason: &fifth_stage A fifth stage shifts all 16 leaves out, so it adds nothing.
  - file: tascl/tascl_sub_code.sv
    becomes: ["encode_blocks(hard, 5)", "encode_blocks(kept[l].leaves, 5)"]
    reason: *fifth_stage
  - file: tascl/tascl_special_node.sv
    becomes: ["of = halved ? survey[g]", "of = halved || g == 2 ?"]
    reason: Only a halved node has a second group.
  - file: tascl/tascl_sub_code.sv
    becomes: ["frozen = (~low) & mask"]
    reason: That adds only parity-check leaves, and a window with one is not matched.
  - file: tascl/tascl_sub_code.sv
    becomes: ["(NoCandidate + 1'b1) : candidates_o[k]", "{NoCandidate}} + 1'b1), sorted}"]
    reason: Nothing reads the leaves of a dead path.
  - file: tascl/tascl_sub_code.sv
    becomes:
      - ".en_i ((!own.path.dead)),"
      - ".en_i ((expands_o || (!own.path.dead))),"
      - ".en_i (expands_o),"
    beside: "u_descent"
    reason: The gate of the descent opens in more cycles. It only saves power.
  - file: tascl/tascl_sub_code.sv
    becomes: [".info_i ((~high_i)),"]
    reason: That adds only frozen leaves, which are 0 in every live candidate.
  - file: tascl/tascl_sub_code.sv
    becomes: ["kept[Ls-1].path.pm <= kept[0].path.pm"]
    reason: On a tie both are the same metric.
  - file: tascl/tascl_sub_code.sv
    becomes: ["else if ((!done_o)) candidates_o <="]
    reason: >-
      The added writes fall between two sub-codes, and the first node of a sub-code reads no
      candidates.
  - file: tascl/tascl_tree.sv
    becomes: ["compute = (stage_i == s);"]
    reason: >-
      Within a frame, stage_i is 3 outside a descent. The added writes fall between two frames, and
      a frame computes each stage before it reads it.
  - file: tascl/tascl_tree.sv
    becomes:
      - "(descend_i || (stage_i == s - 1))"
      - "read_i : (stage_i == s - 1);"
      - "read_i : descend_i;"
    reason: Only the stage that computes reads its parent. The gate only saves power.
  - file: tascl/tascl_tree.sv
    becomes: ["above = 1;"]
    reason: The top stage always takes the channel's LLRs in its place.
assertions:
  - name: polar_leaves_port.caller_takes_configured
    file: tascl/tascl_intake.sv
    after: "(unused_has_parity), .taken_i ("
    wrong: "$ || cfg_tvalid_i"
  - name: tascl_fast.caller_starts_when_idle
    file: tascl/tascl_controller.sv
    after: "assign start_o ="
    wrong: "loaded_i"
  - name: tascl_fast.impl_fast_decodes_k_bits
    file: tascl/tascl_fast.sv
    after: "else if (commit_o) cursor_q <="
    wrong: "cursor_q"
  - name: tascl_intake.caller_starts_loaded
    file: tascl/tascl_controller.sv
    after: "assign start_o ="
    wrong: "idle_i"
  - name: tascl_llr_buffer.impl_overwrites_no_frame
    file: tascl/tascl_llr_buffer.sv
    after: "assign overflow_o ="
    wrong: "1'b0"
  - name: tascl_llr_buffer.caller_fails_after_the_copy
    file: tascl/tascl.sv
    after: "assign fails ="
    wrong: "$ || copy"
  - name: tascl_llr_buffer.caller_pops_a_frame
    file: tascl/tascl.sv
    after: ".pop_i ("
    wrong: "$ || verdict"
  - name: tascl_output_buffer.caller_loses_no_frame
    file: tascl/tascl.sv
    after: ".full_i ("
    wrong: "1'b0"
  - name: tascl_output_buffer.caller_fills_a_slot_once
    file: tascl/tascl.sv
    after: ".fast_i ("
    wrong: "$ || commit"
  - name: tascl_output_buffer.caller_replaces_its_own_frame
    file: tascl/tascl.sv
    after: ".strong_slot_i ("
    wrong: "$ + 6'd1"
  - name: tascl_output_buffer.impl_leaves_in_order
    file: tascl/tascl_output_buffer.sv
    after: ".read_addr_i ("
    wrong: "tail_q"
  - name: tascl_output_buffer.impl_constant_latency
    file: tascl/tascl_output_buffer.sv
    after: "assign due[f] ="
    wrong: "left_q <= 16'd2"
  - name: tascl_strong.caller_keeps_the_frame
    file: tascl/tascl_llr_buffer.sv
    after: "assign job_o ="
    wrong: "job_i"
  - name: tascl_sub_code.impl_keeps_a_path
    file: tascl/tascl_sub_code.sv
    after: ".candidate_i("
    wrong: "NoCandidate"
  - name: tascl_sub_code.impl_nodes_tile
    file: tascl/tascl_sub_code.sv
    after: "assign after ="
    wrong: "$ + 5'd1"
  - name: polar_ram.caller_reads_elsewhere
    file: tascl/tascl_intake.sv
    after: ".read_addr_i ("
    wrong: "{!half_q, block_index}"
