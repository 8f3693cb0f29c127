format: 1
mutants:
  - name: counters_wrap
    mistake: Two counters of 12 bits are compared by size, which fails when the first wraps.
    run: soak
    edits:
      - - unrolled/unrolled_outlet.sv
        - "  assign res_tvalid_o = stored_q != '0;"
        - "  logic [11:0] in_q, out_q;\n  always_ff @(posedge clk_i) in_q <= rst_ni ? in_q + 12'(push_i) : '0;\n  always_ff @(posedge clk_i) out_q <= rst_ni ? out_q + 12'(pop) : '0;\n  assign res_tvalid_o = in_q > out_q;"
  - name: elaboration_error
    mistake: A check of the parameters fails when the design is elaborated.
    edits:
      - - unrolled/unrolled_outlet.sv
        - "  typedef logic [$clog2(Depth):0] count_t;"
        - "  if (Depth < 1024) $error(\"Depth is too small\");\n  typedef logic [$clog2(Depth):0] count_t;"
  - name: refused_frame_needs_no_room
    mistake: A refused frame is taken with no room in the queue, though it has a result too.
    run: soak
    edits:
      - - unrolled/unrolled_intake.sv
        - "assign llr_tready_o = state_q == IntakeHeld && room_i;"
        - "assign llr_tready_o = state_q == IntakeHeld && (room_i || tag_q.status != StatusOk);"
  - name: tvalid_gated_by_reset
    mistake: The reset gates res_tvalid combinationally, so it falls before the reset's first edge.
    run: soak
    edits:
      - - unrolled/unrolled_outlet.sv
        - "assign res_tvalid_o = stored_q != '0;"
        - "assign res_tvalid_o = rst_ni && stored_q != '0;"
  - name: metric_of_default_width
    mistake: The result's metric goes through the default width of 8 bits, whatever PM_W is.
    run: N128-FROZENrepetitions_txt-CRCcrc6-LLR_W8-PM_W12-field_limits
    edits:
      - - unrolled/unrolled_select.sv
        - "12'(pm_i[winner]);"
        - "12'(8'(pm_i[winner]));"
  - name: crc_mask_table_typo
    mistake: The table of CRC masks has ten ones for CRC11.
    run: N64-CRCcrc11-LLR_W8-PM_W12-crc_bits
    edits:
      - - unrolled/unrolled_select.sv
        - "  logic [Paths-1:0] passes;\n"
        - "  localparam logic [31:0] CrcMask = CrcW == 6 ? 32'h3f : CrcW == 8 ? 32'hff : CrcW == 11 ? 32'h3ff\n      : CrcW == 16 ? 32'hffff : CrcW == 24 ? 32'hffffff : 32'h0;\n\n  logic [Paths-1:0] passes;\n"
      - - unrolled/unrolled_select.sv
        - "& ~(~32'd0 << CrcW))"
        - "& CrcMask)"
  - name: reset_leaks_a_place
    mistake: >-
      A reset clears the old count of open frames but still adds the frame that starts at that edge,
      so the queue loses a place.
    run: full_queue
    edits:
      - - unrolled/unrolled_outlet.sv
        - "rst_ni ? open_q + count_t'(starts_i) - count_t'(pop) : '0;"
        - "(rst_ni ? open_q - count_t'(pop) : '0) + count_t'(starts_i);"
  - name: chip_prunes_the_rnti
    mistake: >-
      The build for synthesis drops the RNTI from the tags' pipeline, as if only the simulation used
      it.
    run: LINKdl-A12-G54-L2-LARGEST4-PERIOD200-chip-random
    edits:
      - - unrolled/unrolled_tags.sv
        - "    tag_o   <= $bits(tag_o)'({tag_o, tag_i});"
        - "`ifdef SYNTHESIS\n    tag_o   <= $bits(tag_o)'({tag_o, tag_i.status, tag_i.rnti & 16'd0, tag_i.frame});\n`else\n    tag_o   <= $bits(tag_o)'({tag_o, tag_i});\n`endif"
  - name: cost_has_no_room_for_the_metric
    mistake: The cost's width holds 32 magnitudes, but not the metric that is added to them.
    run: N256-K40-CRCcrc6-LLR_W8-PM_W8-saturation
    edits:
      - - common/polar_widths.svh
        - "logic [pm_bits+4:0]"
        - "logic [pm_bits+3:0]"
  - name: queue_counters_of_one_byte
    mistake: The outlet's counters have a fixed width of eight bits, whatever the queue's depth.
    run: N512-CRCcrc6-LARGEST4-PERIOD50-full_queue
    edits:
      - - unrolled/unrolled_outlet.sv
        - "typedef logic [$clog2(Depth):0] count_t;"
        - "typedef logic [7:0] count_t;"
  - name: clock_gate_without_a_latch
    mistake: The wide LLR register's clock is gated by a plain AND with the handshake.
    run: soak
    edits:
      - - unrolled/unrolled_intake.sv
        - "  always_ff @(posedge clk_i) if (starts_o) llr_o <= clipped();"
        - "  logic gated_clk;\n  assign gated_clk = clk_i & starts_o;\n  always_ff @(posedge gated_clk) llr_o <= clipped();"
  - name: queue_written_with_the_wrap_bit
    mistake: >-
      The FIFO's array is written at the whole pointer, wrap bit included, so every second lap is
      out of range.
    run: chip-directed
    edits:
      - - common/polar_fifo.sv
        - "    polar_register_file #(.Depth(Depth), .Width($bits(entry_t))) u_words (\n      .clk_i,\n      .write_i     (push_i),\n      .write_addr_i(write_q[AddrW-1:0]),\n      .write_data_i(entry_i),\n      .read_addr_i (read_d[AddrW-1:0]),\n      .read_data_o (head_o)\n    );\n"
        - "  entry_t words_q[Depth];\n  always_ff @(posedge clk_i) if (push_i) words_q[write_q] <= entry_i;\n  assign head_o = words_q[read_q[AddrW-1:0]];\n"
  - name: priority_encoder_lacks_a_term
    mistake: The winner's hand-written priority encoder lacks one term, so slot 7 beats slot 6.
    run: L8-CRCcrc6-ranks
    edits:
      - - unrolled/unrolled_select.sv
        - "  logic [index_bits(Paths)-1:0] winner;\n"
        - "  logic [index_bits(Paths)-1:0] winner;\n  logic [7:0] ok;\n  logic [2:0] first;\n\n  assign ok       = 8'(passes);\n  assign first[2] = ok[3:0] == '0 && ok[7:4] != '0;\n  assign first[1] = ok[1:0] == '0 && (ok[3:2] != '0 || (ok[5:4] == '0 && ok[7:6] != '0));\n  assign first[0] = !ok[0] && (ok[1] || (!ok[2] && (ok[3] || (!ok[4] && (ok[5] || ok[7])))));\n  assign winner   = first[index_bits(Paths)-1:0];\n"
      - - unrolled/unrolled_select.sv
        - "    winner = '0;\n"
        - ""
      - - unrolled/unrolled_select.sv
        - "      if (passes[p]) winner = $bits(winner)'(p);\n"
        - ""
  - name: parity_kernel_saturates_like_an_llr
    mistake: The parity kernel has its own adder, which saturates the metric at the width of an LLR.
    run: LINKul-A16-G64-wrong_leaves
    edits:
      - - unrolled/unrolled_parity.sv
        - "    assign pm_o[p] = add_cost(pm_i[p], cost_t'(choose(llr_i[p].neg ^ sums_o[p], '0, llr_i[p].mag)));\n"
        - "    logic [PmBits:0] sum;\n    assign sum = {1'b0, pm_i[p]} + (PmBits + 1)'(choose(llr_i[p].neg ^ sums_o[p], '0, llr_i[p].mag));\n    assign pm_o[p] = sum[PmBits:LlrBits] != '0 ? pm_t'({LlrBits{1'b1}}) : sum[PmBits-1:0];\n"
