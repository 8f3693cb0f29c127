format: 1
owner: model-labelled
include: [polar-dv/faults.yaml, polar-dv/one_context_faults.yaml]
equivalent:
  - file: common/polar_leaves_port.sv
    becomes:
      - "dropping = (status_o != StatusOk);"
      - "if (1'b0) fault = StatusTooLong"
      - "drop fault = StatusTooLong"
      - "if (dropping) fault = StatusBadCount"
    reason: The port is told that its packet ends with the leaves, so none is too long.
  - file: common/polar_leaves_port.sv
    becomes:
      - "StatusOk) && (beats_q == due)"
      - "dropping = (beats_q == due);"
      - "write_o = body && beats_q >="
    reason: >-
      No packet of this port is too long. A refused one keeps its status and ends at the same beat,
      and its beats go to a half of the memories that is not read.
  - file: fastssc/fastssc_controller.sv
    becomes:
      - "(stage > 7) && (rows > 1)"
      - "stage > 8 || rows > 1"
      - "stage > 7 || rows > 2"
      - "+ 6'((stage > 7));"
    reason: At this Pe a node has several rows exactly above stage 7.
  - file: fastssc/fastssc_datapath.sv
    becomes:
      - "descends = (work_i.first != StepNone) &&"
      - ".write_second_i((work_i.second != StepNone)),"
    reason: A descent feeds in all its cycles. The other writes fall between two frames.
  - file: fastssc/fastssc_datapath.sv
    becomes:
      - "(work_i.feeds || (!descends)) || flips"
      - "(work_i.feeds || flips)"
    reason: >-
      It writes the node's own sums early, and the real ones replace them before they are read.
  - file: fastssc/fastssc_datapath.sv
    becomes: [".write_i ((!descends) || flips),"]
    reason: >-
      While an SPC node is searched, the added writes flip no bit. While an ML node waits, they
      change its own sums, which the real ones replace. The others fall between two frames.
  - file: fastssc/fastssc_llr_memory.sv
    becomes: ["if ((child == s + 1)) low_q"]
    reason: Two stages below the operation's node, nothing is waiting to be read.
  - file: fastssc/fastssc_pkg.sv
    becomes:
      - "StepF, StepF, DecideNone, 1,"
      - "StepF, StepG0, DecideNone, 1,"
      - "StepF, StepNone, Decide*, 1,"
    reason: An f reads no sums.
  - file: fastssc/fastssc_rep_left.sv
    becomes: ["left[j ^ 1'b1] ="]
    reason: The terms of a sum change places.
  - file: fastssc/fastssc_spc.sv
    becomes:
      - "(en_i || feeds_i)"
      - "if (feeds_i) begin"
      - "if (en_i) begin"
      - ".en_i (en_i),"
      - ".en_i (feeds_i),"
    reason: The gate of the keys or of their search opens in more cycles. It only saves power.
  - file: fastssc/fastssc_spc.sv
    becomes: ["odd_o = 1'b1 ?"]
    reason: A cycle that feeds no row comes after row 0, and its hard decisions are all 0.
  - file: common/polar_leaves_port.sv
    becomes:
      - "(info - 32'd2)"
      - "(info + 32'd1)"
      - "? parity & ~info :"
      - "early = 1'b0 ?"
      - "early = 1'b1 ?"
      - "early = cursor_q.offset == '1 ?"
      - "early = cursor_q.offset != '0 ?"
      - "{leaves.high, leaves.low}"
    reason: It changes parity-check leaves alone, and this top takes only the information leaves.
  - file: fastssc/fastssc_controller.sv
    unread: ["default: state_d ="]
    reason: All four codes are states, so the default is never taken.
  - file: fastssc/fastssc_controller.sv
    becomes: ["running_o = runs;"]
    reason: >-
      The first fetch reads the same words of the program and the leaves as the cycle before it, and
      the memories hold them. No block is decided yet, and the root's LLRs come from the channel.
  - file: fastssc/fastssc_controller.sv
    becomes: ["<< stage) - 11'd2) >> Low"]
    reason: An instruction runs at stage 2 or above, where the shift drops the difference.
  - file: fastssc/fastssc_controller.sv
    becomes: ["feeds: (!waits) && beat_q < rows"]
    reason: >-
      It adds writes of LLRs and sums before a frame's first instruction and after its last, but
      decides no leaf. A frame reads only what its own instructions have stored.
  - file: common/polar_parity_bits.sv
    becomes: ["% 4'd6"]
    reason: Every block has 32 leaves, so it turns by 2 either way.
  - file: common/polar_select.sv
    becomes: ["drop result_o.metric ="]
    reason: The one path's metric is always 0.
  - file: fastssc/fastssc_channel_memory.sv
    becomes: ["write[1] = Beats'(fire) <<"]
    reason: The second half's own beats come later, and overwrite it.
  - file: fastssc/fastssc_sum_memory.sv
    becomes: ["if ((write_stage_i == s) && write_row_i"]
    reason: >-
      It writes the node's own sums early, and the real ones replace them before they are read.
  - file: fastssc/fastssc_llr_memory.sv
    becomes: ["high_child = (child >", "if ((child == s)) low_q["]
    reason: An operation that stores no child's LLRs has none waiting to be read.
  - file: fastssc/fastssc_message.sv
    becomes: ["leaves_q[k ^ 1'b1] <= '0"]
    reason: All rows are cleared at once.
  - file: fastssc/fastssc_pkg.sv
    becomes: ["3, 11};"]
    reason: >-
      No node lies above stage 10: an operation after the root is refused before its limits are
      asked.
  - file: fastssc/fastssc_rep.sv
    becomes: ["sum[j ^ 1'b1] = (SumW", "+ SumW'(llr_i[j ^ 1'b1].neg);"]
    reason: The terms of a sum change places.
  - file: fastssc/fastssc_spc.sv
    becomes: ["if (1'b1) begin"]
    beside: "of_8_q, of_64_q, best_q"
    reason: An operation reads only what its own cycles stored. The gate only saves power.
  - file: fastssc/fastssc_config_port.sv
    becomes: ["- 16'd2) >> 5"]
    reason: For every legal N the shift drops the difference.
  - file: fastssc/fastssc_config_port.sv
    becomes: ["(9'(Beats) + 1'b1)"]
    reason: The count stops one later, and is beyond the longest program either way.
  - file: fastssc/fastssc_datapath.sv
    becomes:
      - ".write_second_i(descends),"
      - ".write_second_i((descends || (work_i.second != StepNone))),"
    reason: Two stages below the operation's node, nothing is waiting to be read.
  - file: fastssc/fastssc_llr_memory.sv
    becomes:
      - "(((16'd1 << stage)) >> Low"
      - "return 1'b0 ? '0 : AddrW"
      - "words(stage) == '1 ? '0 : AddrW"
      - "words(stage) == '0 ? '1 : AddrW"
    reason: It changes the address only for a stage that is not in the RAM.
  - file: fastssc/fastssc_llr_memory.sv
    becomes:
      - "{(high_child || second_half),"
      - "({high_child, high_child &&"
      - "({second_half, high_child &&"
    reason: The second half's own rows come later and overwrite it, or no child's LLRs are waiting.
  - file: fastssc/fastssc_pkg.sv
    becomes:
      - "OpP01: return '{0, StepG, StepNone,"
      - "OpP0Spc: return '{0, StepG, StepNone,"
      - "OpRate0Ml: return '{0, StepG, StepNone,"
    reason: The left sums count as 0, so G equals G0, and no descent is noted.
  - file: fastssc/fastssc_spc.sv
    becomes: ["first_row_q[0], (row_i == '0)"]
    reason: The cycles that feed no row come after row 0.
  - file: common/polar_select.sv
    becomes: ["passes[l] = (header_i.interleaved ?"]
    reason: The one path is never dead.
  - file: fastssc/fastssc_walk.sv
    becomes: ["&& (((place_i.skipped & passed) =="]
    reason: >-
      Other operations rise only from a left child, whose bit the f that led there has cleared, and
      none of them has `zero` set.
  - file: common/polar_select.sv
    becomes: ["drop result_o.path ="]
    reason: The one path is always in slot 0.
  - file: fastssc/fastssc_spc.sv
    becomes: ["<= ((16 * Fan) + 1'b1)"]
    reason: Both sides are powers of two.
  - file: common/polar_us_memory.sv
    becomes: ["if (1'b1) pointers[w] = own", "if (1'b1) bank_q[c][l] <="]
    reason: With one slot a pointer is always set to 0, so setting it more often changes nothing.
  - file: fastssc/fastssc_branch.sv
    becomes:
      - "11'((2 + j)) < half"
      - "11'(2 * j) <= half"
      - "if (1'b1) second_o[j]"
      - "drop {upper, second_o} = 0"
    reason: It changes only lanes beyond the second step's size, which are not stored.
  - file: fastssc/fastssc_branch.sv
    becomes: ["first_o = 1;", "{upper, second_o} = 1;"]
    reason: That bit is in lane 0, which every step overwrites.
  - file: fastssc/fastssc_message.sv
    becomes: ["cursor_q <= (Origin + 1'b1)"]
    reason: Every weight is multiplied by D, so the same syndromes are 0.
  - file: fastssc/fastssc_datapath.sv
    becomes:
      - ".write_first_i ((descends || (work_i.second != StepG0))),"
      - ".write_first_i (descends),"
      - ".write_first_i ((work_i.second != StepG0)),"
      - "descends && work_i.second != StepG),"
    reason: An operation that stores no child's LLRs has none waiting to be read.
  - file: fastssc/fastssc_pkg.sv
    becomes:
      - "DecideMl, 1, 2, 2}"
      - "DecideRep, 1, 2, 4}"
      - "OpRepSpc: return '{0, StepNone, StepNone, DecideRepSpc, 1,"
      - "OpRepRepSpc: return '{0, StepNone, StepNone, DecideRepRepSpc, 1,"
      - "OpRepRate1: return '{0, StepNone, StepNone, DecideRepRate1, 1,"
    reason: A node that is decided whole reads no sums, and does not rise.
  - file: fastssc/fastssc_sum_memory.sv
    becomes: ["% (((Size / Read) + 1'b1))"]
    reason: While a stage's sums are read, the row is below their number of rows.
  - file: fastssc/fastssc_ml.sv
    becomes: ["part[j ^ 1'b1] ="]
    reason: The terms of a sum change places.
  - file: common/polar_message.sv
    becomes: [".check_i (check_i == '0),", ".check_i (check_i != '1),"]
    reason: >-
      This top checks the downlink's CRC as it selects, so check_i only opens a gate in more
      cycles. The gate only saves power.
  - file: common/polar_ram.sv
    becomes: ["if (1'b1) read_data_o <="]
    reason: This top uses the data only in the cycle after a read. The gate only saves power.
  - file: common/polar_us_memory.sv
    becomes: ["if (1'b1) message[w] |=", "if (1'b1) own |="]
    reason: >-
      With one bank it adds only unwritten words. They lie beyond the message's end, and are masked.
  - file: common/polar_us_memory.sv
    becomes:
      - ".write_i({2{commit_i[c]}}),"
      - "32'(word[0]) <= Words"
      - "32'(word[0 ^ 1'b1]) < Words"
      - "32'(word[0]) < (Words + 1'b1)"
    reason: >-
      A commit in the last word also writes word 0. No new bit lies beyond the last word, so with
      one bank word 0 gets its own value again.
  - file: common/polar_us_bank.sv
    becomes: ["if ((row_i[w%2] == RowW'(w / 2))) words_o[w] <="]
    reason: >-
      The two enables differ only at a commit in the last word. With one bank, word 0 then gets its
      own value again.
