# Mutants of the shared RTL. docs/faults.md gives the format.
format: 1
owner: model-labelled
equivalent:
  - file: common/polar_cost.sv
    becomes: ["sum[j ^ 1'b1] = cost_t"]
    reason: The terms of a sum change places.
  - file: common/polar_arithmetic.svh
    becomes: ["mag >= 8'(mag_t'('1))"]
    reason: On a tie both choices give the same magnitude.
  - file: common/polar_arithmetic.svh
    becomes: ["value[7 ^ 1'b1] ?"]
    reason: Bits 6 and 7 differ only beyond 63 either way, where both results clip to 31.
  - file: common/polar_pm_memory.sv
    becomes: ["least[l+width] <= least[l]"]
    reason: On a tie both are the same metric.
  - file: common/polar_row_writer.sv
    becomes: ["1: data_o[q ^ 1'b1]"]
    reason: Both banks of a pair get the same LLR.
  - file: common/polar_result_port.sv
    becomes: ["end else if (res_tready_i) begin"]
    reason: The beats also shift while the port is empty, where nothing reads them.
  - file: common/polar_leaves_port.sv
    becomes: ["? (parity & (info - 32'd1)) :"]
    reason: No leaf is both a parity check and information.
  - file: common/polar_leaves_port.sv
    becomes: ["(Origin + 1'b1)"]
    reason: Every weight is multiplied by D, so the same syndromes are 0.
  - file: common/polar_leaves_port.sv
    becomes: ["if ((beats_q == i)) options_o"]
    reason: The real beat overwrites it. A packet without that beat is refused, and has no options.
  - file: common/polar_parity_bits.sv
    becomes: ["cyclic_o[l ^ 1'b1] <= '0"]
    reason: All slots are cleared at once.
  - file: common/polar_leaves_port.sv
    unread: ["default: state_d ="]
    reason: The way out of the unused state codes, which no input can enter after a reset.
  - file: common/polar_pm_memory.sv
    becomes: ["least[l ^ 1'b1] = path_o", "= path_o[l ^ 1'b1].pm;"]
    beside: "pm_t least[L];"
    reason: The least of all does not depend on their order.
  - file: common/polar_llr_port.sv
    becomes: ["- 16'd2) >> 5"]
    reason: >-
      From N=2 up the shift drops the difference, and a shorter code is refused for its header.
  - file: common/polar_row_writer.sv
    becomes: ["stage_i >= 7 ?"]
    reason: On a tie both are 0.
  - file: common/polar_downlink_crc.sv
    becomes: ["24)) + 1'b1) >> k_i"]
    reason: K is at least 25, so that bit is shifted out.
  - file: common/polar_leaf_packer.sv
    becomes: ["((own | below)) & carry"]
    reason: Where both are 1, the first term already sets the carry.
  - file: common/polar_us_bank.sv
    becomes: ["if (1'b1) begin"]
    reason: Each word checks its own write_i again.
  - file: common/polar_us_bank.sv
    becomes: ["write_i[w%3]"]
    reason: >-
      The index is cut to one bit. The two enables differ only for the last word and the first,
      whose indices stay the same.
  - file: common/polar_us_memory.sv
    becomes:
      - "& ((~6'd1) + 1'b1)"
      - "word = {offset_i[10:5], (offset_i"
      - "(offset_i[10:5] + 6'd1)};"
    reason: Neither the row nor the comparison with an even number depends on bit 0.
  - file: common/polar_us_memory.sv
    becomes:
      - "if (1'b1) holds[reader] ="
      - "holds = 1'b1 ? L'(1) << banks[w]"
      - "L'(1) << banks[w] : '1;"
    reason: When a message is read, only words beyond its end are unwritten, and those are masked.
  - file: common/polar_pkg.sv
    becomes: ["default: return 32'd2147483649"]
    reason: Without a CRC nothing reads the syndromes.
  - file: common/polar_us_memory.sv
    becomes: ["32'(word[1]) <= Words", "32'(word[1]) < (Words + 1'b1)"]
    reason: The word's number is odd and Words is even, so they are never equal.
  - file: common/polar_rank_sorter.sv
    becomes: ["behind[i ^ 1'b1][j] = !behind[j][i]"]
    reason: Only the number of keys that go before each key counts, and not their rows.
  - file: common/polar_crc.sv
    becomes: ["drop weight[0] = crc_look_ahead"]
    reason: The step before gives the same bit. The look-ahead only shortens the timing path.
  - file: common/polar_crc.sv
    becomes: ["if (1'b1) {weight_o, syndrome_d} ="]
    reason: Both are stored only at a commit. The gate only saves power.
  - file: common/polar_fifo.sv
    becomes: [".read_i (stored),"]
    reason: It reads the oldest entry again, which has not changed. The gate only saves power.
  - file: common/polar_inputs.sv
    becomes: ["if (1'b1) {cfg_last_o, cfg_data_o}", "if (1'b1) {llr_last_o, llr_data_o}"]
    reason: After a cycle without tready the register is not valid, and nothing uses its beat.
  - file: common/polar_llr_intake.sv
    becomes: ["write_o = llr_tvalid_i;"]
    reason: polar_inputs offers a beat only in a cycle in which it is taken, and asserts that.
  - file: common/polar_message.sv
    becomes: ["({check_i, select_i} != '1)"]
    reason: >-
      A check and a selection never share a cycle, so the gate is always open. It only saves power.
  - file: common/polar_psu.sv
    becomes: ["keeps = commits ? next_waiting :"]
    reason: >-
      It also keeps the stage that is new. That stage holds 0, since a start clears all stages and
      the nodes follow each other without a gap.
  - file: common/polar_select.sv
    becomes:
      - ".en_i ((check_i || en_i)),"
      - ".en_i ((header_i.interleaved || (check_i || en_i))),"
      - ".en_i (header_i.interleaved),"
    reason: The gate of the downlink's CRC opens in more cycles. It only saves power.
  - file: common/polar_select.sv
    becomes: ["drop payload_o = '0", "payload_o = '1;"]
    reason: Only a refused frame keeps this value. Its length is 0, so no payload is sent.
  - file: common/polar_message.sv
    becomes: ["other_rntis_i = '1"]
    reason: A top either connects this port, or has one RNTI and does not read it.
  - file: common/polar_leaves_port.sv
    becomes: ["dropping = (beats_q == due)", "write_o = body && beats_q >="]
    reason: A refused frame's leaves go to its own buffer, and are never decoded.
assertions:
  - name: polar_fifo.caller_no_underflow
    file: common/polar_fifo.sv
    after: "write_q <= write_q +"
    wrong: "1'b0"
  - name: polar_message.caller_one_context
    vacuous: With one context it is always true. It fires in the interleaved decoder.
  - name: polar_pm_memory.impl_best_is_zero
    file: common/polar_pm_memory.sv
    after: "path_o[l].pm <="
    wrong: "path_o[l].pm"
  - name: polar_result_port.caller_loads_when_free
    file: common/polar_select.sv
    after: "result_o.length ="
    wrong: "11'h7ff"
  - name: polar_result_port.impl_holds_under_stall
    file: common/polar_result_port.sv
    after: "end else if ("
    wrong: "res_tvalid_o"
  - name: polar_message.caller_no_overflow
    file: common/polar_message.sv
    after: "assign cursor_o.offset ="
    wrong: "11'd1025"
  - name: polar_inputs.caller_takes_each_cfg_beat
    file: common/polar_inputs.sv
    after: "assign cfg_tready_o ="
    wrong: "cfg_ready_i"
  - name: polar_inputs.caller_takes_each_llr_beat
    file: common/polar_inputs.sv
    after: "assign llr_tready_o ="
    wrong: "llr_ready_i"
