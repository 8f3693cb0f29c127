format: 1
mutants:
  - name: llr_fault_hides_bad_graph
    mistake: A wrong LLR length is reported ahead of an illegal option or graph.
    run: soak
    edits:
      - - interleaved/interleaved_intake.sv
        - "      else if (bad_option) frame_o.status = StatusBadOption;\n"
        - "      else if (llr_status != StatusOk) frame_o.status = llr_status;\n      else if (bad_option) frame_o.status = StatusBadOption;\n"
  - name: parity_rule_in_hybrid_only
    mistake: Permuted graphs on a code with parity-check bits are refused in Mode III only.
    run: bad_options
    edits:
      - - interleaved/interleaved_intake.sv
        - "bad_graph  = has_parity && options.last_graph != '0;"
        - "bad_graph  = has_parity && options.mode == ModeHybrid && options.last_graph != '0;"
  - name: sibling_found_by_short_id
    mistake: >-
      The other context is dropped by a match of frame ids that leaves out the top bit, in place of
      the buffer's number.
    run: soak
    edits:
      - - interleaved/interleaved_frames.sv
        - "!idle_i[c] && job_i[c].buffer == judged.buffer;"
        - "!idle_i[c]\n        && job_i[c].header.frame[14:0] == judged.header.frame[14:0];"
