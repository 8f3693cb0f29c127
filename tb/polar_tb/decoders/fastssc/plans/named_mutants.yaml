format: 1
mutants:
  - name: check_only_in_simulation
    mistake: Only the simulated build refuses a program that is too long.
    run: chip-bad_programs
    edits:
      - - fastssc/fastssc_config_port.sv
        - "    else if (beats_q > due) status_o = StatusTooLong;\n"
        - "`ifndef SYNTHESIS\n    else if (beats_q > due) status_o = StatusTooLong;\n`endif\n"
  - name: clear_only_with_trace
    mistake: Without the trace port, a frame starts from the leaves of the one before.
    run: chip-directed
    edits:
      - - fastssc/fastssc_message.sv
        - "      if (start_i) leaves_q[k] <= '0;\n      else if"
        - "`ifdef POLAR_TRACE\n      if (start_i) leaves_q[k] <= '0; else\n`endif\n      if"
  - name: x_as_dont_care
    mistake: A value that has to be 0 is left to the tools as x.
    run: directed
    edits:
      - - fastssc/fastssc_datapath.sv
        - "weakest[Low-1:0] : '0;"
        - "weakest[Low-1:0] : 'x;"
  - name: one_downlink_size
    mistake: The de-interleaver shifts wrongly for a downlink payload of 44 bits, and no other.
    run: downlink_sizes
    edits:
      - - common/polar_downlink_crc.sv
        - "Shifts[k_i][r]);"
        - "Shifts[k_i][r] + 8'(r == 2 && k_i == 8'd68));"
  - name: reset_loses_to_handshake
    mistake: The count of LLR beats ignores a reset in a cycle with a handshake.
    run: reset
    edits:
      - - common/polar_llr_port.sv
        - "    if (!rst_ni || ends_o) begin"
        - "    if ((!rst_ni || ends_o) && !(fire_i && !tlast_i)) begin"
  - name: clock_gate_opens_late
    mistake: The core's clock starts only once a frame runs, so the frame's start is lost.
    run: chip-directed
    edits:
      - - fastssc/fastssc.sv
        - "!rst_ni || taken || running"
        - "!rst_ni || running"
  - name: padding_not_ignored
    mistake: An instruction in the unused lanes of the program's last beat counts as an overrun.
    run: field_limits
    edits:
      - - fastssc/fastssc_controller.sv
        - "    if (exhausted) fault = complete ? StatusOk : StatusBadCount;\n"
        - "    if (exhausted && complete && length_q[1:0] != '0 && instr_o != '0) fault = StatusTooLong;\n    else if (exhausted) fault = complete ? StatusOk : StatusBadCount;\n"
  - name: asynchronous_reset
    mistake: The result's tvalid has an asynchronous reset.
    run: soak
    edits:
      - - common/polar_result_port.sv
        - "  always_ff @(posedge clk_i) begin\n    if (!rst_ni) res_tvalid_o <= 1'b0;"
        - "  always_ff @(posedge clk_i or negedge rst_ni) begin\n    if (!rst_ni) res_tvalid_o <= 1'b0;"
  - name: falling_edge_capture
    mistake: The configuration beats are captured on the falling edge of the clock.
    run: soak
    edits:
      - - common/polar_inputs.sv
        - "  always_ff @(posedge clk_i) begin"
        - "  logic [63:0] early_q; always_ff @(negedge clk_i) early_q <= cfg_tdata_i; always_ff @(posedge clk_i) begin"
      - [common/polar_inputs.sv, "{cfg_tlast_i, cfg_tdata_i}", "{cfg_tlast_i, early_q}"]
  - name: reserved_bits_by_parity
    mistake: The header's reserved bits are reduced with XOR in place of OR.
    run: field_limits
    edits:
      - - common/polar_pkg.sv
        - "return word[63:$bits(header_t)] == '0 && header.crc <= Crc24c"
        - "return !(^word[63:$bits(header_t)]) && header.crc <= Crc24c"
  - name: interleaver_limit_8_bits
    mistake: The interleaver's limit of 164 is compared with the low eight bits of K only.
    run: soak
    edits:
      - - common/polar_pkg.sv
        - "header.k <= 11'(InterleavedBits)"
        - "header.k[7:0] <= 8'(InterleavedBits)"
  - name: interleaver_needs_5g_length
    mistake: >-
      The header check refuses the input interleaver at N=1024, as the 5G downlink has no such code.
    run: soak
    edits:
      - - common/polar_pkg.sv
        - "(header.interleaved ? header.crc == Crc24c && "
        - "(header.interleaved ? header.crc == Crc24c && n <= 512 && "
  - name: translate_off_too_wide
    mistake: >-
      A translate_off pragma covers the line that limits the length of a program, so synthesis drops
      it.
    run: chip-bad_programs
    edits:
      - - fastssc/fastssc_config_port.sv
        - "    else if (option == '0 || option > 64'(MaxInstructions)) status_o = StatusBadOption;\n"
        - "    // synthesis translate_off\n    else if (option == '0 || option > 64'(MaxInstructions)) status_o = StatusBadOption;\n    // synthesis translate_on\n"
  - name: wrong_default_parameter
    mistake: The top's default Pe is 32, where the documents say 64.
    run: chip-directed
    edits:
      - - fastssc/fastssc.sv
        - "parameter int unsigned Pe = 64,"
        - "parameter int unsigned Pe = 32,"
  - name: leading_ones_5g_sizes_only
    mistake: >-
      The leading ones are placed for the sizes of 5G only, so a K below 36 gets those of K=36.
    run: soak
    edits:
      - - common/polar_downlink_crc.sv
        - ">> 24) >> k_i :"
        - ">> 24) >> (k_i < 8'd36 ? 8'd36 : k_i) :"
  - name: merged_ml_skips_overlap_check
    mistake: >-
      The rule that no leaf is both information and parity was not extended to the merged Rate0-ML.
    run: field_limits
    edits:
      - - fastssc/fastssc_walk.sv
        - "? instr_i.free & instr_i.parity :"
        - "? instr_i.free & instr_i.parity & {4{instr_i.op == OpMl}} :"
  - name: spc_rows_compared_by_five_bits
    mistake: >-
      The SPC search compares the minima of two rows by five bits, the default size of a magnitude.
    run: PE32-LLR_W7-searches
    edits:
      - - fastssc/fastssc_spc.sv
        - "of_row.mag < best_q.mag"
        - "5'(of_row.mag) < 5'(best_q.mag)"
  - name: spc_search_seeded_with_largest
    mistake: >-
      The running minimum of an SPC search starts at the largest magnitude and the last place, and
      only a smaller one replaces it.
    run: searches
    edits:
      - - fastssc/fastssc_spc.sv
        - "  assign best  = first_row_q[1] || of_row.mag < best_q.mag ? of_row : best_q;"
        - "  key_t seed, so_far;\n  assign seed   = '{mag: '1, index: 9'((32'd1 << stage_i >> 1) - 32'd1)};\n  assign so_far = first_row_q[1] ? seed : best_q;\n  assign best   = of_row.mag < so_far.mag ? of_row : so_far;"
  - name: c0x3_checks_two_siblings
    mistake: >-
      C0x3 checks only the lower two of its three left siblings for having been skipped, as C0x2
      does.
    run: soak
    edits:
      - - fastssc/fastssc_walk.sv
        - "  logic combines, stray, sides_fit;"
        - "  logic combines, stray, sides_fit;\n  logic [9:0] zeros;\n  assign zeros = passed & (10'd3 << place_i.stage);"
      - - fastssc/fastssc_walk.sv
        - "(place_i.skipped & passed) == (control_o.zero ? passed : '0));"
        - "(control_o.zero ? (place_i.skipped & zeros) == zeros : (place_i.skipped & passed) == '0));"
  - name: second_part_at_bit_64
    mistake: The second part of a channel word is taken from bit 64, whatever the width of an LLR.
    run: PE16-LLR_W8-directed
    edits:
      - - fastssc/fastssc_channel_memory.sv
        - "  logic part_q;"
        - "  logic part_q;\n  narrow_t [1:0][Pe-1:0] part;\n  assign part[0] = (Pe * (LlrBits - 1))'(word[0] >> {part_q, 6'd0});\n  assign part[1] = (Pe * (LlrBits - 1))'(word[1] >> {part_q, 6'd0});"
      - - fastssc/fastssc_channel_memory.sv
        - "{word[h][part_q][j][LlrBits-2], 1'b0, word[h][part_q][j][LlrBits-3:0]};"
        - "{part[h][j][LlrBits-2], 1'b0, part[h][j][LlrBits-3:0]};"
  - name: header_loaded_on_a_new_id
    mistake: To save power, the header's register is loaded only when the frame id changes.
    run: field_limits
    edits:
      - - fastssc/fastssc_controller.sv
        - "    if (taken_o) {header_o, status_o, length_q} <= {next_header_i, next_status_i, next_length_i};"
        - "    if (taken_o && next_header_i.frame != header_o.frame) header_o <= next_header_i;\n    if (taken_o) {status_o, length_q} <= {next_status_i, next_length_i};"
  - name: empty_code_counts_as_full
    mistake: >-
      The count of information leaves is compared with K in ten bits, so none passes for 1024.
    run: bad_programs
    edits:
      - - common/polar_leaves_port.sv
        - "cursor_d.offset != header_o.k)"
        - "cursor_d.offset[9:0] != header_o.k[9:0])"
  - name: overlong_program_spills_into_running_half
    mistake: >-
      The program's write pointer never stops, so a packet of more than 256 program beats runs on
      into the half that the decoder is executing.
    run: soak
    edits:
      - - fastssc/fastssc_config_port.sv
        - "  instr_t [3:0] four;\n"
        - "  logic [8:0] address_q;\n  always_ff @(posedge clk_i) begin\n    if (last_leaves) address_q <= {half_q, 8'd0};\n    else if (takes) address_q <= address_q + 9'd1;\n  end\n\n  instr_t [3:0] four;\n"
      - - fastssc/fastssc_config_port.sv
        - ".write_addr_i({half_q, beats_q[7:0]}),"
        - ".write_addr_i(address_q),"
  - name: reset_inside_the_stall_enable
    mistake: >-
      The controller's state register is disabled while a parity-check bit waits, and its
      synchronous reset sits inside that enable.
    run: reset_while_waiting
    edits:
      - - fastssc/fastssc_controller.sv
        - "    if (reset) state_q <= CtrlIdle;\n    else state_q <= state_d;\n"
        - "    if (!(executes && waits)) begin\n      if (reset) state_q <= CtrlIdle;\n      else state_q <= state_d;\n    end\n"
  - name: initial_values_in_place_of_reset
    mistake: >-
      The write half and the read half are two toggling registers with FPGA-style initial values and
      no reset.
    run: chip-directed
    edits:
      - - fastssc/fastssc_config_port.sv
        - "  logic ready, write, last_leaves, held, in_program_q, half_q;"
        - "  logic ready, write, last_leaves, held, in_program_q;\n  logic half_q = 1'b0, running_half_q = 1'b1;"
      - - fastssc/fastssc_config_port.sv
        - "half_q ^ !taken_i;"
        - "taken_i ? half_q : running_half_q;"
      - - fastssc/fastssc_config_port.sv
        - "    if (!rst_ni) {in_program_q, half_q} <= '0;"
        - "    if (taken_i) {half_q, running_half_q} <= ~{half_q, running_half_q};\n    if (!rst_ni) in_program_q <= 1'b0;"
      - - fastssc/fastssc_config_port.sv
        - "      half_q <= half_q ^ taken_i;\n"
        - ""
  - name: metric_width_for_llr_width
    mistake: A comparator tree's keys are sized from PmBits where LlrBits is meant.
    run: searches
    edits:
      - - fastssc/fastssc_spc.sv
        - ".Fan(8), .IndexW(9), .ValueW($bits(mag_t)))"
        - ".Fan(8), .IndexW(9), .ValueW(PmBits - 1))"
  - name: size_limit_wraps_at_1024
    mistake: >-
      An operation's upper size limit is checked on a ten-bit count of leaves, in which 1024 is 0.
    run: soak
    edits:
      - - fastssc/fastssc_walk.sv
        - "stage_o > control_o.most) fault_o"
        - "10'(11'd1 << stage_o) > (11'd1 << control_o.most)) fault_o"
  - name: left_child_check_of_one_byte
    mistake: >-
      The check that G, P-R1 and P-RSPC leave a left child looks at the low eight bits of the
      position only.
    run: soak
    edits:
      - - fastssc/fastssc_walk.sv
        - "(place_i.position & passed) == (combines ? passed : '0)"
        - "(combines ? (place_i.position & passed) == passed\n                               : (place_i.position[7:0] & passed[7:0]) == '0)"
  - name: ml_cost_saturates_to_the_excluded_mark
    mistake: >-
      The ML search saturates its costs at LlrBits bits, so a costly legal word ties with the excluded
      ones.
    run: soak
    edits:
      - - fastssc/fastssc_ml.sv
        - " != forced_i);\n"
        - " != forced_i);\n    if (priced.cost[LlrBits]) priced.cost = {1'b0, {LlrBits{1'b1}}};\n"
  - name: stored_flip_row_from_seven_bits
    mistake: >-
      The row of the sum memory in which an SPC flip lands is taken from seven bits of the weakest
      index, while the message gets the right row.
    run: soak
    edits:
      - - fastssc/fastssc_datapath.sv
        - ".write_row_i  (row_o),"
        - ".write_row_i  (flips ? row_index_t'(weakest[6:0] >> Low) : work_i.row),"
  - name: other_tools_branch_is_swapped
    mistake: >-
      The mask form of choose() is kept for Verilator only, and the plain multiplexer for all other
      tools has its inputs swapped.
    run: chip-random
    edits:
      - - common/polar_arithmetic.svh
        - "  return a ^ ((a ^ b) & -mag_t'(second));\n"
        - "`ifdef VERILATOR\n    return a ^ ((a ^ b) & -mag_t'(second));\n`else\n    return second ? a : b;\n`endif\n"
