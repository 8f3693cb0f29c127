format: 1
owner: model-labelled
include: [polar-dv/faults.yaml, polar-dv/one_context_faults.yaml, polar-dv/srlist/core_faults.yaml]
equivalent:
  - file: common/polar_psu.sv
    becomes:
      - "parent = 1'b0 ? l :"
      - "parent = idles ? (l + 1) :"
      - ".en_i (commits),"
      - "<= 1'b0 ? '0 : stored_d"
      - "<= idles ? '1 : stored_d"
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
    becomes: ["state_d = last_word ? BuildIdle : BuildCut"]
    reason: >-
      BuildCut differs only in that it stores the same last ranks again.
  - file: nr_core/nr_core_construction.sv
    becomes: ["counts_q <= (state_q == BuildCount) && !enough", "if ((seen_q < wanted_q[i]))"]
    reason: >-
      What is then stored is overwritten after the next start, before the cut reads it. Once the
      count has ended, seen_q is no longer below either number.
  - file: nr_core/nr_core_joiner.sv
    becomes: ["JoinPayload: if (last_i)", "takes = (state_q == JoinPayload) && keeps_q"]
    reason: >-
      polar_result_port leaves no gap within a packet.
  - file: nr_core/nr_core_readout.sv
    becomes: ["n >= 257", "n > 256"]
    reason: >-
      At N=256 a sub-block has eight bits too.
  - file: nr_core/nr_core_readout.sv
    becomes: ["else if (closes_o)", "else if (1'b1) round_q"]
    reason: >-
      Between two codes nothing reads the position, and a start clears it.
  - file: nr_core/nr_core_recovery.sv
    becomes: ["total < 1 ? -total", "total <= 0 ? -total"]
    reason: >-
      0 is its own negative.
  - file: nr_core/nr_core_recovery.sv
    becomes: ["if (1'b1) {read_q, turn_q}"]
    reason: >-
      They are used only in the cycle after a read.
  - file: common/polar_downlink_crc.sv
    becomes: ["mask == (1'b1 ? 24'(rnti_i[r])"]
    reason: >-
      Off the downlink, the controller sets every RNTI of a frame that is decoded to 0.
  - file: common/polar_fifo.sv
    becomes: ["shown_q <= stored;"]
    reason: >-
      After a reset the FIFO is empty for a cycle, in which nothing is read and shown_q falls.
  - file: common/polar_pkg.sv
    becomes:
      - "Crc8: return 9"
      - "Crc16: return 17"
      - "default: return 1;"
      - "Crc8: return 32'd"
      - "Crc16: return 32'd"
    reason: >-
      This top chooses the CRC itself, and only CRC6, CRC11 or CRC24C.
  - file: common/polar_pkg.sv
    becomes: ["Crc6: return 32'd2250893541"]
    reason: >-
      That bit weighs only the 32nd information bit of a node, and with CRC6 K is at most 25.
  - file: common/polar_ram.sv
    becomes: ["if (1'b1) read_data_o"]
    reason: >-
      The sums are used only in the cycle after a read, and the leaves are read throughout a job
      that is decoded. The FIFO reads its oldest entry again, or a free place while it is empty.
  - file: common/polar_select.sv
    becomes: ["passes[l] = (header_i.interleaved ?", "!path_i[l ^ 1'b1].dead"]
    reason: >-
      Every 5G code has at least four forks at the default limits, so no slot is dead at its end.
  - file: common/polar_select.sv
    becomes: [": clean_i[l]);", "clean_i[l] || header_i.crc == Crc24c"]
    reason: >-
      Each 5G code without the input interleaver has CRC6 or CRC11.
  - file: nr_core/nr_core_circular_buffer.sv
    becomes: ["adds_q <= adds;"]
    reason: >-
      It stores one more sum after a reset. The next frame's start marks every place as empty.
  - file: nr_core/nr_core_circular_buffer.sv
    becomes:
      - "if (1'b1) {row_q, llr_q, again_q}"
      - "if (1'b1) reached_o[b]"
      - "if (1'b1) sum_q"
      - ".read_i ((!again))"
    reason: >-
      What these hold is used only in the cycle after they are rightly loaded. The gates only save
      power.
  - file: nr_core/nr_core_circular_buffer.sv
    becomes: ["if (adds) {row_q, llr_q, again_q}"]
    reason: >-
      A read needs only again_q, which has to be 0. It is, because a segment's last addition in a
      bank never follows one to the same place directly. A search of every E shows that.
  - file: nr_core/nr_core_construction.sv
    becomes: ["e << 2 > 12'd3"]
    reason: >-
      At E = 3N/4 both formulas give the same number.
  - file: nr_core/nr_core_construction.sv
    becomes: ["to: (11'(NMax) + 1'b1)"]
    reason: >-
      Every place is below NMax.
  - file: nr_core/nr_core_construction.sv
    becomes: ["(10'(MostParityK) + 1'b1)"]
    reason: >-
      No code has a K from 26 to 30.
  - file: nr_core/nr_core_construction.sv
    becomes: ["Lightest[sizes_i.k[2:0] ^ 1'b1]"]
    reason: >-
      The lightest leaf is 252 for K from 18 to 21, and 248 from 22 to 25.
  - file: nr_core/nr_core_construction.sv
    becomes:
      - "else if (1'b1) word_q"
      - "if (1'b1) {free_word_q, free_q}"
      - "if (1'b1) {block_o, last_o, leaves_o}"
    reason: >-
      They also change between two codes, where nothing uses them. A start clears word_q.
  - file: nr_core/nr_core_construction.sv
    becomes: ["if (1'b1) begin"]
    beside: "last_rank_q[i] <="
    reason: >-
      Only the second pass reads the last ranks, and what they are made of holds from the cut on.
  - file: nr_core/nr_core_controller.sv
    becomes: ["other_rntis: '1"]
    reason: >-
      The loop below overwrites every one.
  - file: nr_core/nr_core_controller.sv
    becomes: ["segment: split, a:", "last: (jobs_q == (split"]
    reason: >-
      A refusal is its frame's first job and has a length of 0. The joiner sends such a header at
      once, whatever these two flags say.
  - file: nr_core/nr_core_controller.sv
    unread: ["default: state_d ="]
    reason: >-
      The way out of the unused state codes, which no input can enter after a reset.
  - file: nr_core/nr_core_controller.sv
    becomes: ["slot_q <= (slot_q ^ push_o)"]
    reason: >-
      A reset empties both slots and each job names its own, so either may be filled first.
  - file: nr_core/nr_core_controller.sv
    becomes: ["if (1'b1) last_q"]
    reason: >-
      It is used only in the cycle after a handshake.
  - file: nr_core/nr_core_decoder.sv
    becomes: [".next_last_position_i('1)"]
    reason: >-
      It only times release_o, which nothing reads.
  - file: nr_core/nr_core_frame_memory.sv
    becomes: ["info = leaves_i.low;", "busy == '0 ? (info - 32'd1) :"]
    reason: >-
      No 5G code has a shortened leaf before its first information leaf, as a search of all shows.
  - file: nr_core/nr_core_frame_memory.sv
    becomes: ["if (1'b1) busy_o"]
    reason: >-
      The last block stays on the inputs and sets the same bit again. Block 0 of the next code
      clears the others.
  - file: nr_core/nr_core_joiner.sv
    becomes: ["left_q <= 64 ?", "left_q < 65 ?"]
    reason: >-
      At 64 both choices give the same number.
  - file: nr_core/nr_core_joiner.sv
    becomes: ["1'b0 ? pending_q"]
    reason: >-
      In the cycle after a packet's last beat polar_result_port shows 0, so `joined` is pending_q.
  - file: nr_core/nr_core_pkg.sv
    becomes: ["return (a >= 1013 ||"]
    reason: >-
      The other links refuse an A above 140, and a refusal is one job whether it is split or not.
  - file: nr_core/nr_core_pkg.sv
    becomes: ["a <= 12 ? 11'd12", "a < 13 ? 11'd12"]
    reason: >-
      At 12 both choices give the same number.
  - file: nr_core/nr_core_receiver.sv
    becomes: ["spent = full_q &&", "ends_o = full_q &&"]
    reason: >-
      A beat waits without enable_i only between two segments. That beat has no fault and is not the
      last, since a segment has over 500 LLRs.
  - file: nr_core/nr_core_receiver.sv
    becomes: ["(fault || (ends_beat))"]
    reason: >-
      Without a fault, each beat before the last has a run in every cycle. At most one LLR follows
      the last segment, and it lies in the last beat.
  - file: nr_core/nr_core_receiver.sv
    becomes: ["add_o <= step ?"]
    reason: >-
      It adds one more run after a reset. The next frame's start marks every place as empty.
  - file: nr_core/nr_core_receiver.sv
    becomes: ["if (1'b1) begin"]
    beside: "llr_o[i] <="
    reason: >-
      The LLRs and places are used only with add_o, in the cycle after a step.
  - file: nr_core/nr_core_recovery.sv
    becomes: ["total, 7'd1}"]
    reason: >-
      With LLRs of 6 bits, the shift drops that bit.
  - file: nr_core/nr_core_recovery.sv
    becomes: ["neg: total <= 0 &&", "neg: total < 1 &&"]
    reason: >-
      A total of 0 is rounded to 0, which has no sign.
  - file: nr_core/nr_core_recovery.sv
    becomes: ["whole >= 14'("]
    reason: >-
      On a tie both choices give the same magnitude.
  - file: nr_core/nr_core_recovery.sv
    becomes: ["((~bits_t'(0)) + 1'b1) << summed_q.count", "sums_q <= (rst_ni && reads_q);"]
    reason: >-
      Unfinished LLRs and beats are then stored too. The finished ones overwrite them, and last_o
      still comes only with the last.
  - file: nr_core/nr_core_recovery.sv
    becomes: ["if (!start_i) begin", "if (1'b1) begin"]
    beside: "finer_q <="
    reason: >-
      The sizes hold from the start to the last beat, and the first sum is rounded three cycles
      after the start.
  - file: nr_core/nr_core_recovery.sv
    becomes: ["if (1'b1) summed_q", "if (1'b1) {beat_o, last_o}"]
    reason: >-
      They are used only in the cycle after they are rightly loaded.
  - file: nr_core/nr_core_recovery.sv
    becomes: ["if (1'b1) begin"]
    beside: "total_q[i] <="
    reason: >-
      A code's reads follow each other without a gap, and the first of each step clears the total.
  - file: nr_core/nr_core_sizes.sv
    becomes: ["by_rate <= log_n", "log_n >= 9 ?"]
    reason: >-
      On a tie both are the same length.
  - file: nr_core/nr_core_sizes.sv
    becomes: ["if (1'b1) begin"]
    reason: >-
      The inputs hold from the start until the job is queued, so the same sizes are stored again. A
      refusal does not use them.
  - file: nr_core/nr_core_verdict.sv
    becomes: ["is_legal(LinkSci2, 11'(request_i.other_sizes"]
    reason: >-
      The two links differ only above G=4096, where a blind frame gets BAD_OPTION anyway.
  - file: srlist/srlist_controller.sv
    becomes:
      - "start_o = loaded_i &&"
      - "start_o = (idle_o || loaded_i) &&"
      - "start_o = idle_o && next_status_i"
    reason: >-
      A job is offered only to an idle core, which reads nothing that a start sets. The true start
      sets all of that again, and a refusal reads none of it.
  - file: srlist/srlist_controller.sv
    becomes:
      - "reject_o = (idle_o || loaded_i) &&"
      - "reject_o = idle_o && next_status_i"
      - "reject_o = loaded_i &&"
      - "reject_o = ((idle_o && loaded_i) || (next"
      - "reject_o = (idle_o && loaded_i);"
      - "reject_o = (next_status_i != StatusOk);"
      - "reject_o = idle_o && loaded_i && next_status_i != StatusBadGraph"
    reason: >-
      It only copies the header and the status more often, and they hold throughout the job.
  - file: srlist/srlist_controller.sv
    becomes: ["store_o = scu_o;", "distance >= 2"]
    reason: >-
      It overwrites only a level that is no longer needed, unless a pass starts below stage 3 in a
      code with N of 512 or more. In 5G only the codes with parity-check bits have such a pass, and
      their N is at most 256.
  - file: srlist/srlist_pointer_memory.sv
    becomes: ["if (1'b1) bank_q[l][below_i]"]
    reason: >-
      It overwrites only a level that is no longer needed, unless a pass starts below stage 3 in a
      code with N of 512 or more. In 5G only the codes with parity-check bits have such a pass, and
      their N is at most 256.
  - file: srlist/srlist_controller.sv
    becomes: ["fetch_o = start_o || (npu_done_i);"]
    reason: >-
      Nothing reads the instruction after the last node's last cycle in the NPU, and the next job
      starts the generator again.
  - file: srlist/srlist_generator.sv
    becomes: ["return (frozen == leaf_mask(stage) >> 1);", "leaf_mask(stage) >> 1 && info != '1"]
    reason: >-
      It needs a node of frozen leaves and one last shortened leaf. No 5G code has one, as a search
      of all shows.
  - file: srlist/srlist_generator.sv
    becomes:
      - "shape.found = (frozen inside {0, 1, 3});"
      - "viable = (!shape.found) && 32'(stage)"
      - "source != '1 &&"
    reason: >-
      It needs a window of up to 16 leaves that has information and no parity check, and ends in a
      frozen leaf. No 5G code has one, as a search of all shows.
  - file: srlist/srlist_generator.sv
    unread: ["assign opens_o"]
    reason: >-
      This top does not read it.
  - file: srlist/srlist_npu_control.sv
    becomes: ["forks <= (source_bits < 6'(limit)) ?"]
    reason: >-
      The generator's REP nodes have at least two leaves and end in information, so source_bits is
      not below their limit of 1. The other kinds that it adds have a limit of 0.
  - file: srlist/srlist_pkg.sv
    becomes: ["set[9*b+:8]"]
    reason: >-
      For every 5G code it finds the same first block and first leaf, as a search of all shows.
  - file: srlist/srlist_controller.sv
    becomes: ["if (!(start_o || reject_o)) begin", "if (1'b1) begin"]
    beside: "header_o <= next_header_i"
    reason: >-
      The header and the status are there from the cycle before the start, and hold throughout the
      job.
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