assertions:
  - name: polar_leaves_port.caller_takes_configured
    file: fastssc/fastssc_controller.sv
    after: "assign taken_o ="
    wrong: "state_q == CtrlIdle"
  - name: fastssc_channel_memory.caller_takes_loaded
    file: fastssc/fastssc_controller.sv
    after: "assign taken_o ="
    wrong: "state_q == CtrlIdle"
  - name: fastssc_config_port.impl_leaves_before_program
    file: fastssc/fastssc_config_port.sv
    after: ".cfg_tlast_i ("
    wrong: "cfg_tlast_i"
  - name: fastssc_controller.impl_stays_in_the_tree
    file: fastssc/fastssc_controller.sv
    after: "{position, stage} <="
    wrong: "{next_position, stage_t'(1)}"
  - name: fastssc_controller.impl_channel_outlives_root
    file: fastssc/fastssc_controller.sv
    after: "assign leaves_root ="
    wrong: "ends"
  - name: fastssc_controller.impl_merged_in_one_cycle
    file: fastssc/fastssc_controller.sv
    after: "assign rows ="
    wrong: "$ + 6'd1"
  - name: fastssc_controller.caller_message_follows
    file: fastssc/fastssc_message.sv
    after: "assign commit ="
    wrong: "running_i"
  - name: fastssc_datapath.impl_flips_inside_the_child
    file: fastssc/fastssc_spc.sv
    after: "if (stage_i <= 4) weakest_o ="
    wrong: "9'd100"
  - name: fastssc_datapath.caller_small_nodes_are_stored
    file: fastssc/fastssc.sv
    after: ".at_root_i ("
    wrong: "1'b1"
  - name: fastssc_message.caller_adds_to_open_blocks
    file: fastssc/fastssc_datapath.sv
    after: "assign position_o ="
    wrong: "10'd0"
  - name: fastssc_message.impl_message_has_k_bits
    file: fastssc/fastssc_message.sv
    after: "else if (commit) cursor_q <="
    wrong: "cursor_q"
  - name: polar_ram.caller_reads_elsewhere
    file: fastssc/fastssc_config_port.sv
    after: ".write_addr_i({half_q, beats_q[7:0]}), .write_data_i(cfg_tdata_i), .read_i, .read_addr_i ("
    wrong: "{half_q, beats_q[7:0]}"
