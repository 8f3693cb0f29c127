format: 1
mutants:
  - name: split_from_1089
    mistake: A frame is split into two segments from G above 1088, and not from 1088 itself.
    run: boundaries
    edits:
      - [nr_core/nr_core_pkg.sv, "g >= 1088", "g > 1088"]
  - name: quarters_rounded_down
    mistake: The leaves that puncturing freezes at the front are counted without the ceiling.
    edits:
      - [nr_core/nr_core_construction.sv, "(quarters + 12'd3) >> 2", "quarters >> 2"]
  - name: ties_round_up
    mistake: A sum that lies halfway between two steps is rounded away from 0.
    run: repetition
    edits:
      - [nr_core/nr_core_recovery.sv, "size[6] && (size[7] || size[5:0] != '0)", "size[6]"]
  - name: sum_is_not_forwarded
    mistake: Two runs in a row add to one place, and the second does not see the first one's sum.
    run: repetition
    edits:
      - [nr_core/nr_core_circular_buffer.sv, "again_q ? sum_q : stored", "stored"]
  - name: sidelink_takes_the_rnti
    mistake: The second-stage sidelink control is unmasked with the RNTI, as the downlink is.
    run: scrambling
    edits:
      - [nr_core/nr_core_controller.sv, "request_o.link == LinkDl ? request_o.rnti : '0", "request_o.rnti"]
  - name: first_segment_may_fail
    mistake: A frame of two segments passes whenever its second segment does.
    run: segments
    edits:
      - [nr_core/nr_core_joiner.sv, "header_q.crc_ok == part_i.segment", "(part_i.segment || !header_q.crc_ok)"]
  - name: unused_rnti_counts
    mistake: One more RNTI is tried than the configuration asks for.
    run: field_limits
    edits:
      - [nr_core/nr_core_controller.sv, "2'(i) < request_o.more_rntis", "2'(i) <= request_o.more_rntis"]
