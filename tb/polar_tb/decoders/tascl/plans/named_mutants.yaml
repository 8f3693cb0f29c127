format: 1
mutants:
  - name: latency_13_bits
    mistake: The latency counter is three bits narrower than the packet's field.
    run: field_limits
    edits:
      - - tascl/tascl_output_buffer.sv
        - "taken ? latency_i :"
        - "taken ? latency_i & 16'h1fff :"
  - name: new_interval_does_not_drain
    mistake: A change of timing is detected by the latency alone.
    run: field_limits
    edits:
      - - tascl/tascl_controller.sv
        - "timing_i != timing_q && !empty_i;"
        - "timing_i.latency != timing_q.latency && !empty_i;"
  - name: late_parity_taken_for_early
    mistake: >-
      The test for no information bit so far reads only the low byte of the count, so a late parity-
      check bit is frozen.
    run: soak
    edits:
      - - common/polar_leaves_port.sv
        - "cursor_q.offset == '0 ?"
        - "cursor_q.offset[7:0] == '0 ?"
  - name: latency_borrow_only_when_oldest
    mistake: >-
      A slot's latency counter borrows into its top two bits only while the slot is the oldest, as
      if a long latency had one frame in flight.
    run: field_limits
    edits:
      - - tascl/tascl_output_buffer.sv
        - "left_q - 16'(!due[f]);"
        - "left_q - 16'(!due[f] && (left_q[13:0] != '0 || head_q == f));"
  - name: no_latency_leaves_the_old_timing
    mistake: A frame that asks for no latency is not remembered as the last timing.
    run: soak
    edits:
      - - tascl/tascl_controller.sv
        - "else if (start_o && !refused_i) timing_q"
        - "else if (start_o && !refused_i && timing_i.latency != '0) timing_q"
