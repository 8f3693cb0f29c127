format: 1
mutants:
  - name: fork_limits_crossed
    mistake: The top hands the SPC fork limit to the core as the TYPE-III limit too.
    run: L4-T3_1_2-node_shapes
    edits:
      - - srlist/srlist.sv
        - ".TType3(TType3),"
        - ".TType3(TSpc),"
  - name: full_flag_falls_late
    mistake: >-
      The configuration port sees the FIFO's full flag for one cycle longer than the FIFO is full.
    run: long_programs
    edits:
      - - srlist/srlist.sv
        - "  row_t channel_row;\n"
        - "  row_t channel_row;\n  logic was_full_q;\n  always_ff @(posedge clk_i) was_full_q <= rst_ni && fifo_full && !reject;\n"
      - - srlist/srlist.sv
        - ".full_i         (fifo_full),"
        - ".full_i         (fifo_full || was_full_q),"
  - name: rep_shortening_low_half
    mistake: A REP node is checked for shortened leaves in its first 16 only.
    run: soak
    edits:
      - - srlist/srlist_config_port.sv
        - "KindRep: shaped = node.depth == '0 && node.shortened == '0;"
        - "KindRep: shaped = node.depth == '0 && node.shortened[15:0] == '0;"
  - name: ready_is_stale_after_a_gap
    mistake: >-
      After an idle cycle of the host, tready still shows that the FIFO was full in that cycle.
    run: long_programs
    edits:
      - - srlist/srlist_config_port.sv
        - "  logic fire, dropping;"
        - "  logic fire, dropping, was_full_q;\n  always_ff @(posedge clk_i) was_full_q <= full_i && !cfg_tvalid_i;"
      - - srlist/srlist_config_port.sv
        - "(dropping || !full_i));"
        - "(dropping || !(full_i || was_full_q)));"
