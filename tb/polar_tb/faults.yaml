# Faults in the shared RTL. docs/faults.md gives the format.
format: 1
equivalent:
  - file: common/polar_cost.sv
    becomes: ["sum[j ^ 1'b1] = cost_t"]
    reason: The terms of a sum change places.
  - file: common/polar_pkg.sv
    becomes: ["mag >= 8'(Certain.mag)", "choose(a.mag <= b.mag", "a.mag >= b.mag;"]
    reason: On a tie both choices give the same magnitude, and g clears the sign of 0.
  - file: common/polar_pkg.sv
    becomes: ["value[7 ^ 1'b1] ?"]
    reason: Bits 6 and 7 differ only beyond 63 either way, where both results clip to 31.
  - file: common/polar_rank_sorter.sv
    becomes: ["if (1'b1) best"]
    reason: >-
      While en_i is low the outputs are not read, or the keys are 0 and only the upper bits of an
      index are, which stay 0.
  - file: common/polar_crc.sv
    becomes: ["if (1'b1) begin"]
    reason: Only a commit reads the new syndromes and the weight. The gate only saves power.
  - file: common/polar_llr_port.sv
    becomes: ["if (1'b1) for"]
    reason: Only a handshake stores the LLRs. The gate only saves power.
  - file: common/polar_pm_memory.sv
    becomes: ["least[l+width] <= least[l]"]
    reason: On a tie both are the same metric.
  - file: common/polar_row_writer.sv
    becomes: ["1: data_o[q ^ 1'b1]"]
    reason: Both banks of a pair get the same LLR.
  - file: common/polar_select.sv
    becomes: ["decoded = (status_i == StatusOk)"]
    reason: The result is read only with en_i. The gate only saves power.
  - file: common/polar_leaves_port.sv
    becomes: ["end else if (1'b1) begin"]
    beside: "header_is_legal"
    reason: Only a handshake stores the fault.
  - file: common/polar_result_port.sv
    becomes: ["end else if (res_tready_i) begin"]
    reason: The beats also shift while the port is empty, where nothing reads them.
  - file: common/polar_downlink_crc.sv
    becomes: ["if (1'b1) begin"]
    reason: The outputs are read only with en_i. The gate only saves power.
  - file: common/polar_select.sv
    becomes: ["(decoded || header_i.interleaved)"]
    reason: The downlink's verdict is read only when both hold. The gate only saves power.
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
  - file: common/polar_us_memory.sv
    becomes: ["place = '1;"]
    reason: It is written again before it is read.
  - file: common/polar_pm_memory.sv
    becomes: ["least[l ^ 1'b1] = path_o", "= path_o[l ^ 1'b1].pm;"]
    beside: "pm_t least[L];"
    reason: The least of all does not depend on their order.
  - file: common/polar_select.sv
    becomes: [".en_i (decoded),"]
    beside: "u_downlink_crc"
    reason: The downlink's verdict is read only for an interleaved code. The gate only saves power.
  - file: common/polar_us_memory.sv
    becomes: ["leaves_o = '1;"]
    reason: Only a commit reads them, and it overwrites them.
  - file: common/polar_downlink_crc.sv
    becomes: ["holds_o = '1;", "aligned = '1;"]
    reason: They are read only with en_i, which overwrites them.
  - file: common/polar_us_memory.sv
    becomes: ["if (1'b1) begin", "if (1'b1) for"]
    reason: Only a commit reads the result. The gate only saves power.
  - file: common/polar_downlink_crc.sv
    becomes: ["message_o = '1;"]
    reason: It is read only with en_i, which overwrites every bit.
  - file: common/polar_llr_port.sv
    becomes: ["- 16'd2) >> 5"]
    reason: >-
      From N=2 up the shift drops the difference, and a shorter code is refused for its header.
  - file: common/polar_row_writer.sv
    becomes: ["stage_i >= 7 ?"]
    reason: On a tie both are 0.
  - file: common/polar_row_writer.sv
    becomes: ["default: data_o[q ^ 1'b1]"]
    reason: All four banks get the same beat.
  - file: common/polar_select.sv
    becomes: [".en_i (header_i.interleaved),"]
    reason: The downlink's verdict is read only for a decoded frame. The gate only saves power.
  - file: common/polar_llr_port.sv
    becomes: ["llr_o = '1;"]
    reason: Only a handshake stores the LLRs, and it overwrites them.
  - file: common/polar_select.sv
    becomes: ["payload_o = '1;"]
    reason: A refused frame has a length of 0, so no payload leaves.
  - file: common/polar_rank_sorter.sv
    becomes: ["ahead[j][i ^ 1'b1] = !ahead"]
    reason: Only the count of a row's ones is read, and the entries change places within it.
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
  - name: polar_us_memory.caller_no_overflow
    file: common/polar_message.sv
    after: ".offset_i("
    wrong: "11'd1024"
